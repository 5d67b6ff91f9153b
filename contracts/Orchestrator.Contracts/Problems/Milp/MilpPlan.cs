using System.ComponentModel;

namespace Orchestrator.Contracts;

public sealed record MilpPlan
{
    [Description("The objective as modelled, with its constant.")]
    public double? Objective { get; init; }

    [Description("Each variable's value, by its name. In a plan that is given to be checked, one that is left out is 0.")]
    public required IReadOnlyDictionary<string, double> Values { get; init; }
}
