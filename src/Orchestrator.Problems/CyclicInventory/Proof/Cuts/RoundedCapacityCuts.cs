namespace Orchestrator.Problems.CyclicInventory.Proof.Cuts;

/// <summary>
/// A set is entered a whole number of times, so its load rounds up. Where the load depends on the patterns, the cut is
/// the mixed-integer rounding around each supplier's usual pickup. Sets are grown greedily from each supplier.
/// </summary>
internal sealed class RoundedCapacityCuts
{
    private const int MostSeeds = 200;

    // Rounding up by less than this share of a vehicle gives coefficients that floating point cannot be trusted with.
    private const double LeastRemainder = 1e-6;

    private readonly FlowView view;
    private readonly double least;
    private readonly int[] present;
    private readonly double[] usualLoad;
    private readonly (double Change, double Share)[][] otherLoads;
    private readonly long[] setKeys;
    private readonly HashSet<long> tried = [];

    /// <param name="usualShare">A supplier's usual pickup is the largest that is reached with this share.</param>
    public RoundedCapacityCuts(FlowView view, double usualShare, double least)
    {
        (this.view, this.least) = (view, least);
        present = [.. view.Instance.Suppliers.Where(supplier => view.Entries[supplier] > Flow.Tolerance)];
        usualLoad = new double[view.Instance.Size];
        otherLoads = new (double, double)[view.Instance.Size][];
        foreach (var supplier in present)
        {
            var loads = view.GapShares[supplier].Select((share, gap) => (Load: view.Load(supplier, gap), Share: share)).Where(entry => entry.Share > 0).OrderByDescending(entry => entry.Load).ToList();
            var reached = 0.0;
            var usual = usualLoad[supplier] = loads.FirstOrDefault(entry => (reached += entry.Share) >= usualShare).Load;
            otherLoads[supplier] = [.. loads.Where(entry => entry.Load != usual).Select(entry => (entry.Load - usual, entry.Share))];
        }

        var random = new Random(0);
        setKeys = [.. usualLoad.Select(_ => random.NextInt64())];
    }

    public IEnumerable<Violated> Find()
    {
        var stride = 1 + (present.Length / MostSeeds);
        return present.Where((_, index) => index % stride == 0).Select(Grow).OfType<Violated>();
    }

    /// <summary>What a change of load adds to the vehicles needed, when the usual load ends this far into its last vehicle.</summary>
    private static double Rounded(double change, double remainder)
    {
        var whole = Math.Floor(-change);
        return -whole - Math.Min(1, (-change - whole) / remainder);
    }

    private Violated? Grow(int seed)
    {
        var order = present.ToArray();
        var attached = new double[view.Instance.Size];
        var (entries, load, usual, key) = (0.0, 0.0, 0.0, 0L);
        var (worst, worstSize) = (least, 0);
        attached[seed] = double.PositiveInfinity;
        for (var size = 0; size < order.Length; size++)
        {
            var next = size;
            for (var candidate = size + 1; candidate < order.Length; candidate++)
            {
                next = attached[order[candidate]] - view.Entries[order[candidate]] > attached[order[next]] - view.Entries[order[next]] ? candidate : next;
            }

            (order[size], order[next]) = (order[next], order[size]);
            var supplier = order[size];
            entries += view.Entries[supplier] - (size == 0 ? 0 : attached[supplier]);
            (load, usual, key) = (load + view.Loads[supplier], usual + usualLoad[supplier], key ^ setKeys[supplier]);
            foreach (var (place, value) in view.Around[supplier])
            {
                attached[place] += value;
            }

            if (Math.Ceiling(load) - entries > worst && tried.Add(key) && Needed(order.AsSpan(0, size + 1), usual) - entries is var broken && broken > worst)
            {
                (worst, worstSize) = (broken, size + 1);
            }
        }

        return worstSize == 0 ? null : new Violated(Cut(order[..worstSize]), worst);
    }

    private double Needed(ReadOnlySpan<int> set, double usual)
    {
        var needed = Math.Ceiling(usual);
        var remainder = usual - needed + 1;
        if (remainder < LeastRemainder)
        {
            return 0;
        }

        foreach (var supplier in set)
        {
            foreach (var (change, share) in otherLoads[supplier])
            {
                needed += share * Rounded(change, remainder);
            }
        }

        return needed;
    }

    private Rule Cut(int[] set)
    {
        var usual = set.Sum(supplier => usualLoad[supplier]);
        var vehicles = Math.Ceiling(usual);
        double Demand(int supplier, int gap) => (supplier == set[0] ? vehicles : 0) + Rounded(view.Load(supplier, gap) - usualLoad[supplier], usual - vehicles + 1);

        // Back ends drop tiny entries, which could make a cut invalid. Rounding down first only weakens it.
        return view.EnterAtLeast(set, set, (supplier, gap) => Math.Floor(Demand(supplier, gap) * (1 << 24)) / (1 << 24));
    }
}
