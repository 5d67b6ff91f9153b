using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("Choose the vehicles to own, and the trips that each drives on each day, so that every order is delivered on its day.")]
public sealed record WeeklyFleetProblem : Problem
{
    [Description("The number of days planned. They are numbered from 1, and each has the same clock.")]
    public required int Days { get; init; }

    public required Travel Travel { get; init; }

    public required IReadOnlyList<FleetDepot> Depots { get; init; }

    public required IReadOnlyList<FleetVehicleType> VehicleTypes { get; init; }

    public required IReadOnlyList<FleetCustomer> Customers { get; init; }

    [Description("The trips to drive, with each order on exactly one. Default: the routing search makes them.")]
    public IReadOnlyList<FleetTrip>? Trips { get; init; }

    [Description("How trips are combined into working days. Default: vehicleDays.")]
    public FleetMethod Method { get; init; }

    [Description("Whether trips may be changed where that saves cost. Default: only if no trips are given and the method is vehicleDays.")]
    public bool? ReshapeTrips { get; init; }
}

public enum FleetMethod
{
    /// <summary>Search, then branch and price over whole working days. Exact.</summary>
    VehicleDays,

    /// <summary>Each trip, by earliest start, goes to the first vehicle that has time for it.</summary>
    Greedy,

    /// <summary>The greedy method over other orders of the days, with local search.</summary>
    NeighbourhoodSearch,

    /// <summary>A mixed-integer model with variables for each vehicle. Exact for its trips.</summary>
    CompactModel,
}

public sealed record FleetDepot : Place
{
    [Description("[opens, closes]: on each day, vehicles leave and return within it. Default: open from 0 on.")]
    public IReadOnlyList<decimal>? Window { get; init; }

    [Description("Time spent here between two trips of a vehicle. A day's first trip is loaded beforehand.")]
    public decimal LoadingTime { get; init; }
}

[Description("Identical vehicles of one depot.")]
public sealed record FleetVehicleType
{
    public required string Id { get; init; }

    [Description("Where each trip starts and ends.")]
    public required string Depot { get; init; }

    [Description("The most that may be owned. Default: unlimited.")]
    public int? Count { get; init; }

    [Description("The most that one trip carries.")]
    public required decimal Capacity { get; init; }

    [Description("Cost of each vehicle that is used at all, for all the days together.")]
    public decimal OwnershipCost { get; init; }

    [Description("Cost of each day on which a vehicle is used.")]
    public decimal DayCost { get; init; }

    [Description("Cost of each unit driven. Default: 0.")]
    public decimal DistanceCost { get; init; }

    [Description("The longest working day, from the first departure to the last return. Default: no limit.")]
    public decimal? MaxDuration { get; init; }
}

public sealed record FleetCustomer : Place
{
    [Description("At most one a day.")]
    public required IReadOnlyList<FleetOrder> Orders { get; init; }

    public decimal ServiceTime { get; init; }

    [Description("[opens, closes]: bounds the start of service. Default: open from 0 on.")]
    public IReadOnlyList<decimal>? Window { get; init; }

    [Description("The vehicle types that may serve this customer. Default: all.")]
    public IReadOnlyList<string>? VehicleTypes { get; init; }
}

[Description("A delivery, made whole in one visit on its day.")]
public sealed record FleetOrder
{
    public required int Day { get; init; }

    public decimal Demand { get; init; }

    [Description("Default: the customer's.")]
    public decimal? ServiceTime { get; init; }

    [Description("Default: the customer's.")]
    public IReadOnlyList<decimal>? Window { get; init; }
}

[Description("From a depot through customers and back. Its vehicle and its times are left to the planner.")]
public sealed record FleetTrip
{
    public required int Day { get; init; }

    public required string Depot { get; init; }

    [Description("In driving order.")]
    public required IReadOnlyList<string> Customers { get; init; }
}
