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
    private readonly bool hasShortcuts = SearchModel.Of(solution.Instance).HasShortcuts;
    private Gap[] pickups = [];
    private Gap[] deliveries = [];

    // By position: the least detour of a delivery that comes later.
    private double[] leastLater = [];

    public void TryPositions(int origin, Trip trip, double floor)
    {
        var (tour, destination) = (trip.Tour!, instance.Ties.Partner[origin]);
        if (pickups.Length <= trip.Count)
        {
            (pickups, deliveries, leastLater) = (new Gap[2 * (trip.Count + 1)], new Gap[2 * (trip.Count + 1)], new double[2 * (trip.Count + 1)]);
        }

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

        var between = tour.Roads.Leg(origin, destination);
        for (var after = first; after <= Math.Min(last, lastDelivery); after++)
        {
            if (floor + pickups[after].Detour + pickups[after].Warp < best.Cutoff)
            {
                TryPickup(trip, new Detour(origin, after, tour.Roads.Through(trip[after], origin, trip[after + 1])), between, lastDelivery, floor);
            }
        }
    }

    /// <summary>Fills in what an end adds by itself at each position from one on. Returns the first and last that are under the cutoff.</summary>
    private (int First, int Last) Measure(int end, Trip trip, double floor, Gap[] gaps, int start)
    {
        var (tour, first, last) = (trip.Tour!, int.MaxValue, -1);
        var (visit, rate, room) = (tour.Model.Visits[trip.Day][end].Time, tour.Vehicle.DistanceCost, best.Cutoff - floor);
        var (loaded, oldWarp, weight) = (trip.Dock(tour.Vehicle, trip.Drive.Goods).EarliestEnd, trip.Totals.Excess.TimeWarp, best.Weights.TimeWarp);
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
                var warp = Appraiser.TimeWarp(runs[after].Head.Time, loaded, inward[previous], visit, onward[next], runs[^(after + 1)].Tail.Time);
                gap = gap with { Warp = weight * double.MaxNative(warp - oldWarp, 0) };
            }

            gap = hasShortcuts ? default : gap;
            var isOpen = gap.Detour + gap.Warp < room;
            (gaps[after], first, last) = isOpen ? (gap, Math.Min(first, after), after) : (new Gap(double.PositiveInfinity, 0), first, last);
        }

        return (first, last);
    }

    private void TryPickup(Trip trip, in Detour pickup, in Leg between, int lastDelivery, double floor)
    {
        var (tour, destination, own) = (trip.Tour!, instance.Ties.Partner[pickup.Customer], pickups[pickup.After]);
        var (visits, roads, vehicle) = (tour.Model.Visits[trip.Day], tour.Roads, tour.Vehicle);
        var head = Segment.Join(trip.Runs[pickup.After].Head, pickup.Way.Inward, visits[pickup.Customer]);
        var onward = roads.Leg(destination, trip[pickup.After + 1]);
        var adjacent = vehicle.DistanceCost * (pickup.Way.Inward.Distance + between.Distance + onward.Distance - trip.Stops[pickup.After].Leg.Distance);
        if (floor + adjacent + double.MaxNative(own.Warp, deliveries[pickup.After].Warp) < best.Cutoff && double.IsFinite(deliveries[pickup.After].Detour))
        {
            var first = pickup with { Way = pickup.Way with { Onward = between } };
            Try(new Draft(trip, first, new Detour(destination, pickup.After, new Passage(between, onward))), head);
        }

        // The head is the trip up to a position, with the pickup. It grows only as far as it is needed.
        var (reached, broken) = (pickup.After, own.Warp);
        for (var after = reached + 1; after <= lastDelivery && floor + own.Detour + broken + leastLater[after - 1] < best.Cutoff; after++)
        {
            if (floor + own.Detour + deliveries[after].Detour + double.MaxNative(broken, deliveries[after].Warp) < best.Cutoff)
            {
                for (; reached < after; reached++)
                {
                    head = Segment.Join(head, reached == pickup.After ? pickup.Way.Onward : trip.Stops[reached].Leg, visits[trip[reached + 1]]);
                }

                var excess = new Excess(
                    Math.Max(0, head.Load.Peak - vehicle.Capacity - trip.Totals.Excess.Load),
                    Math.Max(0, head.Time.TimeWarp - trip.Totals.Excess.TimeWarp));
                broken = hasShortcuts ? 0 : Math.Max(broken, excess.Penalty(best.Weights));
                Try(new Draft(trip, pickup, new Detour(destination, after, roads.Through(trip[after], destination, trip[after + 1]))), head);
            }
        }
    }

    private void Try(in Draft draft, in Segment head)
    {
        var (trip, tour, delivery) = (draft.Trip, draft.Trip.Tour!, draft.Second);
        var drive = delivery.Way.Join(head, tour.Model.Visits[trip.Day][delivery.Customer], trip.Runs[trip.Count - delivery.After].Tail);
        var added = appraiser.Added(draft, trip.With(tour.Vehicle, drive, draft), drive.Distance - trip.Drive.Distance);
        if (added < best.Least)
        {
            best.Consider(
                added,
                new Insertion(draft.First.Customer, tour.Vehicle, tour, trip, draft.First.After + 1) { StopsBetween = delivery.After - draft.First.After });
        }
    }

    /// <summary>The cost of the way through a further stop, and the penalty of the time that it makes the trip miss.</summary>
    private readonly record struct Gap(double Detour, double Warp);
}
