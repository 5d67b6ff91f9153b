using System.ComponentModel;
using System.Text.Json;

namespace Orchestrator.Contracts;

[Description("What an outside service has found. It may send any number. One with a reply_to gets a verdict there.")]
public sealed record PlanOffer
{
    [Description("The version of the messages between a job and a service.")]
    public int Version { get; init; } = PhaseInvitation.CurrentVersion;

    [Description("It is checked and costed, and kept if it is the cheapest so far.")]
    public JsonElement? Plan { get; init; }

    [Description("No plan costs less. It counts only if the operator trusts the service.")]
    public double? LowerBound { get; init; }

    [Description("This is the last offer, so the phase need not wait for more.")]
    public bool Done { get; init; }
}
