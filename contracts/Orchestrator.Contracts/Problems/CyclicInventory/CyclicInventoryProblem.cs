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
}

[Description("Where every route starts and ends.")]
public sealed record Plant : Place;

[Description("Identical vehicles, each driving at most one route a day.")]
public sealed record Fleet
{
    public required int Count { get; init; }

    public required decimal Capacity { get; init; }
}

public sealed record Supplier : Place
{
    [Description("Made here and used at the plant each day. A supplier with 0 is not visited.")]
    public required decimal DailyQuantity { get; init; }

    [Description("Cost of keeping one unit here overnight.")]
    public decimal HoldingCost { get; init; }

    [Description("Cost of keeping one unit at the plant overnight. Default: holdingCost.")]
    public decimal? PlantHoldingCost { get; init; }
}
