using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Fuel;

namespace Orchestrator.Problems.Routing.Search.Drafts;

/// <summary>The legs as the search reads them: all finite, by row in both directions, and with each customer's neighbours.</summary>
internal sealed class RoadMap
{
    private const int NeighbourCount = 100;
    private const int TriangleSamples = 20_000;

    // Keyed by the matrix, which variants of an instance share.
    private static readonly ConditionalWeakTable<double[], RoadMap> Built = [];

    private readonly int nodes;
    private readonly double[] distances;
    private readonly double[] durations;
    private readonly double[] distancesInto;
    private readonly double[] durationsInto;
    private readonly int[]?[] neighbours;

    private RoadMap(Instance instance, LegTable legs)
    {
        nodes = instance.NodeCount;
        neighbours = new int[instance.CustomerCount][];
        (distances, durations) = (distancesInto, durationsInto) = (legs.Distances, legs.Durations);
        if (legs.IsGeometric)
        {
            return;
        }

        if (distances.Contains(double.PositiveInfinity))
        {
            NoRoad = (2 * distances.Where(double.IsFinite).DefaultIfEmpty().Max()) + 1;
            distances = Array.ConvertAll(distances, leg => Math.Min(leg, NoRoad));
            durations = Array.ConvertAll(durations, leg => double.IsFinite(leg) ? leg : 0);
        }

        distancesInto = Transpose(distances);
        durationsInto = durations == distances ? distancesInto : Transpose(durations);
        HasShortcuts = double.IsFinite(NoRoad) || BreaksTriangles(distances) || BreaksTriangles(durations);
    }

    /// <summary>The distance that stands for a missing road, whose duration is 0. Infinite if none is missing.</summary>
    public double NoRoad { get; } = double.PositiveInfinity;

    /// <summary>Whether a further stop often makes a trip cheaper or sooner, so that the search must not assume otherwise.</summary>
    public bool HasShortcuts { get; }

    /// <summary>Of the best legs of any vehicle, which say who is near whom.</summary>
    public static RoadMap Of(Instance instance) => Of(instance, instance.BestLegs);

    public static RoadMap Of(Instance instance, LegTable legs) => Built.GetValue(legs.Distances, _ => new RoadMap(instance, legs));

    public double Distance(int from, int to) => distances[(from * nodes) + to];

    public double Duration(int from, int to) => durations[(from * nodes) + to];

    public int Missing(int from, int to) => Distance(from, to) == NoRoad ? 1 : 0;

    /// <summary>Reads only the customer's own rows, which are in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Passage Through(int from, int customer, int to)
    {
        var row = customer * nodes;
        var (inward, onward) = (distancesInto[row + from], distances[row + to]);
        return new Passage(inward + onward, durationsInto[row + from], durations[row + to], (inward == NoRoad ? 1 : 0) + (onward == NoRoad ? 1 : 0));
    }

    public ReadOnlySpan<double> DistancesFrom(int node) => distances.AsSpan(node * nodes, nodes);

    public ReadOnlySpan<double> DistancesInto(int node) => distancesInto.AsSpan(node * nodes, nodes);

    public ReadOnlySpan<double> DurationsFrom(int node) => durations.AsSpan(node * nodes, nodes);

    public ReadOnlySpan<double> DurationsInto(int node) => durationsInto.AsSpan(node * nodes, nodes);

    /// <summary>The customer itself, then the customers nearest to it.</summary>
    public int[] Around(int customer) => neighbours[customer] ??= FindNeighbours(customer);

    private int[] FindNeighbours(int customer)
    {
        var from = DistancesFrom(customer);
        var into = DistancesInto(customer);
        var farthestFirst = new PriorityQueue<int, double>(NeighbourCount + 1);
        var bar = double.NegativeInfinity;
        for (var step = 1; step < neighbours.Length; step++)
        {
            // Counting on from the customer spreads the lists of customers that share a spot.
            var other = customer + step - (customer + step < neighbours.Length ? 0 : neighbours.Length);
            var nearness = -double.MinNative(from[other], into[other]);
            if (step <= NeighbourCount)
            {
                farthestFirst.Enqueue(other, nearness);
            }
            else if (nearness > bar)
            {
                farthestFirst.EnqueueDequeue(other, nearness);
                farthestFirst.TryPeek(out _, out bar);
            }
        }

        var found = new int[farthestFirst.Count + 1];
        found[0] = customer;
        while (farthestFirst.Count > 0)
        {
            found[farthestFirst.Count] = farthestFirst.Dequeue();
        }

        return found;
    }

    private double[] Transpose(double[] legs)
    {
        var turned = new double[legs.Length];
        for (var from = 0; from < nodes; from++)
        {
            for (var to = 0; to < nodes; to++)
            {
                turned[(to * nodes) + from] = legs[(from * nodes) + to];
            }
        }

        return turned.AsSpan().SequenceEqual(legs) ? legs : turned;
    }

    // Rounded legs break the triangle inequality too, but by too little to matter.
    private bool BreaksTriangles(double[] legs)
    {
        var dice = new Dice(0);
        return Enumerable.Range(0, TriangleSamples).Any(_ =>
        {
            var (from, by, to) = (dice.Below(nodes), dice.Below(nodes), dice.Below(nodes));
            return from != to && legs[(from * nodes) + to] > 1.2 * (legs[(from * nodes) + by] + legs[(by * nodes) + to]);
        });
    }
}
