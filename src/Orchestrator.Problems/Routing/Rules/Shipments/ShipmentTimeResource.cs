using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>
/// What open shipments ask of the clock: that their other ends can still be reached, and that they are not on board for too long. Only
/// backward labels count a ride, and without the waiting that may be part of it.
/// </summary>
internal sealed class ShipmentTimeResource
{
    // The limits of further shipments are relaxed.
    private const int MostRides = 24;

    // Testing takes the square of this.
    private const int MostTested = 12;

    private readonly Windows windows;
    private readonly TieResource ties;
    private readonly ClockResource clock;
    private readonly int[] partner;
    private readonly double[] maxRide;

    // By node, at both ends.
    private readonly int[] rides;

    // By shipment.
    private readonly Target[] destinations;
    private readonly Target[] origins;

    public ShipmentTimeResource(ResourceList list, TieResource ties, ClockResource clock)
    {
        var (instance, service) = (list.Network.Instance, list.Network.Vehicle.Service);
        (windows, this.ties, this.clock, partner, maxRide) = (list.Network.Windows, ties, clock, instance.Ties.Partner, instance.Timing.MaxRide);
        rides = [.. Enumerable.Repeat(ResourceList.None, instance.NodeCount)];
        foreach (var origin in ties.Origins.Where(origin => double.IsFinite(maxRide[origin])).Take(MostRides))
        {
            rides[origin] = rides[partner[origin]] = list.DeclareBackward(needed: true, new Resource
            {
                Start = double.NegativeInfinity,
                Limit = maxRide[origin] + windows.Tolerance,
                PerTime = 1,
                AtNode = [.. service.Select((time, node) => node == origin ? 0 : time)],
            });
        }

        Target TargetAt(int node, bool backward)
        {
            var (opens, closes) = clock.Window(0, windows.Opens[node], windows.Closes[node], service[node], backward);
            return new Target(node, opens, closes, service[node]);
        }

        destinations = Array.ConvertAll(ties.Origins, origin => TargetAt(partner[origin], backward: false));
        origins = Array.ConvertAll(ties.Origins, origin => TargetAt(origin, backward: true));
    }

    /// <param name="arrival">The clock before the stop.</param>
    public bool Serve(Span<double> used, in Vertex stop, double arrival, bool backward)
    {
        var (node, midnight) = (stop.Node, clock.Midnight(stop.Day));
        if (backward && rides[node] != ResourceList.None)
        {
            var isOrigin = partner[node] > node;
            used[rides[node]] = isOrigin ? double.NegativeInfinity : 0;
            if (isOrigin && midnight + windows.Opens[partner[node]] + arrival > maxRide[node] + windows.Tolerance)
            {
                return false;
            }
        }

        return CanClose(used, node, used[clock.Slot] + (backward ? midnight : -midnight), backward);
    }

    /// <summary>Whether each open shipment's other end can be reached in time, and each two in some order.</summary>
    private bool CanClose(ReadOnlySpan<double> used, int node, double now, bool backward)
    {
        Span<int> open = stackalloc int[MostTested];
        Span<double> leaves = stackalloc double[MostTested];
        var (targets, count) = (backward ? origins : destinations, ties.OpenShipments(used, open));
        for (var at = 0; at < count; at++)
        {
            ref readonly var target = ref targets[open[at]];
            var arrival = now + Quickest(node, target.Node, backward);
            if (arrival > target.Closes)
            {
                return false;
            }

            leaves[at] = double.MaxNative(arrival, target.Opens) + target.Service;
            for (var before = 0; before < at; before++)
            {
                ref readonly var other = ref targets[open[before]];
                if (leaves[at] + Quickest(target.Node, other.Node, backward) > other.Closes
                    && leaves[before] + Quickest(other.Node, target.Node, backward) > target.Closes)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private double Quickest(int near, int far, bool backward) => backward ? windows.Shipments!.Quickest(far, near) : windows.Shipments!.Quickest(near, far);

    /// <summary>An end of a shipment, with its window on the clock of the direction that meets it second.</summary>
    private readonly record struct Target(int Node, double Opens, double Closes, double Service);
}
