using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("Vehicles deliver from depots to customers under time windows, and may reload and go out again.")]
public sealed record RoutingProblem : Problem
{
    public required Travel Travel { get; init; }

    public required IReadOnlyList<Depot> Depots { get; init; }

    public required IReadOnlyList<VehicleType> VehicleTypes { get; init; }

    public required IReadOnlyList<Customer> Customers { get; init; }

    [Description("A plan to start from. Its times are ignored, and whatever no longer fits is repaired.")]
    public RoutingPlan? InitialPlan { get; init; }
}

public sealed record Depot : Place
{
    [Description("[opens, closes]: bounds the start of loading, and the end of a route. Default: open from 0 on.")]
    public IReadOnlyList<decimal>? Window { get; init; }

    [Description("Time that each trip spends here before it leaves, beside its customers' loading times.")]
    public decimal DockingTime { get; init; }
}

public sealed record Customer : Place
{
    public decimal Demand { get; init; }

    public decimal ServiceTime { get; init; }

    [Description("[opens, closes]: bounds the start of service. Default: open from 0 on.")]
    public IReadOnlyList<decimal>? Window { get; init; }

    [Description("Loading of the trip that serves this customer begins no earlier.")]
    public decimal ReleaseTime { get; init; }

    [Description("Time that this customer's goods take to load at the depot.")]
    public decimal LoadingTime { get; init; }

    [Description("The vehicle types that may serve this customer. Default: all.")]
    public IReadOnlyList<string>? VehicleTypes { get; init; }

    [Description("Makes the customer optional, at this cost for leaving it out. Default: it must be served.")]
    public decimal? Penalty { get; init; }
}
