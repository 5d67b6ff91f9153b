using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Proof.Large;

/// <summary>Lowers a table of legs to what any way between two stops takes. A table that needs no change is not copied.</summary>
internal static class Shortcuts
{
    // About a quarter of a second's work.
    private const double MostSteps = 2e8;

    public static bool AreAffordable(Instance instance, int[] stations) => stations.Length * Math.Pow(instance.NodeCount, 2) <= MostSteps;

    /// <summary>A way by stations may be shorter than the leg, since matrices need not keep the triangle inequality.</summary>
    public static double[] Through(int[] stations, double[] legs, int nodes)
    {
        double[] least = stations.Length == 0 ? legs : [.. legs];
        foreach (var station in stations)
        {
            var onward = least.AsSpan(station * nodes, nodes);
            for (var from = 0; from < nodes; from++)
            {
                var row = least.AsSpan(from * nodes, nodes);
                var there = row[station];
                for (var to = 0; to < row.Length; to++)
                {
                    row[to] = double.MinNative(row[to], there + onward[to]);
                }
            }
        }

        return least;
    }

    /// <summary>With twins, a table by position among the errands, with the best of each street's directions.</summary>
    public static double[] BetweenErrands(double[] legs, Instance instance)
    {
        if (!instance.HasTwins)
        {
            return legs;
        }

        var ways = Array.ConvertAll(instance.Errands, instance.Ways);
        var least = new double[ways.Length * ways.Length];
        for (var leg = 0; leg < least.Length; leg++)
        {
            var (from, to) = (ways[leg / ways.Length], ways[leg % ways.Length]);
            least[leg] = Math.Min(Math.Min(Leg(from[0], to[0]), Leg(from[0], to[^1])), Math.Min(Leg(from[^1], to[0]), Leg(from[^1], to[^1])));
        }

        return least;

        double Leg(int from, int to) => legs[(from * instance.NodeCount) + to];
    }
}
