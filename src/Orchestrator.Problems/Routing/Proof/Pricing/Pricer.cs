using Orchestrator.Optimization;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>
/// One thread's labelling. An exact search runs forward to a midpoint and then backward; past the midpoint,
/// a backward label lives only while some forward label might complete it.
/// </summary>
/// <param name="sibling">Another thread's, which never prices the same vehicle at the same time, and shares what is learnt of each.</param>
internal sealed class Pricer(Instance instance, int mostLabels, Pricer? sibling = null)
{
    // The midpoint moves by a step whenever one direction keeps this many times the other's labels.
    private const double Imbalance = 1.2;
    private const double MidpointStep = 0.03;
    private const double LeastHalf = 0.05;

    // Open shipments weaken the dominance of backward labels more than that of forward ones.
    private const double MidpointWithShipments = 0.7;

    // A heuristic pass ignores differences in cost under this share of the last pass's best gain.
    private const double MarginShare = 0.08;

    // Long routes cost much to price and little in the LP.
    private const int MostWholeRoutes = 200;
    private const int FewestTrips = 30;
    private const int MostTrips = 300;

    private readonly RouteLabelling forward = new(backward: false);
    private readonly RouteLabelling backward = new(backward: true);
    private readonly double[] midpoints = sibling?.midpoints ?? [.. instance.Vehicles.Select(_ => instance.Ties.HasShipments ? MidpointWithShipments : 0.5)];
    private readonly double[] gains = sibling?.gains ?? new double[instance.Vehicles.Length];
    private readonly int mostTrips = Math.Clamp(instance.Errands.Length * 2, FewestTrips, MostTrips);

    /// <summary>How many labels the last exact search kept.</summary>
    public int Labels { get; private set; }

    /// <summary>Adds columns with a reduced cost under a limit.</summary>
    /// <param name="helpers">If given, the two directions run side by side up to the midpoint.</param>
    /// <returns>The least reduced cost that it met, or the limit; minus infinity if it ran out of labels or time.</returns>
    public double Price(PricedNetwork network, double limit, List<RouteColumn> found, Deadline deadline, IdleThreads? helpers = null)
    {
        // While the prices are far from right, a rough pass finds columns that are as good as a fine one's.
        var exact = network.Effort == Effort.Exact;
        ref var lastGain = ref gains[network.Network.Vehicle.Index];
        var pass = new Pass(network, limit)
        {
            Opposite = network.IsOneWay ? null : forward,
            MostRoutes = network.Network.IsOneTrip ? mostTrips : MostWholeRoutes,
            Margin = exact ? 0 : MarginShare * lastGain,
        };
        var (isBounded, isBegun) = (true, true);
        if (helpers is not null && !network.IsOneWay)
        {
            Action[] halves =
            [
                () => isBounded = RunToMidpoint(network, deadline),
                () => isBegun = backward.RunToMidpoint(pass, Midpoint(network), mostLabels, deadline),
            ];
            helpers.Run(halves.Length, half => halves[half]());
        }
        else
        {
            (helpers, isBounded) = (null, network.IsOneWay || RunToMidpoint(network, deadline));
        }

        if (!isBounded || !isBegun)
        {
            return double.NegativeInfinity;
        }

        var finished = helpers is null ? backward.Run(pass, mostLabels, deadline) : backward.RunFromMidpoint(deadline);
        lastGain = Math.Max(0, limit - backward.Least);
        found.AddRange(backward.Routes().Select(network.Network.ToColumn).OfType<RouteColumn>());
        Labels = exact ? backward.Kept : Labels;
        if (!network.IsOneWay)
        {
            Labels += forward.Kept;
            ref var midpoint = ref midpoints[network.Network.Vehicle.Index];
            midpoint = Math.Clamp(
                midpoint + (forward.Kept > Imbalance * backward.Kept ? -MidpointStep : backward.Kept > Imbalance * forward.Kept ? MidpointStep : 0),
                LeastHalf,
                1 - LeastHalf);
        }

        return finished ? backward.Least : double.NegativeInfinity;
    }

    /// <summary>Takes out the legs that no column with a reduced cost under a limit drives.</summary>
    /// <returns>Null if it ran out of labels or time.</returns>
    public Network? DropLegs(PricedNetwork network, double limit, Deadline deadline)
    {
        var legs = network.Legs(backward: false);
        var useful = Array.ConvertAll(legs, onward => new bool[onward.Length]);
        var pass = new Pass(network, limit);
        var finished = RunToMidpoint(network, deadline)
            && backward.Run(pass with { Opposite = forward }, mostLabels, deadline)
            && forward.Run(pass with { Opposite = backward, UsefulLegs = useful }, mostLabels, deadline);
        int[] UsefulFrom(Leg[] onward, int from) => [.. onward.Where((_, position) => useful[from][position]).Select(leg => leg.To).Distinct()];
        return finished ? network.Network with { Successors = [.. legs.Select(UsefulFrom)] } : null;
    }

    /// <summary>Lists the columns under the limit of the <see cref="DropLegs"/> call just before, whose labels bound the search.</summary>
    public Enumerator Enumerate(PricedNetwork network, double limit, Prices signatures, bool checksRoutes) =>
        new(network, forward, limit, signatures, checksRoutes);

    private double Midpoint(PricedNetwork network) =>
        double.Lerp(network.Network.Resources.OrderFrom, network.Network.Resources.OrderTo, midpoints[network.Network.Vehicle.Index]);

    private bool RunToMidpoint(PricedNetwork network, Deadline deadline) =>
        forward.Run(new Pass(network, double.NegativeInfinity) { Reach = Midpoint(network) }, mostLabels, deadline);
}
