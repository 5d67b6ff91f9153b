using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("The routes of every day, in order.")]
public sealed record InventoryRoutingPlan
{
    public required IReadOnlyList<CycleDay> Days { get; init; }

    [Description("The supplier's, unless it is unlimited, then each customer's. Follows from the routes, so a check ignores it.")]
    public IReadOnlyList<PlaceStock>? Stock { get; init; }

    [Description("Where and when customers run short. Follows from the routes, so a check ignores it.")]
    public IReadOnlyList<Shortage>? Shortages { get; init; }
}

public sealed record Shortage
{
    public required string Id { get; init; }

    [Description("Counted from 1.")]
    public required int Day { get; init; }

    [Description("By how much the day would have ended under minStock.")]
    public required decimal Quantity { get; init; }
}
