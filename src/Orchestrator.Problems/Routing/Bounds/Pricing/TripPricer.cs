using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Bounds.Master;
using static Orchestrator.Problems.Routing.Bounds.Pricing.LabelTable;

namespace Orchestrator.Problems.Routing.Bounds.Pricing;

/// <summary>What a pass of pricing looks at.</summary>
/// <param name="EveryLeg">Whether it is exact. Otherwise it drives only the listed legs, and proves nothing.</param>
/// <param name="Regions">By customer, or null. No leg joins two regions, so that each yields its own best walks.</param>
internal readonly record struct PricingScope(bool EveryLeg, int[]? Regions = null);

/// <summary>
/// Finds the walk of least reduced cost that ends with each customer, by dynamic programming on a grid. Costs are whole numbers,
/// rounded down, so the result is a true lower bound.
/// </summary>
internal sealed partial class TripPricer
{
    // No walk earns more than this, in whole units, and dearer legs are cut down to it.
    private const int Largest = 1 << 27;
    private const double SecondsPerRelaxation = 1e-8;
    private const double LegsPerCopy = 5;
    private const double SecondsPerLeg = 3e-8;

    // A thread is worth its waiting at the barrier for this much work in each stage.
    private const double SecondsPerThreadAndStage = 3e-5;

    private readonly VehicleGroup group;
    private readonly int customers;
    private readonly LabelTable table;
    private readonly Memories memories;
    private readonly List<int>[] tails;

    // By customer and copy. The copy that avoids the most has every leg; any other starts from the copy that also avoids its first
    // free neighbour, and has only the legs to which that neighbour matters.
    private readonly Arc[][][] arcs;
    private readonly int[][] legCosts;

    // Customers that take a level depend only on lower ones. The others are done block by block, the light ones last and repeatedly:
    // some leg into them is shorter than a block.
    private readonly int[] stepping;
    private readonly int[] light;
    private readonly int[][] heavyIn;
    private readonly int[][] lightIn;
    private readonly double mostLegs;
    private readonly int[] occupancy;
    private readonly float[]?[] stepCosts;
    private readonly (int Cost, int End, int Step)[] endings;
    private AllLegs? allLegs;
    private AllLegs? exact;
    private double unit;

    /// <param name="listed">By customer, the others from which the legs are listed.</param>
    public TripPricer(VehicleGroup group, TripGrid grid, Memories memories, IReadOnlyList<List<int>> listed)
    {
        (this.group, Grid, customers, table) = (group, grid, group.Instance.CustomerCount, new LabelTable(group, grid, memories));
        (this.memories, tails, arcs, legCosts) = (memories, new List<int>[customers], new Arc[customers][][], new int[customers][]);
        (endings, occupancy, stepCosts) = (new (int, int, int)[customers], new int[grid.Steps + 1], new float[]?[customers]);
        foreach (var stop in grid.Stops)
        {
            var starts = group.Starts.Index().Where(start => group.MayBegin(start.Item, stop));
            (tails[stop], stepCosts[stop]) = ([], grid.StepCosts(stop));
            List(stop, [.. starts.Select(start => customers + start.Index), .. listed[stop]]);
        }

        stepping = Array.FindAll(grid.Stops, stop => grid.LevelOf[stop] > 0);
        int[] flat = [.. grid.Stops.Except(stepping)];
        light = Array.FindAll(flat, stop => grid.LeastInto(stop) < Lanes);
        int[][] ByBlock(int[] some) =>
        [
            .. Enumerable.Range(0, flat.Length == 0 ? 0 : Blocks)
                .Select(block => Array.FindAll(some, stop => table[stop].From <= block * Lanes && block * Lanes < table[stop].To)),
        ];
        (heavyIn, lightIn) = (ByBlock([.. flat.Except(light)]), ByBlock(light));
        mostLegs = 2.0 + grid.TopLevel + (flat.Length == 0 ? 0 : grid.Steps / flat.Min(grid.LeastInto));
    }

    public TripGrid Grid { get; }

