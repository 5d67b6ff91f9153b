using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("A supplier ships one product to customers on a repeating cycle, in any quantities. The cost is that of a mean day.")]
public sealed record SplitDeliveryProblem : Problem
{
    [Description("Days in the cycle.")]
    public required int Days { get; init; }

    public required Travel Travel { get; init; }

    public required Producer Supplier { get; init; }

    public required DeliveryFleet Vehicles { get; init; }

    public required IReadOnlyList<DeliveryCustomer> Customers { get; init; }

    [Description("The company's own routes, each as customer ids in driving order. They join the pool of routes.")]
    public IReadOnlyList<IReadOnlyList<string>>? Routes { get; init; }

    [Description("1 to 6: repair uses just that method's pool of routes. Default: a pool that grows as time allows.")]
    public int? Method { get; init; }
}

[Description("Makes the customers' mean demand each day, to be shipped from the next day on. Every route starts and ends here.")]
public sealed record Producer : Place
{
    [Description("Cost of keeping one unit here overnight.")]
    public decimal HoldingCost { get; init; }
}

[Description("Identical vehicles, each driving at most one route a day.")]
public sealed record DeliveryFleet
{
    [Description("Unlimited if absent.")]
    public int? Count { get; init; }

    public required decimal Capacity { get; init; }

    [Description("Paid for each route that is driven.")]
    public decimal FixedCost { get; init; }

    [Description("The longest that a route may take, with its service times.")]
    public decimal? MaxDuration { get; init; }
}

public sealed record DeliveryCustomer : Place
{
    [Description("Used every day. Give this or demandByDay. A customer with no demand is not visited.")]
    public decimal? DailyDemand { get; init; }

    [Description("One entry for each day of the cycle.")]
    public IReadOnlyList<decimal>? DemandByDay { get; init; }

    [Description("Cost of keeping one unit here overnight. Default: the supplier's.")]
    public decimal? HoldingCost { get; init; }

    [Description("The most that can be here after a day's deliveries, before that day's use.")]
    public decimal? Capacity { get; init; }

    [Description("What a visit takes, whatever its quantity.")]
    public decimal ServiceTime { get; init; }
}
