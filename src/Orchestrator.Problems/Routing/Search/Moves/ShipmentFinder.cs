using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>
/// Offers a shipment each pair of positions in a trip. Without shortcuts, the pair adds at least the detours of its ends and the larger
/// of their time warps, which rules out nearly all.
/// </summary>
internal sealed class ShipmentFinder(Solution solution, BestInsertion best, Appraiser appraiser)
{
    private readonly Instance instance = solution.Instance;
    private readonly bool triesEverything = SearchModel.Of(solution.Instance).TriesEverything;
    private Gap[] pickups = [];
    private Gap[] deliveries = [];

    // By position: the least detour of a delivery that comes later.
    private double[] leastLater = [];

    private EarliestRun loaded;

    public void TryPositions(int origin, Trip trip, double floor)
    {
        var (tour, destination) = (trip.Tour!, instance.Ties.Partner[origin]);
        if (pickups.Length <= trip.Count)
        {
            (pickups, deliveries, leastLater) = (new Gap[2 * (trip.Count + 1)], new Gap[2 * (trip.Count + 1)], new double[2 * (trip.Count + 1)]);
        }

        loaded = new EarliestRun(trip.Dock(tour.Vehicle, trip.Drive.Goods).EarliestEnd);
        var (first, last) = Measure(origin, trip, floor, pickups, 0);
        if (first > last)
        {
            return;
        }

        var (_, lastDelivery) = Measure(destination, trip, floor, deliveries, first);
        var least = double.PositiveInfinity;
        for (var after = lastDelivery; after >= first; after--)
        {
            (leastLater[after], least) = (least, double.MinNative(least, deliveries[after].Detour));
        }

        for (var after = first; after <= Math.Min(last, lastDelivery); after++)
        {
            if (floor + pickups[after].Detour + pickups[after].Warp < best.Cutoff)
            {
                TryPickup(trip, new Detour(origin, after, tour.Roads.Through(trip[after], origin, trip[after + 1])), lastDelivery, floor);
            }
        }
    }

    /// <summary>Fills in what an end adds by itself at each position from one on. Returns the first and last that are under the cutoff.</summary>
    private (int First, int Last) Measure(int end, Trip trip, double floor, Gap[] gaps, int start)
    {
        var (tour, first, last) = (trip.Tour!, int.MaxValue, -1);
        var (visit, rate, room) = (tour.Model.Visits[trip.Day][end].Time, tour.Vehicle.DistanceCost, best.Cutoff - floor);
        var (oldWarp, weight) = (trip.Totals.Excess.TimeWarp, best.Weights.TimeWarp);
        var from = tour.Roads.DistancesFrom(end);
        var into = tour.Roads.DistancesInto(end);
        var onward = tour.Roads.DurationsFrom(end);
        var inward = tour.Roads.DurationsInto(end);
        var stops = trip.Stops.AsSpan(0, trip.Count + 2);
        var runs = trip.Runs[..(trip.Count + 1)];
        for (var after = start; after < runs.Length; after++)
        {
            var (previous, next) = (stops[after].Node, stops[after + 1].Node);
            var gap = new Gap(rate * (into[previous] + from[next] - stops[after].Leg.Distance), 0);
            if (gap.Detour < room)
            {
                var warp = loaded.Then(runs[after].Head.Time).Then(visit, inward[previous]).Then(runs[^(after + 1)].Tail.Time, onward[next]).TimeWarp;
                gap = gap with { Warp = weight * double.MaxNative(warp - oldWarp, 0) };
            }

            gap = triesEverything ? default : gap;
            var isOpen = gap.Detour + gap.Warp < room;
            (gaps[after], first, last) = isOpen ? (gap, Math.Min(first, after), after) : (new Gap(double.PositiveInfinity, 0), first, last);
        }

        return (first, last);
    }

