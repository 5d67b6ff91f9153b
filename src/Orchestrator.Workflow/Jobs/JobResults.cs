using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Workflow.Jobs;

/// <summary>Turns what is stored of a job into its result.</summary>
internal static class JobResults
{
    public static byte[] ToBytes<T>(this T document) => JsonSerializer.SerializeToUtf8Bytes(document, ContractJson.Options);

    public static T FromBytes<T>(byte[] bytes) => JsonSerializer.Deserialize<T>(bytes, ContractJson.Options)!;

    public static IncumbentAndBound WithoutProofs(this IncumbentAndBound standing) =>
        standing with
        {
            LowerBound = null,
            FewestVehicles = null,
            Proved = null,
            History = standing.History.UpTo(null),
            Issues = standing.Proved is null ? standing.Issues : [],
        };

    public static async Task<IncumbentAndBound> ReadStandingAsync(this IJobStore store, Job job, CancellationToken cancellation) =>
        (job.Lease > 0 || job.Origin is not null) && await store.ReadAsync(job.CorrelationId, Document.Standing, cancellation) is { } bytes
            ? FromBytes<IncumbentAndBound>(bytes)
            : new IncumbentAndBound();

    /// <summary>The result that the job would have if it ended now.</summary>
    public static SolveResult ResultSoFar(this Job job, IncumbentAndBound standing)
    {
        var result = standing.ToResult(job.Id, job.Kind!, job.Options, job.Phases, job.Cancelled);
        return result with
        {
            Seconds = job.Seconds,
            Backend = job.Lease > 0 ? job.Backend : null,
            Phases = job.ProofsInDoubt ? [.. job.Phases.Select(phase => phase with { LowerBound = null })] : job.Phases,
            Roads = job.Roads,
            Issues = [.. result.Issues, .. job.Notes, .. job.RoadNotes, .. job.ReadingNotes.Select(note => new Issue("", note))],
        };
    }

    /// <summary>Fixes the result's bytes, which every later delivery repeats.</summary>
    public static void Finish(this Job job, SolveResult result, DateTimeOffset now)
    {
        job.Dismiss(_ => true);
        job.Tree = result.Status is SolveStatus.Feasible or SolveStatus.Unknown && job.Tree?.OpenNodes > 0 ? job.Tree : null;
        job.Work = WorkState.None;
        job.Status = result.Status;
        job.FinishedAt = now;
        job.Attachments[Document.Result] = result.ToBytes();
    }
}
