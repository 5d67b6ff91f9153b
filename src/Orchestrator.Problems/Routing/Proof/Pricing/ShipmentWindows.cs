using Orchestrator.Optimization.Graphs;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>
/// Narrows one vehicle's windows and legs by its shipments (Dumas, Desrosiers and Soumis 1991). Between stops that need not be neighbours it
/// counts the quickest detour, so it holds on any roads.
/// </summary>
internal sealed class ShipmentWindows
{
    private readonly Instance instance;
    private readonly Vehicle vehicle;
    private readonly double[] opens;
    private readonly double[] closes;
    private readonly double[] quickest;
    private readonly int nodes;

    /// <param name="windows">Its openings and closings are changed.</param>
    /// <param name="onward">Where a trip may end.</param>
    public ShipmentWindows(Instance instance, Vehicle vehicle, Windows windows, int[] onward)
    {
        (this.instance, this.vehicle, opens, closes, nodes) = (instance, vehicle, windows.Opens, windows.Closes, instance.NodeCount);
        quickest = [.. vehicle.Legs.Durations];
        foreach (var via in Enumerable.Range(0, instance.CustomerCount).Where(customer => vehicle.MayServe[customer]).Concat(vehicle.Stations))
        {
            FloydWarshall.Shorten(quickest, nodes, via, vehicle.Service[via]);
        }

        HasNoQuickerDetours = quickest
            .Index()
            .All(leg => leg.Item * ResourceList.Rounding >= vehicle.Legs.Durations[leg.Index] || leg.Index % (nodes + 1) == 0);
        foreach (var origin in Enumerable.Range(0, instance.CustomerCount).Where(instance.Ties.IsOrigin))
        {
            var destination = instance.Ties.Partner[origin];
            var (least, back) = (vehicle.Service[origin] + Quickest(origin, destination), onward.Min(depot => Quickest(destination, depot)));
            var most = vehicle.Service[origin] + instance.Timing.SharedSetup[origin] + instance.Timing.MaxRide[origin] + windows.Tolerance;
            if (least > most || double.IsInfinity(least + back) || !windows.Admits(origin) || !windows.Admits(destination))
            {
                closes[origin] = closes[destination] = double.NegativeInfinity;
                continue;
            }

            opens[origin] = Math.Max(opens[origin], opens[destination] - most);
            opens[destination] = Math.Max(opens[destination], opens[origin] + least);
            closes[destination] = Math.Min(closes[destination], Math.Min(closes[origin] + most, windows.DayCloses - vehicle.Service[destination] - back));
            closes[origin] = Math.Min(closes[origin], closes[destination] - least);
            if (opens[origin] > closes[origin] || opens[destination] > closes[destination])
            {
                closes[origin] = closes[destination] = double.NegativeInfinity;
            }
        }
    }

    public bool HasNoQuickerDetours { get; }

    /// <summary>The least time from leaving one stop of a trip to arriving at a later one.</summary>
    public double Quickest(int from, int to) => quickest[(from * nodes) + to];

    /// <summary>False only if the other ends of two stops' shipments leave no way to serve one straight after the other.</summary>
    public bool MayFollow(int first, int second)
    {
        var ties = instance.Ties;
        if (ties.Partner[first] == second)
        {
            return ties.IsOrigin(first);
        }

        int[] before = [.. new[] { first, second }.Where(ties.IsDestination).Select(end => ties.Partner[end])];
        int[] after = [.. new[] { first, second }.Where(ties.IsOrigin).Select(end => ties.Partner[end])];
        bool Fits(int[] earlier, int[] later) => IsInTime([.. earlier, first, second, .. later], direct: earlier.Length);
        return Fits(before, after)
            || (before is [var one, var other] && Fits([other, one], after))
            || (after is [var next, var last] && Fits(before, [last, next]));
    }

    /// <param name="direct">The position of the stop that the next follows at once.</param>
    private bool IsInTime(int[] stops, int direct)
    {
        var start = opens[stops[0]];
        for (var at = 1; at < stops.Length && start <= closes[stops[at - 1]]; at++)
        {
            var (from, to) = (stops[at - 1], stops[at]);
            start = Math.Max(opens[to], start + vehicle.Service[from] + (at - 1 == direct ? vehicle.Legs.Duration(from, to) : Quickest(from, to)));
            if (start > closes[to] || double.IsInfinity(start))
            {
                return false;
            }
        }

        return true;
    }
}
