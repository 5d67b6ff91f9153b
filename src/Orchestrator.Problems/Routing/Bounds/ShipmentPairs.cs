using System.Collections;
using System.Numerics;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Graphs;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds;

/// <summary>
/// What shipments imply for one group, whose walks need not pair their ends: narrower windows, and the sequences in which the stops of two
/// orders can be visited (Dumas, Desrosiers and Soumis, 1991). An order is named by its first stop, which a shipment's second follows in number.
/// </summary>
internal sealed class ShipmentPairs
{
    // The quickest ways take cubic time, and are sought only within this share of what is left.
    private const double SecondsPerTriple = 4e-10;
    private const double WaysShare = 0.5;

    private readonly VehicleGroup group;
    private readonly Instance instance;
    private readonly double tolerance;
    private readonly double[]? quickest;

    public ShipmentPairs(VehicleGroup group, Deadline deadline)
    {
        (this.group, instance, tolerance) = (group, group.Instance, group.Tolerance);
        var nodes = instance.NodeCount;
        if (SecondsPerTriple * Math.Pow(nodes, 3) < WaysShare * deadline.SecondsLeft)
        {
            quickest = [.. Enumerable.Range(0, nodes * nodes).Select(leg => group.DrivingTime(leg / nodes, leg % nodes))];
            var vias = Enumerable.Range(0, instance.CustomerCount).Concat(group.Starts.Select(start => start.Node));
            foreach (var via in vias.TakeWhile(_ => !deadline.Passed))
            {
                FloydWarshall.Shorten(quickest, nodes, via, instance.IsCustomer(via) ? group.Service[via] : 0);
            }

            quickest = deadline.Passed ? null : quickest;
        }
    }

    /// <summary>Narrows the group's windows by the way between a shipment's ends, and by its longest time on board.</summary>
    public void Narrow(int origin, Vehicle[] vehicles)
    {
        var (destination, opens, closes) = (instance.Ties.Partner[origin], group.Opens, group.Closes);
        var least = group.Service[origin] + Quickest(origin, destination);
        var longestStay = vehicles.Max(vehicle => vehicle.Service[origin]) + instance.Timing.SharedSetup[origin];
        var most = longestStay + instance.Timing.MaxRide[origin] + group.Grace(destination);
        if (double.IsFinite(least) && group.Serves[origin] && group.Serves[destination])
        {
            opens[destination] = Math.Max(opens[destination], opens[origin] + least - tolerance);
            closes[origin] = Math.Min(closes[origin], closes[destination] - least + tolerance);
            opens[origin] = Math.Max(opens[origin], opens[destination] - most);
            closes[destination] = Math.Min(closes[destination], closes[origin] + most);
        }

        var isServed = group.Serves[origin] && group.Serves[destination] && opens[origin] <= closes[origin] && Fits([origin, destination]);
        (group.Serves[origin], group.Serves[destination]) = (isServed, isServed);
    }

    /// <summary>Whether one workday may serve both orders.</summary>
    /// <param name="legs">If given, at <c>to * customers + from</c>, each leg that they may then have between them is set.</param>
    public bool MayShare(int one, int other, BitArray? legs = null)
    {
        var partner = instance.Ties.Partner;
        var theirs = partner[other] < 0 ? 1 : 2;
        var length = theirs + (partner[one] < 0 ? 1 : 2);
        var (fitTogether, found) = (length < 4 || FitTogether(one, other), false);
        Span<int> stops = stackalloc int[length];

        // A mask has a bit for each position that the other order takes.
        for (var mask = 1; mask < 1 << length && !(found && legs is null); mask++)
        {
            if (BitOperations.PopCount((uint)mask) != theirs || !(fitTogether || mask is 0b0011 or 0b1100))
            {
                continue;
            }

            for (int at = 0, nextOwn = one, nextOther = other; at < length; at++)
            {
                stops[at] = ((mask >> at) & 1) == 0 ? nextOwn++ : nextOther++;
            }

            var fits = Fits(stops);
            found |= fits;
            for (var at = 1; fits && legs is not null && at < length; at++)
            {
                legs[(stops[at] * instance.CustomerCount) + stops[at - 1]] = true;
            }
        }

        return found;
    }

    private double Quickest(int from, int to) => quickest?[(from * instance.NodeCount) + to] ?? 0;

    private bool FitTogether(int one, int other)
    {
        var fit = true;
        for (var index = 0; index < instance.Loads.Length; index++)
        {
            fit &= instance.Loads[index].Pickup[one] + instance.Loads[index].Pickup[other] <= group.Capacities[index];
        }

        return fit;
    }

    /// <summary>False only if no workday visits these in this order, whatever it visits between them.</summary>
    private bool Fits(ReadOnlySpan<int> stops)
    {
        Span<double> work = stackalloc double[stops.Length];
        var time = group.Opens[stops[0]];
        for (var at = 1; at < stops.Length; at++)
        {
            var (from, to) = (stops[at - 1], stops[at]);
            var leg = group.Service[from] + Quickest(from, to);
            (time, work[at]) = (Math.Max(group.Opens[to], time + leg), work[at - 1] + leg);
            var ride = instance.Ties.IsDestination(to) ? work[at] - work[stops.IndexOf(to - 1)] - group.Service[to - 1] : 0;
            if (double.IsInfinity(leg) || time > group.Closes[to] + tolerance || ride > instance.Timing.MaxRide[to] + group.Grace(to))
            {
                return false;
            }
        }

        return group.LeastDocking + group.Lead[stops[0]] + work[^1] + group.Service[stops[^1]] + group.Return[stops[^1]] <= group.Workday;
    }
}
