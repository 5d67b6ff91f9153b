using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Roads;
using Orchestrator.Optimization.Tree.Tickets;
using Orchestrator.Workflow.Broker;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Solving;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Workflow.Workers;

/// <summary>
/// One worker's run of a phase. It stands between the solver and the store: it renews the lease, saves what the solver finds, and brings it
/// the other workers' plans, bounds and nodes. It writes nothing once the lease is lost.
/// </summary>
internal sealed class LeasedPhase(Job claimed, WorkerParts parts)
{
    // A prime far above any count of retries, so that no two workers' seeds meet.
    private const int SeedsPerRank = 1_000_003;

    /// <summary>How long a stopping worker waits for the database, to hand its work back.</summary>
    private static readonly TimeSpan HandBackPatience = TimeSpan.FromSeconds(8);

    private readonly IJobStore store = parts.Store;
    private readonly int rank = claimed.Crew.Find(claimed.Lease)!.Rank;
    private readonly SolverLine line = new();
    private readonly List<Issue> notes = [];

    // How the job stood when this worker last saved it.
    private JobSummary last = claimed.ToSummary();
    private IncumbentAndBound stored = new();

    // The solver's standing as it was last saved, and the stored one as the solver was last told.
    private IncumbentAndBound? saved;
    private IncumbentAndBound? told;

    private TimeSpan Pause => Crew.Pause(last.Workers, parts.Settings.Tick, parts.Settings.Lease);

    public void Call() => line.Call();

    /// <returns>The solver's last report, and the job as it was left, or null if the lease was lost.</returns>
    public async Task<(Report, Job?)> RunAsync(int cores, CancellationToken displaced, CancellationToken stopping)
    {
        using var patience = new CancellationTokenSource();
        using var countdown = stopping.Register(() => patience.CancelAfter(HandBackPatience));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(displaced, stopping);
        var solving = SolveAsync(await Patiently.RunAsync(token => AssignAsync(cores, token), parts.Log, patience.Token), stop.Token);

        // A solver with a tree sets the pace itself.
        while (await line.WaitAsync(solving, line.HasTree ? 2 * Pause : Pause))
        {
            try
            {
                await (await KeepUpAsync(stopping) ? Task.CompletedTask : stop.CancelAsync());
            }
            catch (Exception error)
            {
                parts.Log.For(claimed).Debug(error, "The lease was not renewed, and solving goes on");
            }
        }

        line.Hear(await solving);
        var report = line.Latest;
        if (report.Details is not null)
        {
            parts.Log.For(claimed).Error("The solver failed: {Details}", report.Details);
        }

        var (ended, _) = await Patiently.RunAsync(
            token => SaveAsync(report, job => Leave(job, report, displaced.IsCancellationRequested), token), parts.Log, patience.Token);
        return (report, ended);
    }

    private async Task<Assignment> AssignAsync(int cores, CancellationToken cancellation)
    {
        var job = claimed;
        var request = await store.ReadAsync(job.CorrelationId, Document.Request, cancellation);
        var checkpoint = job.Phase == Phase.Bound ? null : await store.ReadAsync(job.CorrelationId, Document.Checkpoint, cancellation);
        saved = told = stored = job is { Lease: 1, Origin: null } ? new IncumbentAndBound() : await store.ReadStandingAsync(job, cancellation);
        line.Hear(new Report(0, stored));

        // Another seed gives a retry another path, which may miss the fault, and keeps a resumed search from repeating itself.
        var seed = unchecked(job.Options.Seed + job.Failures + job.Displacements + (SeedsPerRank * rank));
        var options = job.Options with { Backend = job.Backend, Threads = cores, Seed = seed };
        var keepsTree = job is { Phase: Phase.Close, Options.WorkLimit: null, ProofsInDoubt: false } && parts.Settings.Database is not null;
        return new Assignment(job.CorrelationId, job.Phase, request!, options, stored, checkpoint, 0, 0, job.Seconds)
        {
            Rank = rank,
            HasPeers = job.FansOut(),
            MayChooseBackend = job.Options.Backend is null,
            KeepsTree = keepsTree,
            ResumesTree = keepsTree && job.Tree?.OpenNodes > 0,
        };
    }

    /// <summary>Roads are fetched while the lease is being renewed, and before the solver's clock starts.</summary>
    private async Task<Report> SolveAsync(Assignment assignment, CancellationToken stop)
    {
        try
        {
            Task Change(Action<Job> change) => Patiently.RunAsync(token => ChangeAsync(change, token), parts.Log, stop);
            var roads = await Patiently.RunAsync(token => parts.Roads.ForAsync(claimed, assignment.Request, Change, token), parts.Log, stop);
            var (seconds, grace) = claimed.TimeLeft(store.Now);
            assignment = assignment with { Roads = roads, Seconds = seconds, Grace = grace };
        }
        catch (RoadException error)
        {
            return new Report(0, null) { End = AttemptEnd.Failed, Failure = error.Message };
        }
        catch (OperationCanceledException)
        {
            return new Report(0, null) { End = AttemptEnd.Interrupted };
        }

        if (rank > 0 || OutsideServices.CallFor(claimed, assignment.Seconds) is not { } call)
        {
            return await parts.Solver.SolveAsync(assignment, line.News, line.Hear, stop);
        }

        using var ended = new CancellationTokenSource();
        var hosting = Task.Run(() => parts.Services.HostAsync(claimed, call, assignment, line, ended.Token), CancellationToken.None);
        var report = await parts.Solver.SolveAsync(assignment with { HoldSeconds = call.Seconds }, line.News, line.Hear, stop);
        await ended.CancelAsync();
        notes.AddRange(await hosting);
        return report;
    }

