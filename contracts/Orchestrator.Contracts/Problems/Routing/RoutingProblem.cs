using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("Vehicles deliver from depots to customers under time windows, and may reload and go out again.")]
public sealed record RoutingProblem : Problem
{
    // Told apart from every other empty list by reference.
    private static readonly IReadOnlyList<Customer> NotStated = new List<Customer>().AsReadOnly();

    public required Travel Travel { get; init; }

    public required IReadOnlyList<Depot> Depots { get; init; }

    public required IReadOnlyList<VehicleType> VehicleTypes { get; init; }

    [Description("May be left out if there are shipments.")]
    public IReadOnlyList<Customer> Customers { get; init; } = NotStated;

    [Description("Where vehicles with a range may refuel, as often as they need.")]
    public IReadOnlyList<Station>? Stations { get; init; }

    [Description("Days to plan. Every window and shift holds on each day, and vehicles spend each night at home. Default: 1.")]
    public int? Days { get; init; }

    [Description("The unit of all times. It gives a day its length, so that one vehicle's workdays cannot overlap. Default: unknown.")]
    public TimeUnit? TimeUnit { get; init; }

    [Description("The moment that time 0 stands for. With it, the plan has dates. Default: the midnight before the request's first date, if it has any.")]
    public DateTimeOffset? TimeOrigin { get; init; }

    [Description("An IANA name, such as Europe/Berlin, by whose clock the plan's dates are written. Default: as the request's own offsets show.")]
    public string? TimeZone { get; init; }

    [Description("The most routes of all types together. Default: no limit beyond each type's count.")]
    public int? MaxVehicles { get; init; }

    [Description("Simpler ways to plan, which are solved as well so that the result can report the saving over each.")]
    public IReadOnlyList<RoutingBaseline>? CompareWith { get; init; }

    [Description("A plan to start from. Its times are ignored, and whatever no longer fits is repaired.")]
    public RoutingPlan? InitialPlan { get; init; }

    public IReadOnlyList<Shipment>? Shipments { get; init; }

    public IReadOnlyList<RoutePin>? Pins { get; init; }

    [Description("Plans the rest of a day that has begun.")]
    public DayProgress? Progress { get; init; }

    [Description("Whether a plan with fewer routes is better, whatever it costs. Default: false.")]
    public bool? FewestVehiclesFirst { get; init; }

    [Description("Cost of each unit of time of the plan's longest workday. It evens out the work.")]
    public decimal? LongestWorkdayCost { get; init; }

    [Description("The times of day in which driving is slower. They may not overlap.")]
    public IReadOnlyList<TrafficPeriod>? Traffic { get; init; }

    /// <summary>Whether customers were given at all, if only as an empty list.</summary>
    public bool StatesCustomers() => !ReferenceEquals(Customers, NotStated);
}

public enum TimeUnit
{
    Seconds,
    Minutes,
    Hours,
}

public enum RoutingBaseline
{
    /// <summary>No cargo is kept overnight, so each day stands alone.</summary>
    SeparateDays,

    /// <summary>Each vehicle type without the others.</summary>
    OneVehicleType,
}

public sealed record Depot : Place
{
    [Description("[opens, closes]: bounds the start of loading, and the end of a route. Default: open from 0 on.")]
    public IReadOnlyList<decimal>? Window { get; init; }

    [Description("Time that each trip spends here before it leaves, beside its customers' loading times.")]
    public decimal DockingTime { get; init; }

    [Description("What the trips that load here may use up in a day, each its vehicle type's depotUse. Default: no limit.")]
    public int? Capacity { get; init; }
}

public sealed record Station : Place
{
    [Description("Time that filling the tank takes.")]
    public decimal RefuelTime { get; init; }
}
