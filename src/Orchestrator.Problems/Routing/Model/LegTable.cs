using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>The legs between an instance's nodes, at <c>from * nodes + to</c>; infinite where there is no road.</summary>
/// <param name="durations">The same array as the distances where the two are equal.</param>
internal sealed class LegTable(int nodes, double[] distances, double[] durations)
{
    public double[] Distances => distances;

    public double[] Durations => durations;

    /// <summary>Whether the legs come from coordinates, and so are finite and the same both ways.</summary>
    public bool IsGeometric { get; private init; }

    /// <summary>Whether those between customers are. Legs to an open end, for one, are not.</summary>
    public bool IsGeometricBetweenCustomers { get; private init; }

    public static LegTable Of(Travel travel, NodeLayout layout, Adjustments adjustments)
    {
        var roads = new RoadNetwork(travel, layout.Places);
        var distances = roads.Distances();
        var durations = TabulateDurations(travel, roads, distances);
        var table = new LegTable(roads.Count, distances, adjustments.Legs.Count > 0 && durations == distances ? [.. durations] : durations)
        {
            IsGeometric = travel.Ids is null && layout.OpenEnd < 0 && layout.Nights.Count == 0 && adjustments.Legs.Count == 0,
            IsGeometricBetweenCustomers = travel.Ids is null,
        };
        foreach (var (from, to, distance, duration) in adjustments.Legs)
        {
            table.Set(layout.NodeOf[from], layout.NodeOf[to], distance, duration);
        }

        table.JoinUp(layout);
        return table;
    }

    /// <summary>Each leg at its shortest and quickest in any of the tables.</summary>
    public static LegTable Best(int nodes, IReadOnlyList<LegTable> tables) => tables.Count == 1
        ? tables[0]
        : new(nodes, Least([.. tables.Select(table => table.Distances)]), Least([.. tables.Select(table => table.Durations)]))
        {
            IsGeometric = tables.All(table => table.IsGeometric),
            IsGeometricBetweenCustomers = tables.All(table => table.IsGeometricBetweenCustomers),
        };

    public double Distance(int from, int to) => distances[(from * nodes) + to];

    public double Duration(int from, int to) => durations[(from * nodes) + to];

    private static double[] Least(double[][] tables)
    {
        var least = LargeTable.Allocate(tables[0].Length);
        tables[0].CopyTo(least, 0);
        foreach (var table in tables.Skip(1))
        {
            for (var leg = 0; leg < least.Length; leg++)
            {
                least[leg] = double.MinNative(least[leg], table[leg]);
            }
        }

        return least;
    }

    private static double[] TabulateDurations(Travel travel, RoadNetwork roads, double[] distances)
    {
        var speed = travel.Speed ?? 1;
        if (travel.Duration is null && speed == 1)
        {
            return distances;
        }

        var durations = LargeTable.Allocate(distances.Length);
        for (var leg = 0; leg < durations.Length; leg++)
        {
            durations[leg] = travel.Duration is null ? distances[leg] / speed : roads.Duration(leg / roads.Count, leg % roads.Count);
        }

        return durations;
    }

    /// <summary>Sets the legs of the nodes that are no places of their own.</summary>
    private void JoinUp(NodeLayout layout)
    {
        for (var node = 0; node < nodes && layout.OpenEnd >= 0; node++)
        {
            Set(layout.OpenEnd, node, double.PositiveInfinity, double.PositiveInfinity);
            Set(node, layout.OpenEnd, 0, 0);
        }

        foreach (var (yard, home, end) in layout.Nights)
        {
            for (var node = 0; node < nodes; node++)
            {
                Set(node, yard, Distance(node, end), Duration(node, end));
                Set(yard, node, Distance(home, node), Duration(home, node));
            }
        }

        foreach (var (yard, home, end) in layout.Yards)
        {
            Set(yard, home, 0, 0);
            Set(yard, yard, 0, 0);
            Set(end, yard, 0, 0);
        }
    }

    private void Set(int from, int to, double distance, double duration) =>
        (distances[(from * nodes) + to], durations[(from * nodes) + to]) = (distance, duration);
}
