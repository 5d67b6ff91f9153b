using System.ComponentModel;
using System.Text.Json;

namespace Orchestrator.Contracts;

[Description("Asks an outside service to take part in a phase of a job. Its offers go to the queue in the message's reply_to.")]
public sealed record PhaseInvitation
{
    /// <summary>Of this message, <see cref="PlanOffer"/> and <see cref="OfferVerdict"/>. Fields may be added within a version.</summary>
    public const int CurrentVersion = 1;

    [Description("The version of the messages between a job and a service.")]
    public int Version { get; init; } = CurrentVersion;

    [Description("The job's id.")]
    public required string Id { get; init; }

    public required Phase Phase { get; init; }

    public required Problem Problem { get; init; }

    [Description("The best plan so far, if there is one.")]
    public JsonElement? Plan { get; init; }

    public double? Cost { get; init; }

    public double? LowerBound { get; init; }

    [Description("For so long the phase waits for offers, unless the job ends first.")]
    public required double Seconds { get; init; }

    [Description("What is left of the whole job's time.")]
    public required double SecondsLeft { get; init; }

    [Description("Whether the operator lets this service's bounds count.")]
    public bool Trusted { get; init; }
}
