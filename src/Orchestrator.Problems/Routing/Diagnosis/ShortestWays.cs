using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Diagnosis;

/// <summary>Least times and distances by way of any other places, by Dijkstra's method. All 0, which proves nothing, once time is up.</summary>
internal sealed class ShortestWays(Instance instance, Deadline deadline)
{
    private readonly Dictionary<(LegTable Legs, int Node, bool Outward), double[]> times = [];
    private readonly Dictionary<(int Vehicle, bool Outward), double[]> fuel = [];

    /// <summary>The least driving time from a depot to a node.</summary>
    public double TimeFrom(Vehicle vehicle, int depot, int node) => Times(vehicle.Legs, depot, outward: true)[node];

    /// <summary>The least driving time from a node to a depot.</summary>
    public double TimeTo(Vehicle vehicle, int node, int depot) => Times(vehicle.Legs, depot, outward: false)[node];

    /// <summary>The least distance on one tank of any way through a node, counting only stations that are themselves in range.</summary>
    public double TankThrough(Vehicle vehicle, int node) => Fuel(vehicle, outward: true)[node] + Fuel(vehicle, outward: false)[node];

    private double[] Times(LegTable legs, int depot, bool outward) => times.TryGetValue((legs, depot, outward), out var known)
        ? known
        : times[(legs, depot, outward)] = Spread(legs.Durations, outward || legs.IsGeometric, [depot], [], 0);

    private double[] Fuel(Vehicle vehicle, bool outward) => fuel.TryGetValue((vehicle.Index, outward), out var known)
        ? known
        : fuel[(vehicle.Index, outward)] = Spread(
            vehicle.Legs.Distances,
            outward || vehicle.Legs.IsGeometric,
            outward ? [vehicle.Home] : instance.Days > 1 ? [vehicle.End, vehicle.Home] : [vehicle.End],
            vehicle.Stations,
            (vehicle.Range * (1 + 1e-12)) + (2 * Instance.TimeTolerance));

    /// <param name="stations">Each becomes a source once it is within the range of one.</param>
    private double[] Spread(double[] legs, bool byRows, int[] sources, int[] stations, double range)
    {
        var nodes = instance.NodeCount;
        var (ways, settled) = (new double[nodes], new double[nodes]);
        Array.Fill(ways, double.PositiveInfinity);
        Array.Fill(settled, double.PositiveInfinity);
        Array.ForEach(sources, source => ways[source] = 0);
        for (var node = sources[0]; node >= 0;)
        {
            if (deadline.Passed)
            {
                return new double[nodes];
            }

            var way = settled[node] = ways[node] = ways[node] <= range && stations.Contains(node) ? 0 : ways[node];
            var (next, least) = (-1, double.PositiveInfinity);
            for (var other = 0; other < nodes; other++)
            {
                ways[other] = double.MinNative(ways[other], way + legs[byRows ? (node * nodes) + other : (other * nodes) + node]);
                (next, least) = ways[other] < settled[other] && ways[other] < least ? (other, ways[other]) : (next, least);
            }

            node = next;
        }

        return ways;
    }
}
