using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("The routes of every day of the cycle, in order.")]
public sealed record CyclicInventoryPlan
{
    public required IReadOnlyList<CycleDay> Days { get; init; }
}

public sealed record CycleDay
{
    [Description("Counted from 1.")]
    public required int Day { get; init; }

    public required IReadOnlyList<InventoryRoute> Routes { get; init; }
}

public sealed record InventoryRoute
{
    [Description("In driving order, without the plant.")]
    public required IReadOnlyList<InventoryStop> Stops { get; init; }
}

public sealed record InventoryStop
{
    public required string Id { get; init; }

    public required decimal Quantity { get; init; }
}
