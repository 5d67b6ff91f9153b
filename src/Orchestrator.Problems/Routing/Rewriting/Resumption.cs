using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rewriting;

/// <summary>How a route that has begun may go on.</summary>
internal enum Outlook
{
    /// <summary>It makes no further stop.</summary>
    Ends,

    /// <summary>It may serve orders before it next comes to a depot.</summary>
    ContinuesTrip,

    /// <summary>It serves none before that.</summary>
    LoadsFirst,
}

/// <summary>
/// One outlook of a begun route, as a vehicle type with a depot and a first stop of its own. The depot opens only at the route's outset,
/// and the stop holds the vehicle where it is until it is free. The one leg between them uses up what the vehicle has used of its
/// tank, its battery or its time to drive, and leaves no time for a break.
/// </summary>
internal sealed class Resumption
{
    public Resumption(BegunRoute route, Outlook outlook, FreshIds ids)
    {
        (Route, Outlook) = (route, outlook);
        var remark = $"route {route.Index} of the progress";
        var (depot, stop) = (ids.For(route.Stops[0].Id, remark), ids.For(route.Stops[^1].Id, remark));
        Depot = ids.At(route.Places[^1], new Depot { Id = depot });
        Type = new VehicleType { Id = ids.For(route.Type.Id, remark), Count = 1, Depot = depot };
        Stop = ids.At(route.Places[^1], new Customer { Id = stop, VehicleTypes = [Type.Id] });
        if (outlook == Outlook.Ends)
        {
            End(route.EndsAsItIs ?? route.Outset);
        }
        else
        {
            GoOn();
        }
    }

    public BegunRoute Route { get; }

    public Outlook Outlook { get; }

    public VehicleType Type { get; private set; }

    public Depot Depot { get; private set; }

    public Customer Stop { get; private set; }

    /// <summary>From the depot to the stop.</summary>
    public (double Distance, double Duration) Leg { get; private set; }

    /// <summary>The fields of its type that the one leg cannot stand for together, or null.</summary>
    public string? Conflict { get; private set; }

    private static decimal[] Moment(double time) => [Amounts.Exact(time), Amounts.Exact(time)];

    private decimal FixedCost(double paidOnLeg) => Route.Type.FixedCost + (decimal)Math.Max(0, Route.Spent - paidOnLeg);

    private void End(double end)
    {
        var given = Route.Type;
        Depot = Depot with { Window = [Amounts.Exact(Route.Outset), Amounts.Exact(end)] };
        Stop = Stop with { Window = Moment(Route.Outset), ServiceTime = Amounts.Exact(end) - Amounts.Exact(Route.Outset) };
        Type = Type with
        {
            FixedCost = FixedCost(0),
            DistanceCost = given.DistanceCost,
            DurationCost = given.DurationCost,
            OvertimeAfter = given.OvertimeAfter,
            OvertimeCost = given.OvertimeCost,
            Travel = given.Travel,
            Traffic = [],
        };
    }

    private void GoOn()
    {
        var given = Route.Type;
        foreach (var name in LoadDimension.NamesIn(Route.Collected))
        {
            Stop = Stop.Collecting(name, Route.Collected.Sum(customer => LoadDimension.PickupOf(name, customer)));
        }

        TimeLeg();
        var tripsLeft = given.MaxTrips - Route.Loadings.Count() - (Route.IsBetweenTrips && Outlook == Outlook.ContinuesTrip ? 1 : 0);
        Type = given with
        {
            Id = Type.Id,
            Count = 1,
            Depot = Depot.Id,
            OtherDepots = null,
            EndsElsewhere = null,
            StartsEmpty = null,
            EndDepot = given.EndsAtLastStop == true ? null : given.EndDepot ?? Route.Stops[0].Id,
            Shift = given.Shift is [_, var closes] ? [0, closes] : null,
            FixedCost = FixedCost((Leg.Distance * (double)given.DistanceCost) + (Route.Energy * (double)(given.Drone?.EnergyCost ?? 0))),
            MaxStops = OneMoreThan(given.MaxStops - Route.Places.Count(place => place is Customer or ShipmentEnd)),
            MaxTrips = OneMoreThan(tripsLeft),
            MaxDistance = given.MaxDistance is { } most ? Math.Max(0, most - (decimal)Route.Distance) + (decimal)Leg.Distance : null,
            Breaks = Route.BreaksToCome,
        };
        if (given.MustDeliver == true)
        {
            // The trip under way need deliver nothing more, so the stop gets a load of its own, named after it.
            (Stop, Type) = (Stop.Delivering(Stop.Id, 1), Type with { Capacities = Amounts.With(Type.Capacities, Stop.Id, 1) });
        }
    }

    private static int? OneMoreThan(int? left) => left is { } count ? Math.Max(0, count) + 1 : null;

    private void TimeLeg()
    {
        var (given, traffic) = (Route.Type, Route.Workdays.Traffic);
        var departure = given.MaxRideTime is not null && Route.Dock >= 0 ? Route.DepartureAt(Route.Dock) : Route.Outset;
        var driven = given.DrivingRest is null ? 0 : Math.Min(Route.SinceRest, Route.Workdays.RestAfter);
        var duration = traffic?.Covered(departure, departure + driven) ?? driven;
        if (Route.Energy > 0)
        {
            // At full load the energy is used up soonest.
            Stop = Stop with { Demand = Math.Max(0, given.Capacity - Route.OnBoard.Sum(customer => customer.Demand)) };
            duration = Route.Energy / Route.Power(given.Capacity);
        }

        var arrival = traffic?.Arrival(departure, duration) ?? departure + duration;
        var fits = arrival <= Math.Min(Route.Free, departure + Instance.OrInfinity(given.MaxRideTime)) + Instance.TimeTolerance;
        Conflict = given.Drone is not null && given.DrivingRest is not null && duration > 0 ? "drone with drivingRest"
            : fits ? null
            : Route.Energy > 0 ? "drone, whose flights took less time than the travel gives them, or more than its maxRideTime"
            : "maxRideTime with drivingRest, where the driving since the last rest is longer than a ride or began on an earlier trip";
        Leg = (given.Range is null ? 0 : Route.SinceStation, duration);
        Depot = Depot with { Window = Moment(Route.Outset), DockingTime = Amounts.Exact(departure) - Amounts.Exact(Route.Outset) };
        Stop = Stop with { Window = Moment(arrival), ServiceTime = Math.Max(0, Amounts.Exact(Route.Free) - Amounts.Exact(arrival)) };
    }
}
