using System.Runtime.CompilerServices;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Optimization.Graphs;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;

namespace Orchestrator.Problems.Routing.Search.Solutions;

/// <summary>The legs as the search reads them: all finite, by row in both directions, and with each customer's neighbours.</summary>
internal sealed class RoadMap
{
    private const int NeighbourCount = 100;
    private const int TriangleSamples = 20_000;

    // Rounded legs break the triangle inequality too, but by less than this factor.
    private const double LeastShortcut = 1.2;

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

        // No leg leaves the open end, and nobody asks for one.
        var (before, after) = instance.OpenEnd < 0 ? (0, 0) : (instance.OpenEnd * nodes, (instance.OpenEnd + 1) * nodes);
        if (distances.AsSpan(0, before).Contains(double.PositiveInfinity) || distances.AsSpan(after).Contains(double.PositiveInfinity))
        {
            NoRoad = (2 * distances.Where(double.IsFinite).DefaultIfEmpty().Max()) + 1;
            distances = Array.ConvertAll(distances, leg => Math.Min(leg, NoRoad));
            durations = Array.ConvertAll(durations, leg => double.IsFinite(leg) ? leg : 0);
        }

        distancesInto = Transpose(distances);
        durationsInto = durations == distances ? distancesInto : Transpose(durations);
        var places = instance.OpenEnd < 0 && instance.Adjustments.Legs.Count == 0 ? nodes : instance.CustomerCount;
        HasShortcuts = double.IsFinite(NoRoad)
            || (!legs.IsGeometricBetweenCustomers && (BreaksTriangles(distances, places) || BreaksTriangles(durations, places)));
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg Leg(int from, int to) => Read(distances, durations, (from * nodes) + to);

    /// <summary>Reads only the customer's own rows, which are in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Passage Through(int from, int customer, int to) => new(Read(distancesInto, durationsInto, (customer * nodes) + from), Leg(customer, to));

    public ReadOnlySpan<double> DistancesFrom(int node) => distances.AsSpan(node * nodes, nodes);

    public ReadOnlySpan<double> DistancesInto(int node) => distancesInto.AsSpan(node * nodes, nodes);

    public ReadOnlySpan<double> DurationsFrom(int node) => durations.AsSpan(node * nodes, nodes);

    public ReadOnlySpan<double> DurationsInto(int node) => durationsInto.AsSpan(node * nodes, nodes);

    /// <summary>The customer itself, then the customers nearest to it.</summary>
    public int[] Around(int customer) => neighbours[customer] ??= FindNeighbours(customer);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Leg Read(double[] lengths, double[] times, int at) => new(lengths[at], times[at], lengths[at] == NoRoad ? 1 : 0);

    private int[] FindNeighbours(int customer) =>
    [
        customer,
        .. DenseGraph.NearestNeighbours(
            customer,
            neighbours.Length,
            NeighbourCount,
            other => double.MinNative(distances[(customer * nodes) + other], distancesInto[(customer * nodes) + other])),
    ];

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

    private bool BreaksTriangles(double[] legs, int places)
    {
        var random = new FastRandom(0);
        return Enumerable.Range(0, TriangleSamples).Any(_ =>
        {
            var (from, by, to) = (random.Next(places), random.Next(places), random.Next(places));
            return from != to && legs[(from * nodes) + to] > LeastShortcut * (legs[(from * nodes) + by] + legs[(by * nodes) + to]);
        });
    }
}
