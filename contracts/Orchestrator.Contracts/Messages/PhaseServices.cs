using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("By phase, the name of an outside service that works beside the job's own workers.")]
public sealed record PhaseServices
{
    public string? Bound { get; init; }

    public string? Repair { get; init; }

    public string? Close { get; init; }

    [Description("The part of the time left for which a phase waits for its service, from 0 to 1.")]
    public double Share { get; init; } = 0.25;
}
