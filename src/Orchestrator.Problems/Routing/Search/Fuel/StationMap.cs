using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search.Fuel;

/// <summary>The ways by which a type with a range can drive from one stop to the next and refuel in between. Threads share it.</summary>
internal sealed class StationMap(Instance instance, Vehicle vehicle)
{
    // A row of stations begins and ends at one of this many that are nearest to the stops. A short leg seldom needs one.
    private const int NearCount = 10;
    private const int NearCountOnShortLegs = 3;
    private const int MostRemembered = 1 << 18;

    private readonly int[] stations = vehicle.Stations;
    private readonly LegTable legs = vehicle.Legs;
    private readonly Known?[] known = new Known[Math.Min(MostRemembered, instance.NodeCount * instance.NodeCount)];
    private readonly Row[] alone = Array.ConvertAll(vehicle.Stations, station => new Row([station], 0, 0, instance.Service[station]));
    private readonly Row?[]?[] rows = new Row[vehicle.Stations.Length][];
    private readonly int[]?[] nearAfter = new int[instance.NodeCount][];
    private readonly int[]?[] nearBefore = new int[instance.NodeCount][];

    /// <summary>With the tolerance included.</summary>
    public double Range { get; } = vehicle.Range + Instance.TimeTolerance;

    /// <summary>How much of a missing road it counts as to drive this far on one tank.</summary>
    public double Fault(double driven) => driven > Range ? 1.2 - (Range / driven) : 0;

    /// <summary>The ways that no other beats in every respect, shortest first.</summary>
    public Via[] Between(int from, int to)
    {
        var leg = (from * instance.NodeCount) + to;
        ref var slot = ref known[leg % known.Length];
        return (slot is { } entry && entry.Leg == leg ? entry : slot = new Known(leg, Find(from, to))).Vias;
    }

    /// <summary>The shortest way through a customer that leaves the workday's other refuelling as it is.</summary>
    /// <param name="direct">The way with no station.</param>
    /// <param name="used">Of the tank, on leaving <paramref name="from"/>.</param>
    /// <param name="needed">From <paramref name="to"/> until the tank is next filled.</param>
    public Passage Through(int from, int customer, int to, in Passage direct, double used, double needed)
    {
        var (inward, onward) = (legs.Distance(from, customer), legs.Distance(customer, to));
        if (used + inward + onward + needed <= Range)
        {
            return direct;
        }

        var best = direct with { Distance = double.PositiveInfinity };
        var leaving = Between(customer, to);
        Leave(inward, direct.Inward, used + inward);
        foreach (var via in Between(from, customer))
        {
            if (used + via.Outward <= Range)
            {
                Leave(via.Distance, via.Duration, via.Inward);
            }
        }

        // Stations elsewhere on the route may yet do, at about the cost of the way to the nearest.
        return double.IsFinite(best.Distance) ? best : direct with
        {
            Distance = direct.Distance + (Near(customer, after: true) is [var nearest, ..] ? legs.Distance(customer, stations[nearest]) : 0),
            Faults = direct.Faults + Fault(used + direct.Distance + needed),
        };

        void Leave(double distance, double duration, double driven)
        {
            if (driven + onward + needed <= Range && distance + onward < best.Distance)
            {
                best = new Passage(distance + onward, duration, legs.Duration(customer, to), 0);
            }

            for (var at = 0; at < leaving.Length && distance + leaving[at].Distance < best.Distance; at++)
            {
                if (driven + leaving[at].Outward <= Range && leaving[at].Inward + needed <= Range)
                {
                    best = new Passage(distance + leaving[at].Distance, duration, leaving[at].Duration, 0);
                }
            }
        }
    }

    private Via[] Find(int from, int to)
    {
        List<Via> found = [];
        foreach (var station in Near(from, after: true))
        {
            Add(found, from, alone[station], to);
        }

        var count = legs.Distance(from, to) < Range ? NearCountOnShortLegs : NearCount;
        foreach (var first in Nearest(from, after: true, count))
        {
            var onward = rows[first] ??= RowsFrom(first);
            foreach (var last in Nearest(to, after: false, count))
            {
                if (last != first && onward[last] is { } row)
                {
                    Add(found, from, row, to);
                }
            }
        }

        found.Sort(static (one, other) => one.Distance.CompareTo(other.Distance));
        return [.. found];
    }

    private void Add(List<Via> found, int from, Row row, int to)
    {
        var (outward, inward) = (legs.Distance(from, row.Stations[0]), legs.Distance(row.Stations[^1], to));
        if (inward > Range)
        {
            return;
        }

        var driving = legs.Duration(from, row.Stations[0]) + row.Driving + legs.Duration(row.Stations[^1], to);
        var (distance, duration) = (outward + row.Distance + inward, driving + row.Refuelling);
        for (var at = found.Count - 1; at >= 0; at--)
        {
            var other = found[at];
            if (other.Outward <= outward && other.Inward <= inward && other.Distance <= distance && other.Duration <= duration)
            {
                return;
            }

            if (outward <= other.Outward && inward <= other.Inward && distance <= other.Distance && duration <= other.Duration)
            {
                found.RemoveAt(at);
            }
        }

        found.Add(new Via(row.Stations, outward, inward, distance, driving, duration));
    }

    private ReadOnlySpan<int> Nearest(int node, bool after, int count) => Near(node, after) is var near && near.Length > count ? near.AsSpan(0, count) : near;

    /// <summary>The positions of the stations within range, nearest first.</summary>
    private int[] Near(int node, bool after) => (after ? nearAfter : nearBefore)[node] ??= FindNear(node, after);

    private int[] FindNear(int node, bool after) =>
    [
        .. stations.Select((station, at) => (At: at, Way: after ? legs.Distance(node, station) : legs.Distance(station, node)))
            .Where(station => station.Way <= Range).OrderBy(station => station.Way).Select(station => station.At),
    ];

    /// <summary>The shortest row to each station, by Dijkstra's method.</summary>
    private Row?[] RowsFrom(int first)
    {
        var found = new Row?[stations.Length];
        var waiting = new PriorityQueue<int, double>([(first, 0)]);
        found[first] = alone[first];
        while (waiting.TryDequeue(out var at, out var distance))
        {
            var row = found[at]!;
            for (var next = 0; next < stations.Length && distance == row.Distance; next++)
            {
                var (from, to) = (stations[at], stations[next]);
                if (legs.Distance(from, to) is var leg && leg <= Range && !(found[next]?.Distance <= distance + leg))
                {
                    found[next] = new Row([.. row.Stations, to], distance + leg, row.Driving + legs.Duration(from, to), row.Refuelling + instance.Service[to]);
                    waiting.Enqueue(next, distance + leg);
                }
            }
        }

        return found;
    }

    private sealed record Known(int Leg, Via[] Vias);

    private sealed record Row(int[] Stations, double Distance, double Driving, double Refuelling);
}
