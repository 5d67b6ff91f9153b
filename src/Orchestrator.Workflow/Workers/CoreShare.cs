using Orchestrator.Optimization;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Workflow.Workers;

/// <summary>A phase that holds cores of this worker.</summary>
/// <param name="Passed">The jobs that were before it in turn, but needed more cores than were free.</param>
internal sealed record Seat(Job Job, int Cores, DateTimeOffset Since, IReadOnlyList<Guid> Passed)
{
    /// <summary>It joined a phase that was under way. Such a seat only takes cores that would idle, and gives way to any job that waits.</summary>
    public bool Helps { get; init; }
}

/// <summary>The phase to start, and those that must make room for it.</summary>
internal sealed record Choice(Seat Seat, IReadOnlyList<Seat> Displaced);

/// <summary>
/// Decides who gets one worker's cores: fair share between tenants, priority and then age within a tenant, and backfilling
/// with preemption, so that no core idles and no wide job starves. Each worker is fair by itself, and so the service is.
/// </summary>
/// <param name="turn">How long a phase runs before another tenant may take its cores merely for having had less.</param>
internal sealed class CoreShare(int cores, TimeSpan turn)
{
    /// <summary>A phase runs at least this long before it is displaced, so that a short one ends by itself.</summary>
    public static readonly TimeSpan ShortestRun = TimeSpan.FromSeconds(2);

    /// <summary>Idle workers get this long to take a job, before a busy one makes room for it.</summary>
    public static readonly TimeSpan LeftToIdleWorkers = TimeSpan.FromSeconds(1.5);

    /// <summary>How fast a tenant's past use is forgotten.</summary>
    private static readonly TimeSpan HalfLife = TimeSpan.FromMinutes(10);

    private readonly Dictionary<string, double> coreSeconds = [];
    private readonly List<Seat> seats = [];
    private DateTimeOffset chargedUntil;

    public int Free => cores - seats.Sum(seat => seat.Cores);

    public void Take(Choice choice)
    {
        ChargeUntil(choice.Seat.Since);
        seats.RemoveAll(choice.Displaced.Contains);
        seats.Add(choice.Seat);
    }

    public void Release(Seat seat, DateTimeOffset now)
    {
        ChargeUntil(now);
        seats.Remove(seat);
    }

    /// <summary>Null if nothing should start now.</summary>
    public Choice? Choose(IEnumerable<Job> waiting, DateTimeOffset now)
    {
        ChargeUntil(now);
        var passed = new List<Guid>();
        var inTurn = waiting
            .OrderBy(job => Held(job.Tenant, seats))
            .ThenBy(job => coreSeconds.GetValueOrDefault(job.Tenant))
            .ThenByDescending(job => job.Options.Priority)
            .ThenBy(job => job.SubmittedAt)
            .ToList();
        foreach (var job in inTurn.Where(job => job.Work != WorkState.Leased))
        {
            var seat = new Seat(job, SolverThreads.For(job.Options, cores), now, passed);
            if (RoomFor(seat) is not { } displaced)
            {
                passed.Add(job.CorrelationId);
                continue;
            }

            // Until room can be made, the free cores are kept for this job: filling them would put it off for ever.
            var mayDisplace = now - job.WaitingSince >= LeftToIdleWorkers && displaced.All(other => CanLeave(other, now));
            return displaced.Count == 0 || mayDisplace ? new Choice(seat, displaced) : null;
        }

        return inTurn.Where(job => job.Work == WorkState.Leased && !seats.Exists(seat => seat.Job.CorrelationId == job.CorrelationId))
            .OrderBy(job => job.Crew.Members.Count)
            .Select(job => new Choice(new Seat(job, SolverThreads.For(job.Options, cores), now, passed) { Helps = true }, []))
            .FirstOrDefault(choice => choice.Seat.Cores <= Free);
    }

    private static int Held(string tenant, IEnumerable<Seat> among) => among.Where(seat => seat.Job.Tenant == tenant).Sum(seat => seat.Cores);

    /// <summary>A run under a work limit would no longer repeat exactly.</summary>
    private static bool CanLeave(Seat seat, DateTimeOffset now) => seat.Job.Options.WorkLimit is null && now - seat.Since >= ShortestRun;

    /// <returns>The seats that must be given up, or null if the newcomer has no claim to enough of them.</returns>
    private List<Seat>? RoomFor(Seat newcomer)
    {
        var displaced = new List<Seat>();
        bool IsEnough() => Free + displaced.Sum(seat => seat.Cores) >= newcomer.Cores;

        // The least urgent goes first, and then the one that loses the least work.
        foreach (var seat in seats.OrderByDescending(seat => CanLeave(seat, newcomer.Since))
            .ThenByDescending(seat => seat.Helps)
            .ThenBy(seat => seat.Job.Options.Priority)
            .ThenByDescending(seat => seat.Since))
        {
            if (!IsEnough() && GivesWay(seat, newcomer, [.. seats.Except(displaced)]))
            {
                displaced.Add(seat);
            }
        }

        return IsEnough() ? displaced : null;
    }

    private bool GivesWay(Seat seat, Seat newcomer, List<Seat> staying)
    {
        var (holder, claimant) = (seat.Job, newcomer.Job);
        if (seat.Helps || seat.Passed.Contains(claimant.CorrelationId))
        {
            return true;
        }

        if (holder.Options.WorkLimit is not null)
        {
            return false;
        }

        // Priorities are each tenant's own, or the boldest would win.
        if (holder.Tenant == claimant.Tenant)
        {
            return holder.Options.Priority < claimant.Options.Priority;
        }

        // A displaced phase starts again, so each turn is twice as long as the last, and a long proof still gets its chance.
        var evensOut = Held(holder.Tenant, staying) - seat.Cores >= Held(claimant.Tenant, staying) + newcomer.Cores;
        var hadItsTurn = (newcomer.Since - seat.Since).TotalSeconds >= Math.ScaleB(turn.TotalSeconds, holder.Displacements)
            && Held(claimant.Tenant, staying) == 0
            && coreSeconds.GetValueOrDefault(holder.Tenant) > coreSeconds.GetValueOrDefault(claimant.Tenant);
        return evensOut || hadItsTurn;
    }

    private void ChargeUntil(DateTimeOffset now)
    {
        var elapsed = now > chargedUntil ? now - chargedUntil : TimeSpan.Zero;
        foreach (var tenant in coreSeconds.Keys.Union(seats.Select(seat => seat.Job.Tenant)).ToList())
        {
            coreSeconds[tenant] = (coreSeconds.GetValueOrDefault(tenant) * Math.Pow(0.5, elapsed / HalfLife)) + (Held(tenant, seats) * elapsed.TotalSeconds);
        }

        chargedUntil += elapsed;
    }
}