    private int Blocks => (Grid.Steps / Lanes) + 1;

    /// <summary>About how long a pass takes on one thread, with so many legs into each customer.</summary>
    public static double SecondsFor(TripGrid grid, Memories memories, double legs) =>
        SecondsPerRelaxation * SizeOf(grid, stop => legs + (LegsPerCopy * (memories.Copies(stop) - 1))) / Lanes;

    /// <summary>The least reduced cost of a walk that ends with the customer.</summary>
    public double Cheapest(int last) => endings[last].Cost >= Never / 2 ? double.PositiveInfinity : endings[last].Cost * unit;

    /// <summary>Adds legs into a customer to those that every pass drives.</summary>
    public void List(int head, IEnumerable<int> more)
    {
        tails[head].AddRange(more);
        (legCosts[head], arcs[head]) = (new int[tails[head].Count], new Arc[memories.Copies(head)][]);
        List<Arc> found = [];
        for (var copy = 0; copy < arcs[head].Length; copy++)
        {
            found.Clear();
            for (var leg = 0; leg < tails[head].Count; leg++)
            {
                var (tail, source) = (tails[head][leg], SourceOf(tails[head][leg], head, copy));
                if (source >= 0 && (copy == arcs[head].Length - 1 || source != SourceOf(tail, head, ParentOf(copy))))
                {
                    found.Add(table.NewArc(tail, source, StepsOf(tail, head)) with { Leg = leg });
                }
            }

            arcs[head][copy] = [.. found];
        }
    }

    /// <returns>False if time ran out.</returns>
    public bool Solve(TripPrices prices, PricingScope scope, int threads, Deadline deadline)
    {
        LoadListed(prices, scope.Regions);
        if (scope.EveryLeg && !LoadAll(prices, threads, deadline))
        {
            return false;
        }

        exact = scope.EveryLeg ? allLegs : null;
        var legs = Grid.Stops.Average(stop => tails[stop].Count) + (scope.EveryLeg ? customers / (double)Lanes : 0);
        if (!Sweep(SecondsFor(Grid, memories, legs), threads, deadline))
        {
            return false;
        }

        Array.ForEach(Grid.Stops, stop => End(stop, prices));
        return true;
    }

    private static int ParentOf(int copy) => copy | (copy + 1);

    /// <summary>The least sum of two entries at one position, and that position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Least, int At) LeastSum(ReadOnlySpan<int> one, ReadOnlySpan<int> other)
    {
        var (leasts, places, at) = (Vector512.Create(Never), Vector512<int>.Zero, 0);
        for (; at + Lanes <= one.Length; at += Lanes)
        {
            var sums = Vector512.Create(one[at..]) + Vector512.Create(other[at..]);
            places = Vector512.ConditionalSelect(Vector512.LessThan(sums, leasts), Vector512.Create(at), places);
            leasts = Vector512.Min(leasts, sums);
        }

        var found = (Least: Never, At: 0);
        for (var lane = 0; lane < Lanes && at > 0; lane++)
        {
            found = leasts[lane] < found.Least ? (leasts[lane], places[lane] + lane) : found;
        }

        for (; at < one.Length; at++)
        {
            found = one[at] + other[at] < found.Least ? (one[at] + other[at], at) : found;
        }

        return found;
    }

    private int SourceOf(int tail, int head, int copy) => tail < customers ? memories.AvoidedBefore(tail, head, copy) : 0;

    private int StepsOf(int tail, int head) => tail < customers ? Grid.Between(tail, head) : Grid.From(group.Starts[tail - customers], head);