    private async Task<Job> ChangeAsync(Action<Job> change, CancellationToken cancellation) =>
        await store.ChangeAsync(await store.FindAsync(claimed.CorrelationId, cancellation), job => job.IsHeldBy(claimed.Lease), change, cancellation)
            ?? throw new OperationCanceledException("The lease is lost.");

    /// <returns>False if the solver must stop.</returns>
    private async Task<bool> KeepUpAsync(CancellationToken cancellation)
    {
        var (report, before) = (line.Latest, last);
        var isNew = !claimed.FansOut() && !ReferenceEquals(report.Standing, saved);
        if (await SaveAsync(report, leave: null, cancellation) is not ({ } job, var orders))
        {
            return false;
        }

        var isBehind = !ReferenceEquals(stored, told) && (stored.Cost, stored.LowerBound) != (report.Standing!.Cost, report.Standing.LowerBound);
        var news = new News { Standing = isBehind ? stored : null, Orders = orders is null ? null : await WithBodiesAsync(orders, cancellation) };
        told = stored;
        line.Answer(report, news);

        if (isNew || before with { Seconds = last.Seconds } != last)
        {
            parts.Events.Raise(JobEventType.Progress, job);
        }

        // A solver that has settled the job itself may still be explaining why.
        return !job.Cancelled && (report.Standing!.Settles(job.Options.Gap) is not null || !(job.Crew.IsGathering || (job.FansOut() && job.IsSettled)));
    }

    private async Task<TreeOrders> WithBodiesAsync(TreeOrders orders, CancellationToken cancellation) => orders with
    {
        Granted = await Task.WhenAll(orders.Granted.Select(async grant =>
            grant with { Body = await store.ReadTicketAsync(claimed.CorrelationId, grant.Ticket, cancellation) })),
        PauseSeconds = Pause.TotalSeconds,
    };

    /// <summary>Saves a report in one transaction, so that no node is pruned in the store by a plan that is not there. Safe to repeat.</summary>
    /// <returns>No job if the lease is lost.</returns>
    private async Task<(Job?, TreeOrders?)> SaveAsync(Report report, Action<Job>? leave, CancellationToken cancellation)
    {
        for (var conflicts = 0; await store.FindAsync(claimed.CorrelationId, cancellation) is { } job && job.IsHeldBy(claimed.Lease); conflicts++)
        {
            if (job.FansOut() && (job.Cost, job.LowerBound, job.Proved) != (stored.Cost, stored.LowerBound, stored.Proved))
            {
                stored = await store.ReadStandingAsync(job, cancellation);
            }

            var wasGathering = job.Crew.IsGathering;
            var lost = job.Renew(claimed.Lease, store.Now, parts.Settings.Lease, parts.Settings.StartGrace);
            job.PhaseSeconds = Math.Max(job.PhaseSeconds, claimed.PhaseSeconds + report.Seconds);
            var standing = Record(job, report);
            var orders = job.Book(claimed.Lease, report.Tree);
            leave?.Invoke(job);
            if (await store.SaveAsync(job, cancellation))
            {
                (last, saved, stored) = (job.ToSummary(), report.Standing, standing);
                parts.Dispatcher.Call(job, job.Crew.IsGathering && !wasGathering ? job.Crew.Members.Select(member => member.Lease) : job.Tree?.Calls ?? []);
                if (lost > 0)
                {
                    parts.Log.For(job).Warning("{Count} of the job's workers stopped answering, and the others go on with their nodes", lost);
                    Telemetry.FailedAttempts.Add(lost);
                }

                return (job, orders);
            }

            await Task.Delay(Random.Shared.NextDouble() * Crew.BackOff(conflicts, Math.Max(1, job.Crew.Members.Count)), cancellation);
        }

        return (null, null);
    }

    /// <returns>The standing that the job then has.</returns>
    private IncumbentAndBound Record(Job job, Report report)
    {
        var own = report.Standing!;
        if (report.End == AttemptEnd.Contradicted || (job.FansOut() && own.Contradicts(stored)))
        {
            job.ProofsInDoubt = true;
            job.Tree?.Clear();
        }

        if (report.End is null && ReferenceEquals(own, saved))
        {
            return stored;
        }

        // A lone worker's standing replaces the stored one, since a failed attempt takes its bound back.
        return job.Record(!job.FansOut() ? own : job.ProofsInDoubt
            ? stored.WithoutProofs().MergedWith(own.WithoutProofs(), job.Seconds)
            : stored.MergedWith(own, job.Seconds));
    }

    private void Leave(Job job, Report report, bool displaced)
    {
        var now = store.Now;
        job.Notes.AddRange(notes.Except(job.Notes));
        job.Dismiss(member => member.Lease == claimed.Lease);
        var isAlone = job.Crew.Members.Count == 0;
        if (report.Failure is not null && !job.Crew.IsGathering)
        {
            // The saga counts the failure of a phase's last worker.
            (job.LastFailure, job.Crew.IsClosed) = (report.Failure, true);
            (job.Work, job.Failures) = isAlone ? (WorkState.Failed, job.Failures) : (job.Work, job.Failures + 1);
        }
        else if (report.End == AttemptEnd.Interrupted && job.NeedsWork(now) && !job.Crew.IsGathering)
        {
            if (isAlone)
            {
                job.Queue(now);
                job.Displacements += displaced ? 1 : 0;
            }
        }
        else if (rank == 0 || isAlone || job.Crew.IsGathering || !job.NeedsWork(now) || job.TimeLeft(now).Seconds <= 0)
        {
            job.Gather(now);
            if (rank == 0 && report.Checkpoint is not null && !job.IsSettled)
            {
                job.Attachments[Document.Checkpoint] = report.Checkpoint;
            }
        }
        else
        {
            job.Crew.IsClosed = true;
        }
    }
}
