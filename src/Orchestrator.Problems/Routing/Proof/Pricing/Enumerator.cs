using System.Runtime.InteropServices;
using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>
/// Lists the columns with a reduced cost under a limit that serve no customer twice, backward and one stop at a time.
/// Of those that serve the same customers, it leaves out any that another can replace in every plan of the node.
/// </summary>
/// <param name="forward">A whole forward pass under the same prices.</param>
/// <param name="decisions">Prices under which two routes earn the same only if the node's branching decisions count them alike.</param>
internal sealed class Enumerator(PricedNetwork priced, Labelling forward, double reducedCostLimit, Prices decisions)
{
    private readonly Network network = priced.Network;
    private readonly Leg[][] legs = priced.Legs(backward: true);
    private readonly double limit = reducedCostLimit - priced.RouteCost;
    private readonly List<(int Node, int Parent)> trail = [];

    /// <returns>False if there are too many, or time ran out.</returns>
    public bool Run(Pool.Builder pool, int mostLabels, int mostColumns, Deadline deadline)
    {
        var words = (network.Instance.CustomerCount + 63) / 64;
        var timing = network.SharesFleet ? Resource.Timing : 0;
        var (level, next) = (NewLevel(), NewLevel());
        var whole = new Level(words, timing, byParent: false);
        level.Offer(new Partial { Label = priced.Start(backward: true), Cost = network.Vehicle.FixedCost }, new ulong[words]);
        for (; level.Count > 0; (level, next) = (next, level))
        {
            next.Clear();
            for (var index = 0; index < level.Count; index++)
            {
                if (trail.Count + next.Count > mostLabels || pool.Count + whole.Count > mostColumns || (index % 64 == 0 && deadline.Passed))
                {
                    return false;
                }

                if (!level[index].Dominated)
                {
                    Extend(level[index], level.Served(index), next, whole);
                }
            }
        }

        Store(whole, pool);
        return true;

        Level NewLevel() => new(words, network.Resources.Backward | timing, priced.BansLinks);
    }

    private static bool Has(ReadOnlySpan<ulong> set, int customer) => (set[customer >> 6] & (1ul << customer)) != 0;

    private void Extend(in Partial from, Span<ulong> served, Level next, Level whole)
    {
        var (instance, node, home) = (network.Instance, from.Label.Node, network.Vehicle.Home);
        var power = network.Power(from.Label.Used);
        var checksLinks = priced.BansLinks && instance.IsDepot(node);
        var moved = default(Partial);
        moved.Label.Parent = trail.Count;
        trail.Add((node, from.Label.Parent));
        foreach (ref readonly var leg in legs[node].AsSpan())
        {
            var toDepot = instance.IsDepot(leg.To);
            if (!toDepot && (Has(served, leg.To) || from.Label.Cost + leg.Cost + forward.LeastBeyond(from.Label, leg) >= limit || (checksLinks && priced.IsBanned(from.Label, leg.To))))
            {
                continue;
            }

            priced.Arrive(from.Label, leg, power, ref moved.Label);
            moved.Cost = from.Cost + network.Cost(leg.To, node, power);
            moved.Signature = from.Signature + decisions.Leg(network.Vehicle.Index, leg.To, node);
            if (leg.To == home && moved is var finished && priced.Finish(ref finished.Label, backward: true) && finished.Label.Cost < limit)
            {
                whole.Offer(finished, served);
            }

            if ((toDepot && !network.Reloads.Contains(leg.To)) || !GoesOn(ref moved.Label, served))
            {
                continue;
            }

            var (word, bit) = toDepot ? (0, 0) : (leg.To >> 6, 1ul << leg.To);
            served[word] ^= bit;
            next.Offer(moved, served);
            served[word] ^= bit;
        }
    }

    private bool GoesOn(ref Label label, ReadOnlySpan<ulong> served)
    {
        var arrived = label;
        if (!priced.Visit(ref label, backward: true))
        {
            return false;
        }

        var neighbours = priced.Neighbourhoods.Members[label.Node];
        for (var position = 0; position < neighbours.Length; position++)
        {
            arrived.Memory |= Has(served, neighbours[position]) ? 1u << position : 0;
        }

        return forward.MayComplete(arrived, limit);
    }

    private void Store(Level whole, Pool.Builder pool)
    {
        var stops = new List<int>();
        for (var index = 0; index < whole.Count; index++)
        {
            if (whole[index] is { Dominated: false } route)
            {
                stops.Clear();
                stops.Add(network.Vehicle.Home);
                for (var step = route.Label.Parent; step >= 0; step = trail[step].Parent)
                {
                    stops.Add(trail[step].Node);
                }

                pool.Add(network.Vehicle.Index, CollectionsMarshal.AsSpan(stops), route.Cost, Network.TimesOf(route.Label.Used));
            }
        }
    }

    private struct Partial
    {
        public Label Label;

        /// <summary>The true cost, not the reduced one.</summary>
        public double Cost;

        public double Signature;

        /// <summary>One more than the position of the next in its hash chain, or 0.</summary>
        public int Next;

        public bool Dominated;
    }

    /// <summary>Partial routes with their customers, none of which dominates another.</summary>
    /// <param name="byParent">Only those that came from the same node are compared.</param>
    private sealed class Level(int words, int resources, bool byParent)
    {
        private readonly Dictionary<ulong, int> chains = [];
        private Partial[] partials = new Partial[64];
        private ulong[] sets = new ulong[64 * words];

        public int Count { get; private set; }

        public ref Partial this[int index] => ref partials[index];

        public Span<ulong> Served(int index) => sets.AsSpan(index * words, words);

        public void Clear()
        {
            chains.Clear();
            Count = 0;
        }

        public void Offer(in Partial offered, ReadOnlySpan<ulong> served)
        {
            var hash = (ulong)offered.Label.Node;
            foreach (var word in served)
            {
                hash = (hash * 0x9E3779B97F4A7C15) + word;
            }

            ref var head = ref CollectionsMarshal.GetValueRefOrAddDefault(chains, hash, out _);
            for (ref var link = ref head; link != 0;)
            {
                ref var rival = ref partials[link - 1];
                var alike = rival.Label.Node == offered.Label.Node && rival.Signature == offered.Signature && Served(link - 1).SequenceEqual(served)
                    && (!byParent || rival.Label.ParentNode == offered.Label.ParentNode);
                if (alike && Beats(rival, offered))
                {
                    return;
                }

                if (alike && Beats(offered, rival))
                {
                    (rival.Dominated, link) = (true, rival.Next);
                }
                else
                {
                    link = ref rival.Next;
                }
            }

            if (Count == partials.Length)
            {
                Array.Resize(ref partials, 2 * Count);
                Array.Resize(ref sets, 2 * Count * words);
            }

            partials[Count] = offered;
            partials[Count].Next = head;
            served.CopyTo(Served(Count));
            head = ++Count;
        }

        private bool Beats(in Partial first, in Partial second) => first.Cost <= second.Cost && first.Label.Used.IsWithin(second.Label.Used, resources);
    }
}
