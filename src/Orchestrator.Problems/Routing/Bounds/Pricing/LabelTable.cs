using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Orchestrator.Problems.Routing.Bounds.Pricing;

/// <summary>
/// For each level, node and step: the least cost of a walk that gets there with no more of either, the node before on that walk, and
/// the least cost from any other node, which lets a walk be kept from turning straight back (Houck, Picard, Queyranne and Vemuganti, 1978).
/// A node's steps lie side by side, so a leg is relaxed for a block of them at once. The nodes are the customers, then the starts.
/// A customer has a copy of its labels for each subset of its <see cref="Memories"/>, for the walks that have avoided that subset.
/// </summary>
internal sealed class LabelTable
{
    /// <summary>The steps of a block.</summary>
    public const int Lanes = 16;

    /// <summary>The cost of an unreached label. Any cost of half as much counts as unreached too.</summary>
    public const int Never = 1 << 30;

    private readonly Row[] rows;
    private readonly int[] tags;
    private readonly int levels;
    private readonly int levelSize;
    private readonly int[] best;
    private readonly int[] second;
    private readonly int[] previous;

    public LabelTable(VehicleGroup group, TripGrid grid, Memories memories)
    {
        var customers = group.Instance.CustomerCount;
        (rows, levels) = (new Row[customers + group.Starts.Length], grid.TopLevel + 1);

        // The ways of an errand share a tag, since turning back is barred for any of them.
        tags = [.. Enumerable.Range(0, rows.Length).Select(node => node < customers ? group.Instance.ErrandOf(node) : node)];
        foreach (var node in grid.Stops.Concat(Enumerable.Range(customers, group.Starts.Length)))
        {
            // A block of unreached labels stands before each row, and a block of copies of its last label after it.
            var (first, last) = node < customers ? (grid.First[node], grid.Last[node]) : grid.RangeOf(group.Starts[node - customers]);
            var (from, to) = (first / Lanes * Lanes, (last / Lanes * Lanes) + Lanes);
            rows[node] = new Row(levelSize + Lanes - from, from, to, first, last);
            levelSize += rows[node].Length * (node < customers ? memories.Copies(node) : 1);
        }

        (best, second, previous) = (new int[levelSize * levels], new int[levelSize * levels], new int[levelSize * levels]);
        Array.Fill(best, Never);
        Array.Fill(second, Never);
        Array.Fill(previous, -1);
    }

    public ref readonly Row this[int node] => ref rows[node];

    /// <summary>About how many labels a grid takes.</summary>
    public static double SizeOf(TripGrid grid, Func<int, double> copies) =>
        (grid.TopLevel + 1.0) * grid.Stops.Sum(stop => copies(stop) * (grid.Last[stop] - grid.First[stop] + (3.0 * Lanes)));

    public int TagOf(int node) => tags[node];

    public int Best(int node, int level, int step) => best[At(node, 0, level, step)];

    public ReadOnlySpan<int> Bests(int node, int level, int first, int last) => best.AsSpan(At(node, 0, level, first), last + 1 - first);

    public int Previous(int node, int copy, int level, int step) => previous[At(node, copy, level, step)];

    /// <summary>The cost of the best walk to a label whose node before is not this one.</summary>
    public int BestNotFrom(int tag, int node, int copy, int level, int step) =>
        (Previous(node, copy, level, step) == tag ? second : best)[At(node, copy, level, step)];

    /// <summary>The cost that a leg starts from, to reach its head at a step.</summary>
    public int Extended(in Arc arc, int head, int level, int step)
    {
        var at = (level * levelSize) + arc.At(step);
        return (previous[at] == tags[head] ? second : best)[at];
    }

    public Arc NewArc(int tail, int copy, int steps)
    {
        var origin = At(tail, copy, 0, 0);
        return new Arc { Tag = tags[tail], Offset = origin - steps, Lowest = origin + rows[tail].From - Lanes, Highest = origin + rows[tail].To };
    }

    /// <summary>Sets a start's labels on every level. The cost must not rise with the step.</summary>
    public void SetStart(int node, Func<int, int> costAt)
    {
        var row = rows[node];
        var labels = best.AsSpan(At(node, 0, 0, row.First), row.To + Lanes - row.First);
        for (var at = 0; at < labels.Length; at++)
        {
            labels[at] = costAt(Math.Min(row.First + at, row.Last));
        }

        for (var level = 1; level < levels; level++)
        {
            labels.CopyTo(best.AsSpan(At(node, 0, level, row.First)));
        }
    }

    public void Clear(int node, int copies, int level)
    {
        var (at, length) = (At(node, 0, level, rows[node].From - Lanes), copies * rows[node].Length);
        best.AsSpan(at, length).Fill(Never);
        second.AsSpan(at, length).Fill(Never);
    }

