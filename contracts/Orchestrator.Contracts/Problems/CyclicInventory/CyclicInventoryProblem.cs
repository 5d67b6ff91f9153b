using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("A plant collects components from suppliers on a repeating cycle of days.")]
public sealed record CyclicInventoryProblem : Problem
{
    [Description("Days in the cycle.")]
    public required int Days { get; init; }

    public required Travel Travel { get; init; }

    public required Plant Plant { get; init; }

    public required Fleet Vehicles { get; init; }

    public required IReadOnlyList<Supplier> Suppliers { get; init; }

    [Description("False plans the days once, from the given opening stocks, and lets them end with any stock.")]
    public bool Cyclic { get; init; } = true;

    [Description("False lets a visit take any quantity, not just the whole stock.")]
    public bool Clearing { get; init; } = true;

    [Description("True lets several vehicles call at a supplier on one day.")]
    public bool SplitCollection { get; init; }

    public GoodsDirection Direction { get; init; }
}

public enum GoodsDirection
{
    /// <summary>The suppliers make the goods, and the plant uses them.</summary>
    Inbound,

    /// <summary>The plant makes a product for each of the other places, which uses it.</summary>
    Outbound,
}

[Description("Where every route starts and ends.")]
public sealed record Plant : Place;

[Description("Identical vehicles, each driving at most one route a day.")]
public sealed record Fleet
{
    public required int Count { get; init; }

    public required decimal Capacity { get; init; }

    [Description("Paid for each route that is driven.")]
    public decimal FixedCost { get; init; }

    [Description("The longest that a route may take, with its service times.")]
    public decimal? MaxDuration { get; init; }
}

public sealed record Supplier : Place
{
    [Description("Made here and used at the plant each day. A supplier with 0 is not visited.")]
    public required decimal DailyQuantity { get; init; }

    [Description("Cost of keeping one unit here overnight.")]
    public decimal HoldingCost { get; init; }

    [Description("Cost of keeping one unit at the plant overnight. Default: holdingCost.")]
    public decimal? PlantHoldingCost { get; init; }

    [Description("The most that can stay here overnight.")]
    public decimal? StorageLimit { get; init; }

    [Description("The most of this supplier's goods that can stay at the plant overnight.")]
    public decimal? PlantStorageLimit { get; init; }

    [Description("The stock here before day 1. Only where cyclic is false. Default: 0.")]
    public decimal? OpeningStock { get; init; }

    [Description("This supplier's goods at the plant before day 1. Only where cyclic is false. Default: 0.")]
    public decimal? PlantOpeningStock { get; init; }

    [Description("Days, counted from 1, on which no vehicle may call.")]
    public IReadOnlyList<int>? ClosedDays { get; init; }

    [Description("What a visit takes, whatever its quantity.")]
    public decimal ServiceTime { get; init; }
}
