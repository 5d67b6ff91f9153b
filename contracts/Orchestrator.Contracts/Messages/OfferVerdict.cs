using System.ComponentModel;
using System.Text.Json;

namespace Orchestrator.Contracts;

[Description("The answer to an offer, with where the job stands after it. An empty offer asks for no more than that.")]
public sealed record OfferVerdict
{
    [Description("The version of the messages between a job and a service.")]
    public int Version { get; init; } = PhaseInvitation.CurrentVersion;

    [Description("Whether the offered plan became the job's best.")]
    public bool Kept { get; init; }

    [Description("Why the plan or the bound was refused. A sound plan that is no cheaper has no issues.")]
    public IReadOnlyList<Issue> Issues { get; init; } = [];

    [Description("The best plan so far, if there is one.")]
    public JsonElement? Plan { get; init; }

    public double? Cost { get; init; }

    public double? LowerBound { get; init; }

    [Description("What is left of the whole job's time.")]
    public double SecondsLeft { get; init; }
}
