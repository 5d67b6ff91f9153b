using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("A supplier keeps its customers in stock of one product over some days, from the levels that they have now.")]
public sealed record InventoryRoutingProblem : Problem
{
    [Description("Days to plan.")]
    public required int Days { get; init; }

    public required Travel Travel { get; init; }

    public required StockSupplier Supplier { get; init; }

    public required DeliveryFleet Vehicles { get; init; }

    public required IReadOnlyList<StockCustomer> Customers { get; init; }

    [Description("True lets several vehicles call at a customer on one day.")]
    public bool SplitDeliveries { get; init; }

    [Description("True makes each day's visits fill a customer to its capacity: the order-up-to policy.")]
    public bool FillUp { get; init; }
}

[Description("Every route starts and ends here. With neither an opening stock nor production, it has as much as is wanted.")]
public sealed record StockSupplier : Place
{
    [Description("The stock before day 1.")]
    public decimal? OpeningStock { get; init; }

    [Description("Made every day, and ready to ship on that day.")]
    public decimal? DailyProduction { get; init; }

    [Description("One entry for each day, in place of dailyProduction.")]
    public IReadOnlyList<decimal>? ProductionByDay { get; init; }

    [Description("Cost of each unit that is here at the end of a day.")]
    public decimal HoldingCost { get; init; }
}

public sealed record StockCustomer : Place
{
    [Description("The stock before day 1.")]
    public required decimal OpeningStock { get; init; }

    [Description("Used every day. Give this or demandByDay.")]
    public decimal? DailyDemand { get; init; }

    [Description("One entry for each day.")]
    public IReadOnlyList<decimal>? DemandByDay { get; init; }

    [Description("The least that must be here at the end of a day.")]
    public decimal MinStock { get; init; }

    [Description("The most that can be here after a day's deliveries, before that day's use.")]
    public decimal? Capacity { get; init; }

    [Description("Cost of each unit that is here at the end of a day.")]
    public decimal HoldingCost { get; init; }

    [Description("Allows running short, at this cost for each unit by which a day would end under minStock. It then ends at minStock.")]
    public decimal? ShortageCost { get; init; }

    [Description("The least that should be here at the end of the last day.")]
    public decimal? ClosingStock { get; init; }

    [Description("Allows closing under closingStock, at this cost a unit. At most shortageCost, which is also the default.")]
    public decimal? ClosingShortfallCost { get; init; }

    [Description("What a visit takes, whatever it brings.")]
    public decimal ServiceTime { get; init; }
}
