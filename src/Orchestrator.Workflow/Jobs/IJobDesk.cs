using Orchestrator.Contracts;

namespace Orchestrator.Workflow.Jobs;

/// <summary>What a client can ask of the service.</summary>
internal interface IJobDesk
{
    /// <summary>Takes a request as JSON. A duplicate gives the job that exists, and a refusal a finished one.</summary>
    Task<JobDetails> SubmitAsync(byte[] request, CancellationToken cancellation);

    /// <param name="name">A job's id or key.</param>
    Task<JobDetails?> FindAsync(string name, CancellationToken cancellation);

    /// <param name="name">A job's id or key.</param>
    Task<JobSummary?> CancelAsync(string name, CancellationToken cancellation);

    /// <summary>Makes a new job from a finished one. Null if there is none of that name.</summary>
    Task<JobDetails?> RerunAsync(string name, RerunKind kind, Rerun changes, CancellationToken cancellation);

    /// <summary>Removes a finished job, which frees its id. False if there is none of that name.</summary>
    Task<bool> DeleteAsync(string name, CancellationToken cancellation);

    /// <summary>The bytes that were submitted.</summary>
    Task<byte[]?> RequestAsync(string name, CancellationToken cancellation);

    /// <summary>The legs that the job is planned on, as they are stored. Null unless it has any.</summary>
    Task<byte[]?> RoadsAsync(string name, CancellationToken cancellation);

    /// <summary>Newest first.</summary>
    Task<IReadOnlyList<JobSummary>> ListAsync(JobQuery query, CancellationToken cancellation);
}

/// <param name="Before">The key of the last job of the previous page.</param>
internal sealed record JobQuery(JobState? State = null, SolveStatus? Status = null, string? Id = null, Guid? Before = null, int Limit = 100);
