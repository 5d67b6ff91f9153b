using System.ComponentModel;
using System.Text.Json;

namespace Orchestrator.Contracts;

[Description("The answer to a request.")]
public sealed record SolveResult
{
    public required string Id { get; init; }

    [Description("The problem's kind, or null if the request named none that is known.")]
    public string? Kind { get; init; }

    public required SolveStatus Status { get; init; }

    public StopReason? StoppedBy { get; init; }

    public double? Cost { get; init; }

    [Description("Proved: no plan costs less.")]
    public double? LowerBound { get; init; }

    [Description("(cost - lowerBound) / |cost|.")]
    public double? Gap { get; init; }

    [Description("Proved: no plan keeps all the rules with fewer vehicles. Absent where the kind does not count them.")]
    public int? FewestVehicles { get; init; }

    public double Seconds { get; init; }

    [Description("The engine that ran, or null if none did.")]
    public string? Backend { get; init; }

    [Description("For travel on roads: estimate, or osrm: with a digest of the server's legs, by which a check finds them again.")]
    public string? Roads { get; init; }

    public IReadOnlyList<PhaseSummary> Phases { get; init; } = [];

    [Description("How cost and bound improved, in at most 100 steps.")]
    public IReadOnlyList<Milestone> History { get; init; } = [];

    [Description("The parts of the cost, by name.")]
    public IReadOnlyDictionary<string, double>? CostSplit { get; init; }

    [Description("The simpler ways to plan that the problem asked to be compared with.")]
    public IReadOnlyList<BaselineComparison>? Comparisons { get; init; }

    [Description("The checked plan, in the form of the problem's kind.")]
    public JsonElement? Plan { get; init; }

    public IReadOnlyList<Issue> Issues { get; init; } = [];
}
