using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>A leg as one direction of the labelling takes it.</summary>
/// <param name="Bit">What stands for its far end in the memory of a label at its near end.</param>
internal readonly record struct Leg(int To, uint Bit, double Cost, double Time);

/// <summary>A network under one set of dual prices: it moves labels along legs and charges them.</summary>
internal sealed class PricedNetwork
{
    private readonly Prices prices;
    private readonly Vector256<ulong>[] cutsWith;
    private readonly Vector256<ulong>[] cutsRemembering;
    private readonly double energyCost;
    private readonly bool chargesOverlaps;

    public PricedNetwork(Network network, Neighbourhoods neighbourhoods, Prices prices)
    {
        (Network, Neighbourhoods, this.prices) = (network, neighbourhoods, prices);
        energyCost = network.Vehicle.Battery?.EnergyCost ?? 0;
        chargesOverlaps = prices.ChargesOverlaps(network.Vehicle.Index);
        RouteCost = network.Vehicle.FixedCost - prices.Routes[network.Vehicle.Index];
        Penalties = [.. prices.Subsets.Select(cut => cut.Penalty)];
        cutsWith = new Vector256<ulong>[network.Instance.NodeCount];
        cutsRemembering = new Vector256<ulong>[cutsWith.Length];
        foreach (var (index, (cut, _)) in prices.Subsets.Index())
        {
            var bit = Vector256<ulong>.Zero.WithElement(index >> 6, 1ul << index);
            for (var node = 0; node < cutsWith.Length; node++)
            {
                cutsWith[node] |= cut.Weights[node] > 0 ? bit : default;
                cutsRemembering[node] |= cut.Remembers(node) ? bit : default;
            }
        }
    }

    public Network Network { get; }

    public Neighbourhoods Neighbourhoods { get; }

    /// <summary>What every column's reduced cost has beside its labels' cost.</summary>
    public double RouteCost { get; }

    /// <summary>By subset-row cut, in the order of a label's bits.</summary>
    public double[] Penalties { get; }

    /// <summary>Whether a branch says which customers may follow one another across a reload.</summary>
    public bool BansLinks => prices.BansLinks;

    /// <summary>The resources that dominance must compare, as a bit set.</summary>
    public int Compared(bool backward) => (backward ? Network.Resources.Backward : Network.Resources.Forward) | (chargesOverlaps ? Resource.Timing : 0);

    /// <param name="mostToCustomers">Keep only this many of the cheapest legs from one customer to others.</param>
    public Leg[][] Legs(bool backward, int mostToCustomers = int.MaxValue)
    {
        var (instance, vehicle) = (Network.Instance, Network.Vehicle);
        var legs = Array.ConvertAll(Network.Successors, _ => new List<Leg>());
        for (var from = 0; from < legs.Length; from++)
        {
            foreach (var to in Network.Successors[from])
            {
                // A forward label does not know its load, but carries at least what the next customer takes.
                var power = backward ? 0 : vehicle.Battery?.Power(instance.Demand[to]) ?? 0;
                var cost = Network.Cost(from, to, power) - prices.Leg(vehicle.Index, from, to);
                var (near, far) = backward ? (to, from) : (from, to);
                if (cost < double.PositiveInfinity)
                {
                    legs[near].Add(new Leg(far, Neighbourhoods.Bit(near, far), cost, instance.Duration(from, to)));
                }
            }
        }

        return [.. legs.Select((all, node) => instance.IsDepot(node) || all.Count <= mostToCustomers ? [.. all] : Cheapest(all, mostToCustomers))];
    }

    public Label Start(bool backward) => new() { Node = Network.Vehicle.Home, ParentNode = -1, Parent = -1, Used = Network.Start(backward) };

    /// <summary>Whether a branch forbids a backward label at a depot to go on to a customer.</summary>
    public bool IsBanned(in Label atDepot, int customer) => prices.IsBanned(customer, atDepot.ParentNode);

    /// <summary>Drives a leg, but does not yet make the stop at its end, nor work out the memory there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Arrive(in Label from, in Leg leg, double power, ref Label next)
    {
        next.Cuts = from.Cuts & cutsRemembering[leg.To];
        next.Cost = from.Cost + leg.Cost + (power * leg.Time * energyCost);
        (next.Node, next.ParentNode) = (leg.To, from.Node);
        next.Used = from.Used;
        Network.Travel(ref next.Used, leg.Time, power);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Visit(ref Label label, bool backward)
    {
        if (!Network.Visit(ref label.Used, label.Node, backward))
        {
            return false;
        }

        var cuts = cutsWith[label.Node];
        label.Cost += Label.Penalty(label.Cuts & cuts, Penalties, double.PositiveInfinity) - prices.Visits[label.Node];
        label.Cuts ^= cuts;
        return true;
    }

    /// <summary>Turns a label that has arrived home into a whole route. Going forward, its cost is only a lower bound.</summary>
    public bool Finish(ref Label label, bool backward)
    {
        if (!backward)
        {
            label.Cost += JoinCost(label.Used, Network.Start(backward: true));
            return label.Used[Resource.Ready] <= Network.Windows.Closes[label.Node];
        }

        if (!Network.Visit(ref label.Used, label.Node, backward))
        {
            return false;
        }

        label.Cost += chargesOverlaps ? prices.OverlapPenalty(Network.Vehicle.Index, Network.TimesOf(label.Used)) : 0;
        return true;
    }

    /// <summary>The least that joining two partial routes costs for the time that they take; infinite if it is too long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double JoinCost(in Usage forward, in Usage backward)
    {
        if (forward[Resource.Ride] + backward[Resource.Ride] > Network.Resources.MostRide)
        {
            return double.PositiveInfinity;
        }

        if (!chargesOverlaps && double.IsPositiveInfinity(Network.Resources.MostDuration))
        {
            return 0;
        }

        var times = Network.Join(forward, backward);
        return times.Length > Network.Resources.MostDuration ? double.PositiveInfinity : prices.OverlapPenalty(Network.Vehicle.Index, times);
    }

    private Leg[] Cheapest(List<Leg> legs, int count)
    {
        double[] order = [.. legs.Select(leg => Network.Instance.IsDepot(leg.To) ? double.NegativeInfinity : leg.Cost - prices.Visits[leg.To])];
        Leg[] sorted = [.. legs];
        Array.Sort(order, sorted);
        return sorted[..Math.Min(sorted.Length, count + 1 + Network.Reloads.Length)];
    }
}
