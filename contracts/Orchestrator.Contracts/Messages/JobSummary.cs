using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Orchestrator.Contracts;

[Description("Where a job stands.")]
public record JobSummary
{
    public required string Id { get; init; }

    [Description("The service's own name for the job, which is safe in a URL.")]
    public required Guid Key { get; init; }

    [Description("Whose job it is, in a service that has tenants.")]
    public string? Tenant { get; init; }

    [Description("The key of the job that this one retries or continues.")]
    public Guid? RerunOf { get; init; }

    public string? Kind { get; init; }

    public required JobState State { get; init; }

    [Description("The phase that is running or waiting for a worker.")]
    public Phase? Phase { get; init; }

    [Description("The result's status, once finished.")]
    public SolveStatus? Status { get; init; }

    public double? Cost { get; init; }

    public double? LowerBound { get; init; }

    public double? Gap { get; init; }

    [Description("Solving time used so far.")]
    public double Seconds { get; init; }

    [Description("The workers that are at work on it now.")]
    public int Workers { get; init; }

    [Description("The nodes that the proof has yet to solve, while it has a tree.")]
    public int? OpenNodes { get; init; }

    [Description("Attempts lost to a crash, a hang or a dead worker.")]
    public int FailedAttempts { get; init; }

    public DateTimeOffset SubmittedAt { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }
}

[JsonConverter(typeof(JsonStringEnumConverter<JobState>))]
public enum JobState
{
    /// <summary>No worker has started on it.</summary>
    Queued,

    Running,

    /// <summary>It has its result, which never changes.</summary>
    Finished,
}