    /// <summary>Improves a block of the head's labels by these legs, from the labels of a level.</summary>
    /// <remarks>It calls nothing, so that its vectors stay in registers.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Relax(ReadOnlySpan<Arc> arcs, int head, int level, int step, in Block start, out Block result)
    {
        ref var bestOfLevel = ref best[level * levelSize];
        ref var secondOfLevel = ref second[level * levelSize];
        ref var previousOfLevel = ref previous[level * levelSize];
        var (least, runnerUp, from, own) = (start.Best, start.Second, start.Previous, Vector512.Create(tags[head]));
        foreach (ref readonly var arc in arcs)
        {
            var at = (uint)arc.At(step);
            var turnsBack = Vector512.Equals(Vector512.LoadUnsafe(ref previousOfLevel, at), own);
            var offer = Vector512.Create(arc.Cost)
                + Vector512.ConditionalSelect(turnsBack, Vector512.LoadUnsafe(ref secondOfLevel, at), Vector512.LoadUnsafe(ref bestOfLevel, at));
            var tag = Vector512.Create(arc.Tag);
            runnerUp = Vector512.ConditionalSelect(Vector512.Equals(from, tag), runnerUp, Vector512.Min(runnerUp, Vector512.Max(offer, least)));
            from = Vector512.ConditionalSelect(Vector512.LessThan(offer, least), tag, from);
            least = Vector512.Min(least, offer);
        }

        result.Best = least;
        result.Second = runnerUp;
        result.Previous = from;
    }

    /// <summary>Adds a cost for each step to a block of labels. Each then also takes the best of the earlier steps, from which it can wait.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public Block Charged(int node, int copy, int level, int step, in Block block, Vector512<int> costs)
    {
        var charged = new Block { Best = block.Best + costs, Second = block.Second + costs, Previous = block.Previous };
        for (var shift = 1; shift < Lanes; shift *= 2)
        {
            var lanes = Vector512.Max(Vector512<int>.Indices - Vector512.Create(shift), Vector512<int>.Zero);
            charged.Take(
                Vector512.ShuffleNative(charged.Best, lanes), Vector512.ShuffleNative(charged.Second, lanes), Vector512.ShuffleNative(charged.Previous, lanes));
        }

        var before = At(node, copy, level, step - 1);
        charged.Take(Vector512.Create(best[before]), Vector512.Create(second[before]), Vector512.Create(previous[before]));
        return charged;
    }

    /// <returns>Whether a cost changed, if that was asked for.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public bool Store(int node, int copy, int level, int step, in Block block, bool compare)
    {
        ref var row = ref rows[node];
        var (place, never) = (At(node, copy, level, step), Vector512.Create(Never));
        var isEarly = Vector512.LessThan(Vector512<int>.Indices, Vector512.Create(row.First - step));
        var limit = Vector512.ConditionalSelect(isEarly, Vector512.Create(int.MinValue), Vector512.Create(Never / 2));
        var least = Vector512.ConditionalSelect(Vector512.LessThan(block.Best, limit), block.Best, never);
        var runnerUp = Vector512.ConditionalSelect(Vector512.LessThan(block.Second, limit), block.Second, never);
        var from = block.Previous;
        if (step + Lanes == row.To)
        {
            // Whoever leaves later than the last step has waited since then.
            var last = Vector512.Create(row.Last - step);
            var lanes = Vector512.Min(Vector512<int>.Indices, last);
            least = Vector512.ShuffleNative(least, lanes);
            runnerUp = Vector512.ShuffleNative(runnerUp, lanes);
            from = Vector512.ShuffleNative(from, lanes);
            Vector512.ShuffleNative(least, last).StoreUnsafe(ref best[place + Lanes]);
            Vector512.ShuffleNative(runnerUp, last).StoreUnsafe(ref second[place + Lanes]);
            Vector512.ShuffleNative(from, last).StoreUnsafe(ref previous[place + Lanes]);
        }

        var changed = compare && (least != Vector512.LoadUnsafe(ref best[place]) || runnerUp != Vector512.LoadUnsafe(ref second[place]));
        least.StoreUnsafe(ref best[place]);
        runnerUp.StoreUnsafe(ref second[place]);
        from.StoreUnsafe(ref previous[place]);
        return changed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int At(int node, int copy, int level, int step) => (level * levelSize) + rows[node].Origin + (copy * rows[node].Length) + step;

    /// <summary>A node's labels: where its step 0 would stand, the steps of its blocks, and those at which it can be visited.</summary>
    internal readonly record struct Row(int Origin, int From, int To, int First, int Last)
    {
        public int Length => To - From + (2 * Lanes);
    }

    internal struct Block
    {
        public Vector512<int> Best;
        public Vector512<int> Second;
        public Vector512<int> Previous;

        public static Block Unreached => new() { Best = Vector512.Create(Never), Second = Vector512.Create(Never), Previous = Vector512.Create(-1) };

        /// <summary>Merges in other labels, which win a tie.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Take(Vector512<int> best, Vector512<int> second, Vector512<int> previous)
        {
            var loser = Vector512.ConditionalSelect(Vector512.Equals(Previous, previous), Second, Vector512.Max(Best, best));
            Second = Vector512.Min(Vector512.Min(Second, second), loser);
            Previous = Vector512.ConditionalSelect(Vector512.LessThan(Best, best), Previous, previous);
            Best = Vector512.Min(Best, best);
        }
    }

    /// <summary>A leg into some node, with its reduced cost.</summary>
    internal struct Arc
    {
        public int Offset;
        public int Lowest;
        public int Highest;
        public int Cost;
        public int Tag;

        /// <summary>Its position among the listed legs into its head.</summary>
        public int Leg;

        /// <summary>Where the tail's label for a step of the head stands in a level. The clamp has no branch, which would be mispredicted.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly int At(int step)
        {
            var above = Offset + step - Lowest;
            var beyond = Lowest + (above & ~(above >> 31)) - Highest;
            return Highest + (beyond & (beyond >> 31));
        }
    }
}
