using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("The routes of every day of the cycle, in order.")]
public sealed record CyclicInventoryPlan
{
    public required IReadOnlyList<CycleDay> Days { get; init; }

    [Description("Follows from the routes, so a check ignores it.")]
    public IReadOnlyList<SupplierStock>? Stock { get; init; }
}

[Description("A supplier's goods: the opening stock, then the stock at the end of each day.")]
public sealed record SupplierStock
{
    public required string Id { get; init; }

    public required IReadOnlyList<decimal> AtSupplier { get; init; }

    public required IReadOnlyList<decimal> AtPlant { get; init; }
}

public sealed record CycleDay
{
    [Description("Counted from 1.")]
    public required int Day { get; init; }

    public required IReadOnlyList<InventoryRoute> Routes { get; init; }
}

public sealed record InventoryRoute
{
    [Description("In driving order, without the place where it starts and ends.")]
    public required IReadOnlyList<InventoryStop> Stops { get; init; }
}

public sealed record InventoryStop
{
    public required string Id { get; init; }

    public required decimal Quantity { get; init; }
}
