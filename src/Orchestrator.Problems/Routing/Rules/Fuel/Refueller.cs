using System.Runtime.InteropServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>
/// Chooses where a workday with given stops refuels, by labels over distance, fuel and time. No move has to know of
/// stations, since they are chosen anew whenever a tour changes.
/// </summary>
internal sealed class Refueller(Instance instance)
{
    private const int MostLabels = 24;

    private readonly List<Label> labels = [];

    // Where the labels of the stop that is being reached begin.
    private int fresh;

    /// <summary>Fills in the tanks of one workday's trips, and measures them.</summary>
    public void Plan(ReadOnlySpan<Trip> workday, Tour tour)
    {
        var (stations, roads) = (tour.Model.Stations!, tour.Roads);
        double direct = 0;
        foreach (var trip in workday)
        {
            trip.ClearTanks();
            for (var at = 0; at <= trip.Count; at++)
            {
                direct += roads.Distance(trip[at], trip[at + 1]);
            }
        }

        if (direct > stations.Range || roads.HasShortcuts)
        {
            Follow(Search(workday, tour, roads.HasShortcuts ? double.PositiveInfinity : direct), workday);
        }

        Gauge(workday, stations, roads);
        foreach (var trip in workday)
        {
            trip.Measure(tour.Vehicle);
        }
    }

    private static void Gauge(ReadOnlySpan<Trip> workday, StationMap stations, RoadMap roads)
    {
        double used = 0, needed = 0;
        foreach (var trip in workday)
        {
            for (var at = 0; at <= trip.Count; at++)
            {
                ref var tank = ref trip.Tanks[at];
                tank.Used = used;
                trip.FuelFaults += tank.Via is null ? 0 : stations.Fault(used + tank.Via.Outward);
                used = tank.Via?.Inward ?? (used + roads.Distance(trip[at], trip[at + 1]));
            }
        }

        workday[^1].FuelFaults += stations.Fault(used);
        for (var slot = workday.Length - 1; slot >= 0; slot--)
        {
            var trip = workday[slot];
            trip.Tanks[trip.Count + 1].Needed = needed;
            for (var at = trip.Count; at >= 0; at--)
            {
                trip.Tanks[at].Needed = needed = trip.Tanks[at].Via?.Outward ?? (needed + roads.Distance(trip[at], trip[at + 1]));
            }
        }
    }

    private static TimeSegment Docking(Trip trip) =>
        trip.Dock(trip.Tour!.Vehicle, trip.AddContents(new Segment(default, Goods: trip.Cargo.LaterGoods), trip.Day).Goods);

    /// <returns>The label at the workday's end that is least late, and then shortest.</returns>
    private int Search(ReadOnlySpan<Trip> workday, Tour tour, double toGo)
    {
        labels.Clear();
        labels.Add(new Label(0, 0, Docking(workday[0]), -1, null));
        fresh = 0;
        for (var slot = 0; slot < workday.Length; slot++)
        {
            var trip = workday[slot];
            for (var at = 0; at <= trip.Count; at++)
            {
                var visit = at < trip.Count ? tour.Model.Visits[trip.Day][trip[at + 1]].Time
                    : slot + 1 < workday.Length ? Docking(workday[slot + 1])
                    : TimeSegment.Return(instance, tour.Vehicle, trip.To);
                Extend(tour, trip[at], trip[at + 1], visit, toGo);
                toGo -= tour.Roads.Distance(trip[at], trip[at + 1]);
            }
        }

        var (best, least) = (-1, (double.PositiveInfinity, double.PositiveInfinity));
        for (var at = fresh; at < labels.Count; at++)
        {
            var rank = (Excess.Beyond(labels[at].Time.Overrun(tour.Vehicle)), labels[at].Distance);
            (best, least) = best < 0 || rank.CompareTo(least) < 0 ? (at, rank) : (best, least);
        }

        return best;
    }

    private void Extend(Tour tour, int from, int to, in TimeSegment visit, double toGo)
    {
        var (range, roads, first) = (tour.Model.Stations!.Range, tour.Roads, fresh);
        var (distance, duration, vias) = (roads.Distance(from, to), roads.Duration(from, to), tour.Model.Stations.Between(from, to));

        // Tanks that will last the rest of the day are all as good.
        var ample = tour.Vehicle.Range - (toGo - distance);
        var fullest = first;
        fresh = labels.Count;
        for (var at = first; at < fresh; at++)
        {
            var label = labels[at];
            fullest = label.Used < labels[fullest].Used ? at : fullest;
            if (label.Used + distance <= range && distance != roads.NoRoad)
            {
                Add(new Label(label.Distance + distance, double.MaxNative(label.Used + distance, ample), label.Time.Then(visit, duration), at, null));
            }

            for (var way = 0; way < vias.Length && label.Used + toGo > range; way++)
            {
                if (vias[way] is var via && label.Used + via.Outward <= range)
                {
                    Add(new Label(label.Distance + via.Leg.Distance, double.MaxNative(via.Inward, ample), label.Time.Then(visit, via.Leg.Duration), at, via));
                }
            }
        }

        if (labels.Count == fresh)
        {
            // The tank runs dry, and is filled as soon as can be.
            var (label, via) = (labels[fullest], vias.MinBy(via => via.Outward));
            labels.Add(new Label(
                label.Distance + (via?.Leg.Distance ?? distance),
                via?.Inward ?? (label.Used + distance),
                label.Time.Then(visit, via?.Leg.Duration ?? duration),
                fullest,
                via));
        }
    }

    private void Add(in Label label)
    {
        var rivals = CollectionsMarshal.AsSpan(labels)[fresh..];
        var isFullest = true;
        foreach (ref var rival in rivals)
        {
            if (rival.Beats(label))
            {
                return;
            }

            isFullest &= label.Used < rival.Used;
        }

        var kept = rivals.Length;
        for (var at = kept - 1; at >= 0; at--)
        {
            if (label.Beats(rivals[at]))
            {
                rivals[at] = rivals[--kept];
            }
        }

        CollectionsMarshal.SetCount(labels, fresh + kept);
        if (kept < MostLabels || isFullest)
        {
            labels.Add(label);
        }
    }

    private void Follow(int label, ReadOnlySpan<Trip> workday)
    {
        for (var slot = workday.Length - 1; slot >= 0; slot--)
        {
            for (var at = workday[slot].Count; at >= 0; at--, label = labels[label].Parent)
            {
                workday[slot].Tanks[at].Via = labels[label].Via;
            }
        }
    }

    private readonly record struct Label(double Distance, double Used, TimeSegment Time, int Parent, Via? Via)
    {
        public bool Beats(in Label other) =>
            Distance <= other.Distance && Used <= other.Used && Time.Duration <= other.Time.Duration && Time.TimeWarp <= other.Time.TimeWarp
            && Time.EarliestEnd <= other.Time.EarliestEnd;
    }
}
