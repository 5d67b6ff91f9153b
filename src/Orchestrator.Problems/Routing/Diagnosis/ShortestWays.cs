using Orchestrator.Optimization;
using Orchestrator.Optimization.Graphs;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Diagnosis;

/// <summary>Least times and distances by way of any other places. What the deadline leaves no time for is 0, which proves nothing.</summary>
internal sealed class ShortestWays(Instance instance, Deadline deadline)
{
    private readonly Dictionary<(double[] Legs, string Sources, bool Outward), double[]> known = [];

    /// <summary>Where a vehicle's workdays may end. One that may end elsewhere still spends its nights at home.</summary>
    public static int[] EndsOf(Instance instance, Vehicle vehicle) =>
        instance.Days > 1 && instance.TypeOf(vehicle).EndsElsewhere == true ? [vehicle.End, vehicle.Home] : [vehicle.End];

    /// <summary>By node: the least driving time from a place, or back to it.</summary>
    public double[] Times(Vehicle vehicle, int place, bool outward) => Spread(vehicle.Legs.Durations, [place], outward || vehicle.Legs.IsGeometric);

    /// <summary>The least distance from any of the starts, through a node, to any of the ends.</summary>
    public double DistanceThrough(Vehicle vehicle, int[] starts, int node, int[] ends) =>
        Spread(vehicle.Legs.Distances, starts, outward: true)[node] + Spread(vehicle.Legs.Distances, ends, vehicle.Legs.IsGeometric)[node];

    /// <summary>The least distance on one tank of any way through a node, counting only stations that are themselves in range.</summary>
    public double TankThrough(Vehicle vehicle, int node) => DistanceThrough(
        vehicle,
        WithStations(vehicle, [vehicle.Home], outward: true),
        node,
        WithStations(vehicle, EndsOf(instance, vehicle), vehicle.Legs.IsGeometric));

    private int[] WithStations(Vehicle vehicle, int[] sources, bool outward)
    {
        var ways = Spread(vehicle.Legs.Distances, sources, outward);
        int[] reached = [.. sources, .. vehicle.Stations.Except(sources).Where(station => !Reach.Exceeds(ways[station], vehicle.Range))];
        return reached.Length > sources.Length ? WithStations(vehicle, reached, outward) : sources;
    }

    private double[] Spread(double[] legs, int[] sources, bool outward)
    {
        var (nodes, key) = (instance.NodeCount, (legs, string.Join(' ', sources), outward));
        return known[key] = known.GetValueOrDefault(key) ?? DenseGraph.ShortestPaths(
            [.. Enumerable.Range(0, nodes).Select(node => sources.Contains(node) ? 0 : double.PositiveInfinity)],
            (from, to) => legs[outward ? (from * nodes) + to : (to * nodes) + from],
            deadline);
    }
}
