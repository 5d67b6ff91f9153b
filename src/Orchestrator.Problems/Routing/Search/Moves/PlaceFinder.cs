using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Drafts;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>Finds where a customer adds least to a settled draft, in constant time a position (but for drones).</summary>
internal sealed class PlaceFinder(Draft draft, Dice dice)
{
    // A larger draft has all its trips looked at only now and then.
    private const double AlwaysScanned = 100;
    private const int NearCount = 40;

    private readonly Instance instance = draft.Instance;
    private readonly RoadMap roads = RoadMap.Of(draft.Instance);
    private Excess prices;
    private double blinks;
    private double least;

    // What a place must stay under, before overlaps between trips, to be looked at closely.
    private double bar;
    private Placement best;

    /// <summary>The cheapest place that adds less than the limit, if any. Each is overlooked with the given chance.</summary>
    /// <param name="room">Places that add more than this, overlaps between trips aside, are of no use.</param>
    public Placement Cheapest(int customer, in Excess rulePrices, double limit, double room, double blinkChance)
    {
        (prices, least, bar, best, blinks) = (rulePrices, limit, Math.Min(limit, room), default, blinkChance);
        var mark = draft.NewMark();
        var around = roads.Around(customer);
        var scansAll = blinkChance == 0 || dice.Chance(AlwaysScanned / draft.Customers.Length);
        foreach (var neighbour in around.AsSpan(0, Math.Min(around.Length, scansAll ? 6 : NearCount)))
        {
            if (draft.TripOf(neighbour) is { } trip && trip.Mark != mark)
            {
                trip.Mark = mark;
                TryTrip(customer, trip);
            }
        }

        if (scansAll || (!best.Exists && double.IsInfinity(bar)))
        {
            TryOtherTrips(customer, mark);
        }

        TryNewTrips(customer);
        return best;
    }

    /// <summary>The cheapest new trip for the customer alone, on a type drawn by lot.</summary>
    public Placement Alone(int customer, in Excess rulePrices, double limit)
    {
        (prices, least, bar, best, blinks) = (rulePrices, limit, limit, default, 0);
        TryNewTrips(customer, instance.Vehicles[dice.Below(instance.Vehicles.Length)]);
        return best;
    }

