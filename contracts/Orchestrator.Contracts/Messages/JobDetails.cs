using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace Orchestrator.Contracts;

[Description("Where a job stands, with its plan.")]
public sealed record JobDetails : JobSummary
{
    public JobDetails()
    {
    }

    [SetsRequiredMembers]
    public JobDetails(JobSummary summary, SolveResult result)
        : base(summary) => Result = result;

    [Description("The result or, until the job has finished, the best plan and bound so far.")]
    [JsonPropertyOrder(1)]
    public required SolveResult Result { get; init; }
}
