using Orchestrator.Optimization.Graphs;

namespace Orchestrator.Problems.Inventory.Model;

/// <summary>The longest that a route may take, with the time of each leg. A leg includes half the service at either end.</summary>
internal sealed class Shift
{
    // Covers the error of adding decimals as doubles, and stays inside what the checker allows.
    private const double RelativeSlack = 1e-13;
    private const double MostSlack = 1e-7;

    private readonly int size;
    private readonly double[] legs;

    public Shift(int size, double maxDuration, Func<int, int, double> leg)
    {
        (this.size, MaxDuration, Limit) = (size, maxDuration, maxDuration + Math.Min(MostSlack, RelativeSlack * maxDuration));
        legs = new double[size * size];
        for (var from = 0; from < size; from++)
        {
            for (var to = 0; to < size; to++)
            {
                // Any longer leg is just as impossible, and would only strain the arithmetic.
                legs[(from * size) + to] = from == to ? 0 : Math.Min(leg(from, to), 2 * Limit);
            }
        }
    }

    public double MaxDuration { get; }

    /// <summary>The same, with room for rounding.</summary>
    public double Limit { get; }

    public double Leg(int from, int to) => legs[(from * size) + to];

    public double Detour(int before, int site, int after) => Leg(before, site) + Leg(site, after) - Leg(before, after);

    public double Duration(ReadOnlySpan<int> stops)
    {
        var (time, here) = (0.0, Network.Depot);
        foreach (var stop in stops)
        {
            (time, here) = (time + Leg(here, stop), stop);
        }

        return time + Leg(here, Network.Depot);
    }

    /// <summary>By place, the least that a route through it takes.</summary>
    public double[] QuickestTrips()
    {
        double[] fromDepot = [0, .. Enumerable.Repeat(double.PositiveInfinity, size - 1)];
        return [.. DenseGraph.ShortestPaths(fromDepot, Leg)
            .Zip(DenseGraph.ShortestPaths(fromDepot, (from, to) => Leg(to, from)), (there, back) => there + back)];
    }
}
