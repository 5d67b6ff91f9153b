using System.Runtime.InteropServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Fleet;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>Every column that a cheaper plan in a node can need. Pricing is then a matter of looking through them.</summary>
/// <param name="alive">The entries that are left.</param>
/// <param name="promising">Those that were cheapest when a large pool was last shrunk.</param>
internal sealed class Pool(Pool.Entry[] entries, int[] stops, int[] alive, int[] promising)
{
    private const int MostPromising = 10_000;
    private const int LargePool = 3 * MostPromising;
    private const int SampleSize = 1000;
    private const int MostPerRound = 150;

    public int Count => alive.Length;

    public (Entry[] Entries, int[] Stops, int[] Alive) Contents => (entries, stops, alive);

    /// <summary>Adds the best columns with a reduced cost under a limit.</summary>
    /// <param name="shortListOnly">Look only at those that were cheapest when a large pool was last shrunk.</param>
    /// <returns>The least reduced cost that it met, or the limit.</returns>
    public double Price(Prices prices, bool shortListOnly, double limit, List<RouteColumn> found)
    {
        var best = new PriorityQueue<int, double>();
        var least = limit;
        foreach (var index in shortListOnly ? promising : alive)
        {
            var cost = ReducedCost(index, prices, limit);
            if (cost < limit)
            {
                least = Math.Min(least, cost);
                best.Enqueue(index, -cost);
                if (best.Count > MostPerRound)
                {
                    best.TryDequeue(out _, out var worst);
                    limit = -worst;
                }
            }
        }

        foreach (var (index, _) in best.UnorderedItems)
        {
            var entry = entries[index];
            found.Add(new RouteColumn(new Route(entry.Vehicle, stops[entry.First..(entry.First + entry.Length)]), entry.Cost, entry.Times));
        }

        return least;
    }

    /// <summary>The columns with a reduced cost under a limit.</summary>
    public Pool Within(Prices prices, double limit)
    {
        var kept = new List<int>();
        var costs = new List<double>();
        foreach (var index in alive)
        {
            var cost = ReducedCost(index, prices, limit);
            if (cost < limit)
            {
                kept.Add(index);
                costs.Add(cost);
            }
        }

        if (kept.Count < LargePool)
        {
            return new Pool(entries, stops, [.. kept], []);
        }

        var stride = kept.Count / SampleSize;
        var dearest = costs.Where((_, position) => position % stride == 0).Order().ElementAt(MostPromising / stride);
        return new Pool(entries, stops, [.. kept], [.. kept.Where((_, position) => costs[position] <= dearest)]);
    }

    private double ReducedCost(int index, Prices prices, double limit)
    {
        ref var entry = ref entries[index];
        return prices.ReducedCost(entry.Vehicle, stops.AsSpan(entry.First, entry.Length), entry.Cost, entry.Times, limit);
    }

    /// <summary>Of the columns that serve the same customers, leaves out any that another can replace in every plan of the node.</summary>
    public sealed class Builder
    {
        private readonly List<Entry> entries = [];
        private readonly List<int> stops = [];
        private readonly List<ulong> sets = [];
        private readonly List<(double Signature, int Fleet, bool IsSure, int Next, bool Replaced)> rivals = [];
        private readonly Dictionary<ulong, int> chains = [];

        public int Count { get; private set; }

        public void Offer(Network network, in Verdict route, double signature, ReadOnlySpan<ulong> served, ReadOnlySpan<int> along)
        {
            // Trips that compete for vehicles replace only their own vehicle's, and only where they are as easy to fit in.
            var fleet = network.SharesFleet ? network.Vehicle.Index : -1;
            var offered = new Entry(stops.Count, along.Length, network.Vehicle.Index, route.Cost, route.Times);
            var timesMatter = fleet >= 0 || network.Instance.LongestWorkdayCost > 0;
            ref var head = ref CollectionsMarshal.GetValueRefOrAddDefault(chains, EnumerationLevel.Hash(fleet, served), out _);
            for (ref var link = ref head; link != 0;)
            {
                ref var rival = ref CollectionsMarshal.AsSpan(rivals)[link - 1];
                var alike = rival.Fleet == fleet
                    && rival.Signature == signature
                    && CollectionsMarshal.AsSpan(sets).Slice((link - 1) * served.Length, served.Length).SequenceEqual(served);
                if (alike && rival.IsSure && Beats(entries[link - 1], offered))
                {
                    return;
                }

                if (alike && route.IsSure && Beats(offered, entries[link - 1]))
                {
                    (rival.Replaced, link, Count) = (true, rival.Next, Count - 1);
                }
                else
                {
                    link = ref rival.Next;
                }
            }

            entries.Add(offered);
            stops.AddRange(along);
            sets.AddRange(served);
            rivals.Add((signature, fleet, route.IsSure, head, false));
            (head, Count) = (entries.Count, Count + 1);

            bool Beats(Entry first, Entry second) => first.Cost <= second.Cost && (!timesMatter || second.Times.IsAsTightAs(first.Times));
        }

        public Pool Build() => new([.. entries], [.. stops], [.. Enumerable.Range(0, entries.Count).Where(index => !rivals[index].Replaced)], []);
    }

    [StructLayout(LayoutKind.Auto)]
    public readonly record struct Entry(int First, int Length, int Vehicle, double Cost, TripTimes Times);
}
