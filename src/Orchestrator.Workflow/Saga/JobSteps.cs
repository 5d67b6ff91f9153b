using Orchestrator.Contracts;
using Orchestrator.Solvers;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Workflow.Saga;

/// <summary>The conditions and steps of the state machine. They change only the job, which is saved afterwards.</summary>
/// <param name="attempts">How often one phase is tried.</param>
internal sealed class JobSteps(IJobStore store, int attempts)
{
    private const string BackendPath = "options.backend";

    public static bool WaitsFor(Job job, BackendMissed missed) => job.Work == WorkState.Waiting && job.Phase == missed.Phase && job.Backend == missed.Backend;

    public static bool MayFallBack(Job job) => job.Backend != Backends.Default && (job.Options.AllowFallback || job.Options.Backend is null);

    /// <summary>A phase that is over does not wait long for a worker that has gone.</summary>
    public static bool HasCompleted(Job job, DateTimeOffset now) => job.Work == WorkState.Completed || (job.LeaseExpired(now) && job.Crew.IsGathering);

    /// <summary>A continued job whose tree has branched has no use for another root.</summary>
    public static bool ResumesTree(Job job) => job.Tree?.OpenNodes > 1;

    public static void Complete(Job job)
    {
        if (job.Work == WorkState.Leased)
        {
            job.Complete();
        }
    }

    public bool HasCompleted(Job job) => HasCompleted(job, store.Now);

    public bool NeedsWork(Job job) => job.NeedsWork(store.Now);

    public bool HasFailed(Job job) => job.Work == WorkState.Failed || (job.LeaseExpired(store.Now) && !job.Crew.IsGathering);

    public bool MayRetry(Job job) => job.PhaseFailures < attempts && NeedsWork(job);

    /// <summary>A running phase is left to its worker, which stops it and hands in its best plan.</summary>
    public bool MayStop(Job job) => job.Work == WorkState.Waiting && job.MustStop(store.Now);

    public void Start(Job job, Phase phase)
    {
        job.Phase = phase;
        job.PhaseFailures = 0;
        job.Queue(store.Now);
    }

    public void CountFailure(Job job)
    {
        if (job.LeaseExpired(store.Now))
        {
            // A long proof may outlive any number of machines, so long as each got somewhere.
            (job.LastFailure, job.PhaseFailures) = ("Its worker stopped answering.", job.Crew.HasSaved ? 0 : job.PhaseFailures);
        }

        job.Work = WorkState.Failed;
        job.PhaseFailures++;
        job.Failures++;
    }

    public void Retry(Job job) => job.Queue(store.Now);

    public void FallBack(Job job, BackendMissed missed)
    {
        job.Notes.Add(new Issue(BackendPath, $"{Backends.Default} ran in place of {missed.Backend}, which no worker has. {missed.Remedy}"));
        job.Backend = Backends.Default;
        job.Queue(store.Now);
    }

    public Task FailAsync(Job job, BackendMissed missed, CancellationToken cancellation)
    {
        var otherwise = missed.Backend == Backends.Default ? "" : $" Or set options.allowFallback to solve on {Backends.Default}.";
        job.Notes.Add(new Issue(BackendPath, $"No worker has the back end {missed.Backend}. {missed.Remedy}{otherwise}"));
        return EndAsync(job, gaveUp: true, cancellation);
    }

    public Task FinishAsync(Job job, CancellationToken cancellation)
    {
        var gaveUp = job is { Work: WorkState.Failed, IsSettled: false, Cancelled: false };
        if (gaveUp)
        {
            var times = job.PhaseFailures == 1 ? "once" : $"{job.PhaseFailures} times";
            job.Notes.Add(new Issue("", $"The {job.Phase.Name()} phase failed {times}. {job.LastFailure}"));
        }
        else if (job is { IsSettled: false, Cancelled: false } && store.Now >= job.Options.Deadline)
        {
            job.Notes.Add(new Issue(
                "options.deadline",
                job.Lease == 0 ? "The deadline passed before a worker could start." : "The deadline ended the job before its time limit."));
        }

        return EndAsync(job, gaveUp, cancellation);
    }

    private async Task EndAsync(Job job, bool gaveUp, CancellationToken cancellation)
    {
        if (job.PhaseSeconds > 0)
        {
            job.EndPhase();
        }

        if (job.ProofsInDoubt)
        {
            job.Notes.Add(new Issue("", "A solver contradicted the checker, so no bound is reported. Please report this request as a bug."));
        }

        var result = job.ResultSoFar(await store.ReadStandingAsync(job, cancellation));
        job.Finish(gaveUp ? result with { Status = result.Plan is null ? SolveStatus.Failed : result.Status, StoppedBy = null } : result, store.Now);
    }
}
