using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("What a simpler way to plan would cost.")]
public sealed record BaselineComparison
{
    [Description("As the problem's compareWith names it.")]
    public required string Baseline { get; init; }

    [Description("The only vehicle type that the baseline uses, if it is limited to one.")]
    public string? VehicleType { get; init; }

    public required SolveStatus Status { get; init; }

    [Description("Of the best checked plan that was found in that way.")]
    public double? Cost { get; init; }

    [Description("Proved: no plan made in that way costs less.")]
    public double? LowerBound { get; init; }

    [Description("This cost less the result's.")]
    public double? Saving { get; init; }
}
