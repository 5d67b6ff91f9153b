using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Orchestrator.Contracts;

[Description("News of a job, for watching it. Unlike results, events may be lost.")]
public sealed record JobEvent(JobEventType Type, DateTimeOffset Time, JobSummary Job);

[JsonConverter(typeof(JsonStringEnumConverter<JobEventType>))]
public enum JobEventType
{
    Accepted,
    PhaseStarted,
    Progress,
    PhaseFinished,
    Finished,
}
