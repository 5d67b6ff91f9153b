using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>Finds where a customer adds least to a updated solution, in constant time a position (but for rare rules).</summary>
internal sealed class InsertionFinder
{
    // A larger solution has all its trips looked at only now and then.
    private const double AlwaysScanned = 100;
    private const int NearCount = 40;

    // Of those scans, this share also tries new trips for a customer that is far from every depot.
    private const double ThoroughChance = 0.25;

    // Trying the trips of these neighbours first gives a cutoff that rules out most others.
    private const int NearestCount = 6;

    // A trip for one customer alone is worth opening at up to so many times its driving.
    private const double MostLoneTripFactor = 2;

    private readonly Solution solution;
    private readonly FastRandom random;
    private readonly Instance instance;
    private readonly SearchModel model;
    private readonly RoadMap neighbours;
    private readonly bool hasShortcuts;
    private readonly BestInsertion best;
    private readonly Appraiser appraiser;
    private readonly NewTripFinder newTrips;
    private readonly ShipmentFinder? shipments;
    private readonly PinGuard? pins;

    public InsertionFinder(Solution solution, FastRandom random, PinGuard? pins)
    {
        (this.solution, this.random, instance, model, best) =
            (solution, random, solution.Instance, SearchModel.Of(solution.Instance), new BestInsertion(random, pins));
        (neighbours, hasShortcuts, appraiser, this.pins) = (RoadMap.Of(instance), model.HasShortcuts, new Appraiser(solution, best), pins);
        newTrips = new NewTripFinder(solution, random, best, appraiser);
        shipments = instance.Ties.HasShipments ? new ShipmentFinder(solution, best, appraiser) : null;
    }

    /// <summary>The cheapest place that adds less than the limit, if any. Each is overlooked with the given chance.</summary>
    /// <param name="room">Places that add more than this, any overrun aside, are of no use.</param>
    public Insertion Cheapest(int customer, in Excess weights, double limit, double room, double blinkChance)
    {
        best.Reset(weights, limit, room, blinkChance);
        var scansAll = blinkChance == 0 || random.Chance(AlwaysScanned / solution.Customers.Length);

        // Both directions of a street often cost the same, and the first to be tried wins.
        var ways = instance.Ways(customer);
        for (int left = ways.Length, at = left > 1 ? random.Next(left) : 0; left > 0; left--, at = at + 1 == ways.Length ? 0 : at + 1)
        {
            if (pins?.MayChoose(ways[at]) != false)
            {
                TryEverywhere(ways[at], scansAll);
            }
        }

        return best.Found;
    }

    /// <summary>The cheapest place in the tours that have been edited.</summary>
    public Insertion InEditedTours(int customer, in Excess weights, double limit)
    {
        best.Reset(weights, limit, limit, 0);
        foreach (var way in instance.Ways(customer))
        {
            foreach (var tour in solution.EditedTours)
            {
                TryTour(way, tour);
            }
        }

        return best.Found;
    }

    /// <summary>The cheapest new trip for the customer alone, on a vehicle drawn at random.</summary>
    public Insertion Alone(int customer, in Excess weights, double limit)
    {
        best.Reset(weights, limit, limit, 0);
        if ((instance.Ways(customer) is { Length: > 1 } ways ? random.Pick(ways) : customer) is var way && pins?.MayChoose(way) != false)
        {
            newTrips.Try(way, random.Pick(instance.Vehicles), solution.Tours, isThorough: true);
        }

        return best.Found;
    }

    /// <summary>The cheapest new trip for the customer alone, unless broken rules make it far dearer than the way there and back.</summary>
    public Insertion OnNewTrip(int customer, in Excess weights)
    {
        var limit = instance.Vehicles.Max(vehicle =>
            vehicle.FixedCost + (MostLoneTripFactor * vehicle.DistanceCost * neighbours.Through(vehicle.Home, customer, vehicle.End).Distance));
        return OnNewTrip(customer, weights, limit, solution.Tours);
    }

    /// <summary>The cheapest route for the customer alone.</summary>
    public Insertion OnIdleVehicle(int customer, in Excess weights) => OnNewTrip(customer, weights, double.PositiveInfinity, []);

    private Insertion OnNewTrip(int customer, in Excess weights, double limit, ReadOnlySpan<Tour> tours)
    {
        best.Reset(weights, limit, limit, 0);
        foreach (var vehicle in pins?.MayChoose(customer) == false ? [] : instance.Vehicles)
        {
            newTrips.Try(customer, vehicle, tours, isThorough: true);
        }

        return best.Found;
    }

    private void TryEverywhere(int customer, bool scansAll)
    {
        if (pins?.TourOf(customer) is { } tied)
        {
            TryTour(customer, tied);
            return;
        }

        var mark = solution.NewMark();
        TryNearTrips(customer, customer, scansAll ? NearestCount : NearCount, mark);
        if (shipments is not null && instance.Ties.Partner[customer] is >= 0 and var destination)
        {
            TryNearTrips(customer, destination, scansAll ? NearestCount : NearCount, mark);
        }

        if (scansAll || (!best.Found.Exists && double.IsInfinity(best.Cutoff)))
        {
            TryOtherTrips(customer, mark);
        }

        var isThorough = scansAll && (hasShortcuts || random.Chance(ThoroughChance));
        foreach (var vehicle in instance.Vehicles)
        {
            newTrips.Try(customer, vehicle, solution.Tours, isThorough);
        }
    }