    private int Units(double cost) => (int)Math.Floor(double.MinNative(cost / unit, Largest));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadListed(TripPrices prices, int[]? regions)
    {
        unit = Math.Max(1e-290, ((mostLegs * prices.LargestReward) + prices.LargestAtEnds) / Largest);
        for (var step = 0; step < occupancy.Length; step++)
        {
            occupancy[step] = Units(prices.Occupancy(step - Grid.Slack));
        }

        for (var start = 0; start < group.Starts.Length; start++)
        {
            table.SetStart(customers + start, step => Units(-prices.Occupancy(step)));
        }

        foreach (var stop in Grid.Stops)
        {
            var costs = legCosts[stop];
            for (var leg = 0; leg < costs.Length; leg++)
            {
                var tail = tails[stop][leg];
                costs[leg] = tail >= customers ? Units(prices.Start(tail - customers, stop))
                    : regions is null || regions[tail] == regions[stop] ? Units(prices.Leg(tail, stop))
                    : Largest;
            }

            foreach (var ofCopy in arcs[stop])
            {
                foreach (ref var arc in ofCopy.AsSpan())
                {
                    arc.Cost = costs[arc.Leg];
                }
            }
        }
    }

    private bool LoadAll(TripPrices prices, int threads, Deadline deadline)
    {
        allLegs ??= new AllLegs(customers, Grid, table);
        allLegs.ClearFloors();
        var (stops, leaving) = (Grid.Stops, prices.Leaving());
        threads = (int)Math.Clamp(SecondsPerLeg * stops.Length * stops.Length / SecondsPerThreadAndStage / Lanes, 1, threads);
        SolverThreads.Run(threads, deadline, (worker, shared) =>
        {
            var costs = new double[customers];
            for (var at = worker; at < stops.Length && !shared.PassedAfter(SecondsPerLeg * stops.Length); at += threads)
            {
                prices.LegsInto(stops[at], leaving, costs);
                LoadInto(stops[at], costs);
            }
        });
        return !deadline.Passed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadInto(int head, double[] costs)
    {
        var units = allLegs!.CostsInto(head);
        var steps = allLegs.StepsInto(head);
        foreach (var tail in Grid.Stops)
        {
            if (costs[tail] < double.PositiveInfinity)
            {
                (units[tail], steps[tail]) = (Units(costs[tail]), (short)Math.Min(short.MaxValue, Grid.Between(tail, head)));
            }
        }

        foreach (var tail in tails[head].Where(tail => tail < customers))
        {
            units[tail] = AllLegs.Barred;
        }
    }

    /// <summary>
    /// Fills the table in stages: on each level first the customers that take a level, then each block of the others. Threads share
    /// the customers of a stage, and one of them finishes it.
    /// </summary>
    private bool Sweep(double seconds, int threads, Deadline deadline)
    {
        var (perLevel, stage, stopped) = (1 + heavyIn.Length, 0, false);
        var stages = (Grid.TopLevel + 1) * perLevel;
        threads = (int)Math.Clamp(seconds / stages / SecondsPerThreadAndStage, 1, threads);
        var scratch = Enumerable.Range(0, threads).Select(_ => new Scratch(new Arc[exact is null ? 0 : customers], new Block[Memories.MostCopies])).ToArray();
        using var barrier = new Barrier(threads, _ =>
        {
            Finish(stage / perLevel, (stage % perLevel) - 1, scratch[0]);
            stage++;
            stopped = deadline.PassedAfter(seconds / stages);
        });
        SolverThreads.Run(threads, deadline.With(default), (worker, shared) =>
        {
            while (stage < stages && !stopped)
            {
                var (level, block) = (stage / perLevel, (stage % perLevel) - 1);
                var stops = block < 0 ? stepping : heavyIn[block];
                RelaxShare(stops.AsSpan((stops.Length * worker / threads)..(stops.Length * (worker + 1) / threads)), level, block, scratch[worker]);
                barrier.SignalAndWait(shared.Cancellation);
            }
        });
        return !stopped;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RelaxShare(ReadOnlySpan<int> stops, int level, int block, Scratch scratch)
    {
        foreach (var stop in stops)
        {
            if (block >= 0)
            {
                Relax(stop, level, block, floorBlock: block - 1, scratch);
                continue;
            }

            for (var own = table[stop].From / Lanes; own < table[stop].To / Lanes && Grid.LevelOf[stop] <= level; own++)
            {
                Relax(stop, level, own, floorBlock: own, scratch);
            }

            for (var later = table[stop].To / Lanes; exact is not null && later < Blocks; later++)
            {
                exact.Floors(level, later)[stop] = table.Best(stop, level, table[stop].Last);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(int level, int block, Scratch scratch)
    {
        if (block < 0)
        {
            Array.ForEach(light, stop => table.Clear(stop, memories.Copies(stop), level));
            return;
        }

        if (exact is not null)
        {
            var before = exact.Floors(level, block - 1);
            var now = exact.Floors(level, block);
            for (var node = 0; node < now.Length; node += Lanes)
            {
                Vector512.Min(Vector512.Create<int>(now[node..]), Vector512.Create<int>(before[node..])).CopyTo(now[node..]);
            }
        }

        // Each lane depends only on earlier ones, so this ends within a block's worth of rounds.
        for (var changed = true; changed;)
        {
            changed = false;
            foreach (var stop in lightIn[block])
            {
                changed |= Relax(stop, level, block, floorBlock: block, scratch, compare: true);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Relax(int stop, int level, int block, int floorBlock, Scratch scratch, bool compare = false)
    {
        var (below, step, blocks, byCopy) = (level - Grid.LevelOf[stop], block * Lanes, scratch.Blocks, arcs[stop]);
        ref var strictest = ref blocks[byCopy.Length - 1];
        table.Relax(byCopy[^1], stop, below, step, Block.Unreached, out strictest);
        if (exact is not null)
        {
            // Costs fall along the steps, so a leg that cannot beat the first lane's second label changes none.
            var limit = Math.Min(strictest.Second[Math.Max(table[stop].First - step, 0)], Never / 2);
            table.Relax(exact.Promising(stop, exact.Floors(below, floorBlock), limit, scratch.Arcs), stop, below, step, strictest, out strictest);
        }

        var changed = Store(stop, byCopy.Length - 1, level, step, strictest, compare);
        for (var copy = byCopy.Length - 2; copy >= 0; copy--)
        {
            table.Relax(byCopy[copy], stop, below, step, blocks[ParentOf(copy)], out blocks[copy]);
            changed |= Store(stop, copy, level, step, blocks[copy], compare);
        }

        exact?.Floors(level, block)[stop] = table.Best(stop, level, step + Lanes - 1);
        return changed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Store(int stop, int copy, int level, int step, in Block block, bool compare) => stepCosts[stop] is null
        ? table.Store(stop, copy, level, step, block, compare)
        : StoreCharged(stop, copy, level, step, block, compare);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool StoreCharged(int stop, int copy, int level, int step, in Block block, bool compare)
    {
        var costs = Vector512.Create(stepCosts[stop]!, step - table[stop].From) * (float)Math.Min(1 / unit, float.MaxValue);
        var units = Vector512.ConvertToInt32Native(Vector512.MinNative(costs, Vector512.Create((float)Largest)));
        return table.Store(stop, copy, level, step, table.Charged(stop, copy, level, step, block, units), compare);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void End(int stop, TripPrices prices)
    {
        var (row, level, found) = (table[stop], Grid.TopLevel, (Cost: Never, End: 0, Step: 0));
        for (var end = 0; end < group.Ends.Length; end++)
        {
            var cost = prices.End(stop, end);
            var back = cost < double.PositiveInfinity ? Grid.To(group.Ends[end], stop) : Never;
            var (last, units) = (Math.Min(row.Last, Grid.LastOf(group.Ends[end]) - back), Units(cost));
            var first = prices.PricesOccupancy ? row.First : Math.Max(last, row.First);
            var (least, step) = first <= last ? LeastSum(table.Bests(stop, level, first, last), occupancy.AsSpan(first + back)) : (Never, 0);
            found = least + units < found.Cost ? (least + units, end, first + step) : found;
        }

        endings[stop] = found;
    }

    /// <summary>What each thread works in.</summary>
    private sealed record Scratch(Arc[] Arcs, Block[] Blocks);
}
