using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("The routes of every day of the cycle, in order.")]
public sealed record SplitDeliveryPlan
{
    public required IReadOnlyList<CycleDay> Days { get; init; }

    [Description("The supplier's, then each customer's. Follows from the routes, so a check ignores it.")]
    public IReadOnlyList<PlaceStock>? Stock { get; init; }

    [Description("Sparse routing's worst-case guarantee, where it applies: the cost is at most so many times the optimum.")]
    public double? WorstCaseRatio { get; init; }
}

public sealed record PlaceStock
{
    public required string Id { get; init; }

    [Description("The opening stock, then the stock at the end of each day.")]
    public required IReadOnlyList<decimal> Levels { get; init; }
}
