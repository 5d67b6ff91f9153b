using System.Text.Json.Serialization;
using MassTransit;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree.Tickets;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Workflow.Jobs;

/// <summary>
/// The saga's state, and the leases on its current phase. It is also its own outbox: what it holds says which message
/// is owed next, so any lost message can be sent again. It is stored as JSON, so a new property needs a neutral default.
/// </summary>
internal sealed class Job : SagaStateMachineInstance
{
    public const string SubmittedState = "Submitted";

    private const double LeastGrace = 0.7;

    public Guid CorrelationId { get; set; } = Guid.CreateVersion7();

    public string CurrentState { get; set; } = SubmittedState;

    public required string Id { get; init; }

    public string Tenant { get; init; } = Store.Tenant.None;

    /// <summary>Set for a retry or a continuation.</summary>
    public Origin? Origin { get; init; }

    public string? Kind { get; init; }

    /// <summary>A refused request is kept for operators, and leaves its id free for the corrected one.</summary>
    public bool Refused { get; init; }

    public SolveOptions Options { get; init; } = new();

    public DateTimeOffset SubmittedAt { get; init; }

    public string? TraceParent { get; init; }

    /// <summary>What was assumed or left out in reading an uploaded file.</summary>
    public IReadOnlyList<string> ReadingNotes { get; init; } = [];

    /// <summary>Known from an uploaded file, so that the report and the exports can give clock times.</summary>
    public double? SecondsPerTimeUnit { get; init; }

    /// <summary>Whether its problem travels on roads, so that it needs <see cref="JobRoads"/>.</summary>
    public bool UsesRoads { get; init; }

    /// <summary>The name of its roads, once they are stored.</summary>
    public string? Roads { get; set; }

    /// <summary>What the result says of them.</summary>
    public IReadOnlyList<Issue> RoadNotes { get; set; } = [];

    public bool Cancelled { get; set; }

    /// <summary>The back end asked for, or else that of the first worker, so that one engine runs all phases.</summary>
    public string? Backend { get; set; }

    public Phase Phase { get; set; }

    public WorkState Work { get; set; }

    public DateTimeOffset WaitingSince { get; set; }

    /// <summary>Counts the claims.</summary>
    public int Lease { get; set; }

    /// <summary>When the last of the crew's leases runs out.</summary>
    public DateTimeOffset LeaseEnd { get; set; }

    /// <summary>Only its members may write.</summary>
    public Crew Crew { get; set; } = new();

    /// <summary>The open nodes of the close phase, once it has a tree. They outlast the job, if that can be continued.</summary>
    public TicketLedger? Tree { get; set; }

    /// <summary>Seconds that the current phase has had, over all its attempts.</summary>
    public double PhaseSeconds { get; set; }

    public int PhaseFailures { get; set; }

    public int Failures { get; set; }

    /// <summary>How often it has had to make room for another job.</summary>
    public int Displacements { get; set; }

    public string? LastFailure { get; set; }

    public List<PhaseSummary> Phases { get; init; } = [];

    public double? Cost { get; set; }

    public double? LowerBound { get; set; }

    public SolveStatus? Proved { get; set; }

    public Precision? Precision { get; set; }

    /// <summary>A solver contradicted the checker, so none of this job's proofs count.</summary>
    public bool ProofsInDoubt { get; set; }

    /// <summary>What the workflow adds to the result's issues.</summary>
    public List<Issue> Notes { get; init; } = [];

    public SolveStatus? Status { get; set; }

    public DateTimeOffset? FinishedAt { get; set; }

    /// <summary>The stored version that this copy was read from.</summary>
    [JsonIgnore]
    public long Version { get; set; }

    /// <summary>Documents to write in one transaction with the next save.</summary>
    [JsonIgnore]
    public Dictionary<Document, byte[]> Attachments { get; } = [];

    [JsonIgnore]
    public double Seconds => Math.Round(Phases.Sum(phase => phase.Seconds) + PhaseSeconds, 3);

    [JsonIgnore]
    public Skill Skill => new(Phase, Backend);

    [JsonIgnore]
    public bool IsSettled => Gaps.Settles(Cost, LowerBound, Proved, Options.Gap, Precision) is not null;

    /// <summary>A work limit takes the time limit's place, and the phases keep to it themselves.</summary>
    private double TimeLimit => Options.WorkLimit is null ? Options.TimeLimitSeconds : Limits.Seconds;

    private double Grace => LeastGrace + (0.03 * TimeLimit);

    /// <summary>The seconds left to solve in, and the further seconds after which a phase that has not returned is left behind.</summary>
    public (double Seconds, double Grace) TimeLeft(DateTimeOffset now)
    {
        var ofLimit = TimeLimit - Seconds;
        var toDeadline = (Options.Deadline - now)?.TotalSeconds ?? double.PositiveInfinity;
        var seconds = Math.Min(ofLimit, toDeadline);
        return (seconds, Math.Min(ofLimit + Grace, toDeadline + LeastGrace) - seconds);
    }

    public bool MustStop(DateTimeOffset now) => Cancelled || now >= Options.Deadline;

    /// <summary>Just past the limit a phase still runs, since it returns at once and may yet give a first plan.</summary>
    public bool NeedsWork(DateTimeOffset now) => !IsSettled && !MustStop(now) && Seconds < TimeLimit + (Grace / 2);

    public bool LeaseExpired(DateTimeOffset now) => Work == WorkState.Leased && now >= LeaseEnd;

    public void Queue(DateTimeOffset now)
    {
        this.Dismiss(_ => true);
        Work = WorkState.Waiting;
        WaitingSince = now;
    }

    /// <returns>The standing as it is stored.</returns>
    public IncumbentAndBound Record(IncumbentAndBound standing)
    {
        standing = ProofsInDoubt ? standing.WithoutProofs() : standing;
        (Cost, LowerBound, Proved, Precision) = (standing.Cost, standing.LowerBound, standing.Proved, standing.Precision);
        Attachments[Document.Standing] = standing.ToBytes();
        return standing;
    }

    public void EndPhase()
    {
        Phases.Add(new PhaseSummary(Phase, Math.Round(PhaseSeconds, 3), LowerBound, Cost));
        PhaseSeconds = 0;
    }

    public JobSummary ToSummary() => new()
    {
        Id = Id,
        Key = CorrelationId,
        Tenant = Tenant == Store.Tenant.None ? null : Tenant,
        RerunOf = Origin?.Key,
        Kind = Kind,
        State = Status is not null ? JobState.Finished : Lease == 0 ? JobState.Queued : JobState.Running,
        Phase = Status is null ? Phase : null,
        Status = Status,
        Cost = Cost,
        LowerBound = LowerBound,
        Gap = Gaps.Between(Cost, LowerBound),
        Seconds = Seconds,
        Workers = Crew.Members.Count,
        OpenNodes = Tree?.OpenNodes,
        FailedAttempts = Failures,
        SubmittedAt = SubmittedAt,
        FinishedAt = FinishedAt,
    };
}

/// <summary>How the current phase stands.</summary>
internal enum WorkState
{
    None,
    Waiting,
    Leased,
    Completed,
    Failed,
}