    private void TryOtherTrips(int customer, long mark)
    {
        foreach (var tour in draft.Tours)
        {
            foreach (var trip in CollectionsMarshal.AsSpan(tour.Trips))
            {
                if (trip.Mark != mark)
                {
                    TryTrip(customer, trip);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryTrip(int customer, Trip trip)
    {
        ref readonly var totals = ref trip.Totals;
        var overload = prices.Load * (double.MaxNative(instance.Demand[customer] - totals.SpareCapacity, 0) - totals.Excess.Load);
        var lateRelease = prices.Time * double.MaxNative(instance.Release[customer] - totals.LatestDeparture - totals.Excess.Time, 0);
        if (overload + lateRelease < bar || roads.HasShortcuts)
        {
            TryPositions(customer, trip, overload);
        }
    }

    private void TryPositions(int customer, Trip trip, double overload)
    {
        var tour = trip.Tour!;
        var vehicle = tour.Vehicle;
        if (!vehicle.MayServe[customer])
        {
            return;
        }

        // What is added at the least, beside distance and lateness. Only a shortcut can mend what is broken.
        ref readonly var totals = ref trip.Totals;
        var floor = roads.HasShortcuts ? overload - (tour.Excess with { Load = 0 }).At(prices) - (totals.Energy * (vehicle.Battery?.EnergyCost ?? 0)) : overload;
        var dock = Trip.Dock(instance, trip.From, double.MaxNative(totals.Release, instance.Release[customer]), totals.Loading + instance.Loading[customer]);
        var (loaded, rate, latePrice, wasLate) = (dock.Earliest + dock.Duration, vehicle.DistanceCost, prices.Time, totals.Excess.Time);
        var (opens, closes, service) = (instance.Opens[customer], instance.Closes[customer], instance.Service[customer]);
        var from = roads.DistancesFrom(customer);
        var into = roads.DistancesInto(customer);
        var onward = roads.DurationsFrom(customer);
        var inward = roads.DurationsInto(customer);
        var stops = trip.Stops.AsSpan(0, trip.Count + 2);
        for (var at = 1; at < stops.Length; at++)
        {
            // Distance and windows rule out nearly every position, and one test for both is one that the processor predicts.
            ref var previous = ref stops[at - 1];
            ref var next = ref stops[at];
            var detour = rate * (into[previous.Node] + from[next.Node] - previous.Leg);
            var arrival = double.MaxNative(loaded, previous.Head.Earliest) + previous.Head.Elapsed + inward[previous.Node];
            var late = double.MaxNative(arrival - closes, double.MaxNative(arrival, opens) + service + onward[next.Node] - next.Tail.Latest);
            if (detour + floor + (latePrice * double.MaxNative(late - wasLate, 0)) < bar)
            {
                TryPosition(customer, trip, at - 1, dock, detour + overload);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void TryPosition(int customer, Trip trip, int after, in Timing dock, double added)
    {
        ref readonly var totals = ref trip.Totals;
        ref var previous = ref trip.Stops[after];
        ref var next = ref trip.Stops[after + 1];
        var (inward, onward) = (roads.DurationsInto(customer)[previous.Node], roads.DurationsFrom(customer)[next.Node]);
        var visit = Trip.Visit(instance, customer);
        var tour = trip.Tour!;
        var vehicle = tour.Vehicle;
        var drive = previous.Head.Then(visit, inward).Then(next.Tail, onward);
        var whole = dock.Then(drive);
        var late = whole.Lateness + Trip.Override(vehicle, drive, after == trip.Count ? visit.Duration + onward : totals.Homeward)
            + double.MaxNative(double.MaxNative(totals.Release, instance.Release[customer]) - dock.Latest, 0);
        added += prices.Time * (Beyond(late) - totals.Excess.Time);
        var shift = tour.Trips.Count == 1 ? whole.Forgiven : tour.Before(trip.Slot).Then(whole.Forgiven).Then(tour.From(trip.Slot + 1));
        added += prices.Shift * (Beyond(tour.Overrun(shift)) - tour.Excess.Shift);
        if (roads.HasShortcuts)
        {
            added += prices.Roads * (Missing(previous.Node, customer) + Missing(customer, next.Node) - Missing(previous.Node, next.Node));
        }

        if (vehicle.Battery is { } battery)
        {
            added += EnergyPrice(battery, trip.EnergyWith(battery, after, customer)) - EnergyPrice(battery, totals.Energy);
        }

        Consider(added, new Placement(vehicle, tour, trip, after + 1, 0));
    }

    private void TryNewTrips(int customer)
    {
        foreach (var vehicle in instance.Vehicles)
        {
            TryNewTrips(customer, vehicle);
        }
    }

    private void TryNewTrips(int customer, Vehicle vehicle)
    {
        if (!vehicle.MayServe[customer])
        {
            return;
        }

        foreach (var depot in vehicle.ReloadAt)
        {
            if (RoundTrip(customer, vehicle, depot, out var timing) is var added && added < bar)
            {
                TrySlots(vehicle, depot, timing, added);
            }
        }

        if (draft.HasIdle(vehicle) && vehicle.FixedCost + RoundTrip(customer, vehicle, vehicle.Home, out var alone) is var opened && opened < bar)
        {
            Consider(opened + (prices.Shift * Beyond(alone.Elapsed - vehicle.MaxDuration)), new Placement(vehicle, null, null, 0, vehicle.Home));
        }
    }

    // Exact where the vehicle is at that depot anyway, and an estimate otherwise; settling measures the truth.
    private void TrySlots(Vehicle vehicle, int depot, in Timing timing, double added)
    {
        var tours = draft.Tours;
        for (int left = tours.Length, at = dice.Below(tours.Length); left > 0 && added < least; left--, at = at + 1 == tours.Length ? 0 : at + 1)
        {
            var tour = tours[at];
            for (var slot = 0; slot <= tour.Trips.Count && tour.IsUsed && tour.Vehicle.Index == vehicle.Index; slot++)
            {
                var overrun = tour.OverrunWith(slot, timing);
                var there = slot == tour.Trips.Count ? vehicle.Home : tour.Trips[slot].From;
                var aside = there == depot ? 0 : vehicle.DistanceCost * roads.Distance(there, depot);
                Consider(added + aside + (prices.Shift * (Beyond(overrun) - tour.Excess.Shift)), new Placement(vehicle, tour, null, slot, depot));
            }
        }
    }

    private double RoundTrip(int customer, Vehicle vehicle, int depot, out Timing timing)
    {
        var added = vehicle.DistanceCost * (roads.DistancesInto(customer)[depot] + roads.Distance(customer, depot));
        if (added >= bar)
        {
            timing = default;
            return added;
        }

        var (outward, back) = (roads.Duration(depot, customer), roads.Duration(customer, depot));
        var dock = Trip.Dock(instance, depot, instance.Release[customer], instance.Loading[customer]);
        var whole = dock.Then(Trip.Visit(instance, customer), outward).Then(Timing.Free with { Latest = dock.Latest }, back);
        var late = whole.Lateness + Math.Max(0, outward - vehicle.MaxRideTime) + Math.Max(0, instance.Release[customer] - dock.Latest);
        var demand = instance.Demand[customer];
        timing = whole.Forgiven;
        added += new Excess(Math.Max(0, demand - vehicle.Capacity), Beyond(late), 0, 0, Missing(depot, customer) + Missing(customer, depot)).At(prices);
        return vehicle.Battery is { } battery ? added + EnergyPrice(battery, (battery.Power(demand) * outward) + (battery.Power(0) * back)) : added;
    }

    private static double Beyond(double overrun) => overrun > Instance.TimeTolerance ? overrun : 0;

    private int Missing(int from, int to) => roads.Distance(from, to) == roads.NoRoad ? 1 : 0;

    private double EnergyPrice(Battery battery, double energy) => (energy * battery.EnergyCost) + (prices.Energy * Math.Max(0, energy - battery.Capacity));

    private void Consider(double added, in Placement place)
    {
        if (added < least && !dice.Chance(blinks))
        {
            (least, bar, best) = (added, Math.Min(bar, added), place);
        }
    }
}

/// <summary>A position in a trip; or, with no trip, a slot for a new one from a depot; or, with no tour either, an idle vehicle.</summary>
internal readonly record struct Placement(Vehicle? Vehicle, Tour? Tour, Trip? Trip, int Position, int Depot)
{
    public bool Exists => Vehicle is not null;
}