    private void TryTour(int customer, Tour tour)
    {
        foreach (var trip in tour.Trips)
        {
            TryTrip(customer, trip);
        }

        newTrips.Try(customer, tour.Vehicle, [tour], isThorough: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryNearTrips(int customer, int centre, int count, long mark)
    {
        var around = neighbours.Around(centre);
        foreach (var neighbour in around.AsSpan(0, Math.Min(around.Length, count)))
        {
            if (solution.TripOf(neighbour) is { } trip && trip.Mark != mark)
            {
                trip.Mark = mark;
                TryTrip(customer, trip);
            }
        }
    }

    private void TryOtherTrips(int customer, long mark)
    {
        foreach (var tour in solution.Tours)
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

    /// <summary>The first filter: load and release can rule out a whole trip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryTrip(int customer, Trip trip)
    {
        var release = instance.Release[customer];
        if (instance.Days > 1 || trip.Count == 0)
        {
            if (!instance.IsDue(customer, trip.Day, trip.LoadDay))
            {
                return;
            }

            release = trip.Loads ? instance.ReleaseOn(customer, trip.Day) : 0;
        }

        var overload = best.Weights.Load * trip.OverloadWith(customer);
        var lateRelease = best.Weights.TimeWarp * double.MaxNative(release - trip.Drive.Time.Latest - trip.Totals.Excess.TimeWarp, 0);
        if ((overload + lateRelease < best.Cutoff || hasShortcuts) && trip.Tour!.Vehicle.MayServe[customer])
        {
            TryPositions(customer, trip, overload);
        }
    }

    /// <summary>The second filter: distance rules out nearly every position, and windows most of the rest.</summary>
    private void TryPositions(int customer, Trip trip, double overload)
    {
        var (tour, vehicle) = (trip.Tour!, trip.Tour!.Vehicle);
        var (first, last, floor) = appraiser.Screen(customer, trip, overload);
        var (overrunWeight, spare) = (hasShortcuts ? 0 : best.Weights.Overrun, tour.TimeToSpare - vehicle.Service[customer]);
        if ((floor >= best.Cutoff && !hasShortcuts) || (spare < 0 && floor - (double.MinNative(overrunWeight, best.Weights.TimeWarp) * spare) >= best.Least))
        {
            return;
        }

        if (shipments is not null && instance.Ties.IsOrigin(customer))
        {
            shipments.TryPositions(customer, trip, floor);
            return;
        }

        ref readonly var visit = ref tour.Model.Visits[trip.Day][customer];
        var loaded = new EarliestRun(trip.Dock(vehicle, ReleaseSegment.Join(trip.Drive.Goods, default, visit.Goods)).EarliestEnd);
        var (rate, warpWeight, oldWarp, cutoff) = (vehicle.DistanceCost, best.Weights.TimeWarp, trip.Totals.Excess.TimeWarp, best.Cutoff);
        var from = tour.Roads.DistancesFrom(customer);
        var into = tour.Roads.DistancesInto(customer);
        var onward = tour.Roads.DurationsFrom(customer);
        var inward = tour.Roads.DurationsInto(customer);
        var stops = trip.Stops.AsSpan(0, trip.Count + 2);
        var runs = trip.Runs[..(trip.Count + 1)];
        for (var after = 0; after < runs.Length; after++)
        {
            var (previous, next) = (stops[after].Node, stops[after + 1].Node);
            var detour = rate * (into[previous] + from[next] - stops[after].Leg.Distance);
            if (detour < cutoff - floor && after >= first && after <= last)
            {
                var warp = loaded.Then(runs[after].Head.Time).Then(visit.Time, inward[previous]).Then(runs[^(after + 1)].Tail.Time, onward[next]).TimeWarp;
                var late = double.MaxNative(warp - oldWarp, 0);
                var (least, over) = (detour + floor + (warpWeight * late), inward[previous] + onward[next] - stops[after].Leg.Duration - spare - late);
                if (least < cutoff && least + (overrunWeight * double.MaxNative(over, 0)) < best.Least)
                {
                    TryPosition(customer, trip, after);
                    cutoff = best.Cutoff;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void TryPosition(int customer, Trip trip, int after)
    {
        var tour = trip.Tour!;
        var way = tour.Roads.Through(trip[after], customer, trip[after + 1]);
        var added = Added(trip, new Detour(customer, after, way));
        if (tour.Model.Stations is { } stations && (added < best.Least || hasShortcuts))
        {
            way = stations.Through(trip[after], customer, trip[after + 1], way, trip.Tanks[after].Used, trip.Tanks[after + 1].Needed);
            added = Added(trip, new Detour(customer, after, way));
        }

        if (added < best.Least)
        {
            best.Consider(added, new Insertion(customer, tour.Vehicle, tour, trip, after + 1));
        }
    }

    private double Added(Trip trip, in Detour detour)
    {
        var (tour, draft) = (trip.Tour!, new Draft(trip, detour));
        var changed = trip.With(tour.Vehicle, trip.DriveWith(detour, tour.Model.Visits[trip.Day][detour.Customer]), draft);
        return appraiser.Added(draft, changed, detour.Way.Distance - trip.Stops[detour.After].Leg.Distance);
    }
}