    /// <summary>Walks the clock on from a pickup, and joins segments only for the deliveries that it leaves a chance.</summary>
    private void TryPickup(Trip trip, in Detour pickup, int lastDelivery, double floor)
    {
        var (tour, destination, own) = (trip.Tour!, instance.Ties.Partner[pickup.Customer], pickups[pickup.After]);
        var (visits, roads, oldWarp) = (tour.Model.Visits[trip.Day], tour.Roads, trip.Totals.Excess.TimeWarp);
        var (delivery, rideLeft) = (visits[destination].Time, instance.Timing.MaxRide[destination]);
        var clock = loaded.Then(trip.Runs[pickup.After].Head.Time).Then(visits[pickup.Customer].Time, pickup.Way.Inward.Duration);
        var (head, reached, weight) = (default(Segment), -1, triesEverything ? 0 : best.Weights.TimeWarp);
        for (var after = pickup.After; after <= lastDelivery; after++)
        {
            var isAdjacent = after == pickup.After;
            if (!isAdjacent)
            {
                var leg = (after == pickup.After + 1 ? pickup.Way.Onward : trip.Stops[after - 1].Leg).Duration;
                (clock, rideLeft) = (clock.Then(visits[trip[after]].Time, leg), rideLeft - leg - visits[trip[after]].Time.Duration);
                var warp = double.MaxNative(own.Warp, weight * (clock.Then(delivery).TimeWarp - oldWarp));
                if (floor + own.Detour + warp + leastLater[after - 1] + (rideLeft < 0 ? -rideLeft * best.Weights.Overrun : 0) >= best.Cutoff)
                {
                    return;
                }
            }

            if (floor + (isAdjacent ? 0 : own.Detour) + deliveries[after].Detour + double.MaxNative(own.Warp, deliveries[after].Warp) >= best.Cutoff)
            {
                continue;
            }

            var way = roads.Through(isAdjacent ? pickup.Customer : trip[after], destination, trip[after + 1]);
            var detour = isAdjacent && !triesEverything
                ? tour.Vehicle.DistanceCost * (pickup.Way.Inward.Distance + way.Distance - trip.Stops[after].Leg.Distance)
                : own.Detour + deliveries[after].Detour;
            var tail = trip.Runs[trip.Count - after].Tail.Time;
            var late = weight * (clock.Then(delivery, way.Inward.Duration).Then(tail, way.Onward.Duration).TimeWarp - oldWarp);
            if (floor + detour + double.MaxNative(own.Warp, late) < best.Cutoff)
            {
                (head, reached) = reached >= 0 ? (head, reached)
                    : (Segment.Join(trip.Runs[pickup.After].Head, pickup.Way.Inward, visits[pickup.Customer]), pickup.After);
                for (; reached < after; reached++)
                {
                    head = Segment.Join(head, reached == pickup.After ? pickup.Way.Onward : trip.Stops[reached].Leg, visits[trip[reached + 1]]);
                }

                Try(new Draft(trip, isAdjacent ? pickup with { Way = pickup.Way with { Onward = way.Inward } } : pickup, new(destination, after, way)), head);
            }
        }
    }

    /// <param name="head">The draft up to its delivery.</param>
    private void Try(in Draft draft, in Segment head)
    {
        var (trip, tour, pickup, delivery) = (draft.Trip, draft.Trip.Tour!, draft.First, draft.Second);
        var drive = delivery.Way.Join(head, tour.Model.Visits[trip.Day][delivery.Customer], trip.Runs[trip.Count - delivery.After].Tail);
        var added = appraiser.Added(draft, trip.With(tour.Vehicle, drive, draft), drive.Distance - trip.Drive.Distance);
        if (added < best.Least)
        {
            best.Consider(added, new Insertion(pickup.Customer, tour.Vehicle, tour, trip, pickup.After + 1) { StopsBetween = delivery.After - pickup.After });
        }
    }

    /// <summary>The cost of the way through a further stop, and the penalty of the time that it makes the trip miss.</summary>
    private readonly record struct Gap(double Detour, double Warp);
}
