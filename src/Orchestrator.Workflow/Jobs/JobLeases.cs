using Orchestrator.Contracts;
using Orchestrator.Optimization.Tree.Tickets;

namespace Orchestrator.Workflow.Jobs;

/// <summary>How workers join a job's phase, stay in it and leave it. These change only the job, which is saved afterwards.</summary>
internal static class JobLeases
{
    /// <summary>A worker that joined later would be gone before it had started.</summary>
    private const double LeastSecondsToJoin = 1;

    private static readonly TimeSpan GatheringTime = TimeSpan.FromSeconds(2);

    /// <summary>The bound phase is one LP, and a run under a work limit would no longer repeat exactly.</summary>
    public static bool FansOut(this Job job) => job is { Options: { Workers: > 1, WorkLimit: null }, Phase: not Phase.Bound };

    /// <summary>Whether its phase is under way, and has room for another worker.</summary>
    public static bool WantsHelp(this Job job, DateTimeOffset now) =>
        job.FansOut()
        && job is { Work: WorkState.Leased, Cancelled: false, IsSettled: false, Crew: { IsGathering: false, IsClosed: false, Members.Count: > 0 and var at } }
        && at < job.Options.Workers
        && job.TimeLeft(now).Seconds > LeastSecondsToJoin;

    /// <summary>The new member's lease is the job's latest.</summary>
    public static void Join(this Job job, DateTimeOffset end)
    {
        var crew = job.Crew = job.Work == WorkState.Leased ? job.Crew : new Crew();
        var rank = Enumerable.Range(0, crew.Members.Count + 1).First(free => crew.Members.TrueForAll(member => member.Rank != free));
        job.Work = WorkState.Leased;
        job.Lease++;
        crew.Members.Add(new Member(job.Lease, rank) { End = end });
        job.SetLeaseEnd();
    }

    public static bool IsHeldBy(this Job job, int lease) => job.Work == WorkState.Leased && job.Crew.Find(lease) is not null;

    /// <param name="grace">After an outage, how long the others get to renew theirs.</param>
    /// <returns>How many others it has dropped, whose leases had run out.</returns>
    public static int Renew(this Job job, int lease, DateTimeOffset now, TimeSpan length, TimeSpan grace)
    {
        // Whatever kept this worker from the store for so long may have kept the others too.
        var own = job.Crew.Find(lease)!;
        foreach (var member in job.Crew.Members.Where(member => own.End - now < length / 2 && member.End < now + grace).ToList())
        {
            member.End = now + grace;
        }

        own.End = now + length;
        var lost = job.Dismiss(member => member.End <= now);
        job.Failures += lost;
        return lost;
    }

    /// <summary>Takes a worker's reports on the tree, in order.</summary>
    /// <returns>The answer to the last.</returns>
    public static TreeOrders? Book(this Job job, int lease, IEnumerable<TreeReport> reports)
    {
        TreeOrders? orders = null;
        foreach (var report in reports)
        {
            orders = job.ProofsInDoubt ? new TreeOrders(report.Turn) { IsOver = true } : (job.Tree ??= new()).Take(lease, report);
            job.Crew.HasSaved |= report.Saved is not null;
        }

        return orders;
    }

    /// <summary>Ends the phase, once the workers that are still at it have handed in.</summary>
    public static void Gather(this Job job, DateTimeOffset now)
    {
        job.Crew.GatherUntil ??= now + GatheringTime;
        job.SetLeaseEnd();
        if (job.Crew.Members.Count == 0)
        {
            job.Complete();
        }
    }

    public static void Complete(this Job job)
    {
        job.Dismiss(_ => true);
        job.Work = WorkState.Completed;
        job.EndPhase();
    }

    /// <summary>Their tickets are open again, and they can write no more.</summary>
    /// <returns>How many.</returns>
    public static int Dismiss(this Job job, Predicate<Member> gone)
    {
        job.Crew.Members.FindAll(gone).ForEach(member => job.Tree?.Release(member.Lease));
        var count = job.Crew.Members.RemoveAll(gone);
        job.SetLeaseEnd();
        return count;
    }

    private static void SetLeaseEnd(this Job job)
    {
        var last = job.Crew.Members.Select(member => member.End).DefaultIfEmpty(job.LeaseEnd).Max();
        job.LeaseEnd = job.Crew.GatherUntil < last ? job.Crew.GatherUntil.Value : last;
    }
}
