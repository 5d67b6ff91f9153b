using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Orchestrator.Optimization.Labelling;

/// <summary>How closely one label must resemble another to dominate it.</summary>
/// <param name="Ignored">From <see cref="ResourceSet.Ignored"/>.</param>
/// <param name="Penalties">By mark. Null compares neither marks nor memories, which is a heuristic.</param>
/// <param name="Margin">By how much the dominating label may be the dearer one. An exact pass has 0.</param>
internal readonly record struct Dominance(double[] Ignored, double[]? Penalties, double Margin = 0)
{
    public IRefinement? Refinement { get; init; }

    /// <summary>Whether signatures tell labels apart so well that <see cref="RecentLabels"/> pays.</summary>
    public bool RemembersRecent { get; init; }

    /// <summary>
    /// A heuristic: a label is dropped once so many with no more bits in their signature are cheaper, and use no more of the resources
    /// that are not ignored here.
    /// </summary>
    public (int Width, double[] Ignored)? Beam { get; init; }
}

/// <summary>
/// Label setting for shortest paths with resource constraints. Labels are extended in order of a resource that never falls, unless one in
/// their vertex's bucket dominates them. A kind says how a label is extended. The storage is kept from pass to pass.
/// </summary>
internal abstract class LabelSetting
{
    private const int LabelsPerPoll = 64;

    // Where signatures keep labels apart, many wait that will be dominated, and they take little time. So many count as one.
    private const int WaitingPerKept = 3;
    private const double SecondsPerPoll = 1e-4;

    private readonly PriorityQueue<int, Rank> queue = new();
    private readonly Stack<int> vacant = [];
    private Label[] waiting = new Label[256];
    private double[] waitingAmounts = [];
    private double[] ceiling = [];
    private RecentLabels? recent;
    private Dominance dominance;
    private int width;
    private int mostLabels;

    /// <summary>How many labels the last pass kept.</summary>
    public int Kept { get; private set; }

    /// <summary>By vertex.</summary>
    protected LabelBucket[] Buckets { get; private set; } = [];

    /// <summary>The slot of the resource that orders the labels.</summary>
    protected int Order { get; private set; }

    /// <summary>Whether the pass has done as much work as it is worth.</summary>
    protected virtual bool IsExhausted => false;

    /// <summary>Clears the last pass. The first labels are then offered.</summary>
    protected void Begin(int vertices, int order, in Dominance rule, int labelLimit)
    {
        // Each pass fills other buckets, so their room would add up.
        if (Buckets.Length < vertices || Buckets.Sum(bucket => (long)bucket.Capacity) > labelLimit)
        {
            Buckets = [.. Enumerable.Range(0, vertices).Select(_ => new LabelBucket())];
        }

        (Order, dominance, width, mostLabels, Kept) = (order, rule, rule.Ignored.Length, labelLimit, 0);
        ceiling = new double[width];
        waitingAmounts = waitingAmounts.Length < waiting.Length * width ? new double[waiting.Length * width] : waitingAmounts;
        Array.ForEach(Buckets, bucket => bucket.Clear(width));
        queue.Clear();
        vacant.Clear();
        if (rule.RemembersRecent)
        {
            (recent ??= new()).Clear(vertices, width);
        }
    }

    /// <summary>Extends labels until none is left.</summary>
    /// <param name="pauseBeyond">Labels that use more of the ordering resource are left for a later call.</param>
    /// <returns>False if it ran out of labels, effort or time.</returns>
    protected bool Finish(Deadline deadline, double pauseBeyond = double.PositiveInfinity)
    {
        for (var taken = 0; queue.TryPeek(out _, out var first) && first.Used <= pauseBeyond; taken++)
        {
            var isLate = taken % LabelsPerPoll == 0 && deadline.PassedAfter(SecondsPerPoll);
            if (isLate || Kept + (queue.Count / (dominance.RemembersRecent ? WaitingPerKept : 1)) > mostLabels || IsExhausted)
            {
                return false;
            }

            var slot = queue.Dequeue();
            var used = waitingAmounts.AsSpan(slot * width, width);
            vacant.Push(slot);
            if (!IsDominated(waiting[slot], used))
            {
                var bucket = Buckets[waiting[slot].Vertex];
                var index = bucket.Add(waiting[slot], used, dominance.Refinement?.SignatureOf(used) ?? 0);
                Kept++;
                Extend(bucket[index], bucket.Used(index), index);
            }
        }

        return true;
    }

    /// <summary>Offers the labels that follow from one.</summary>
    /// <param name="index">Its place in its bucket, which is their <see cref="Label.Parent"/>.</param>
    protected abstract void Extend(in Label from, ReadOnlySpan<double> used, int index);

    /// <summary>Queues a label, unless it is dominated already.</summary>
    protected void Offer(ref Label label, ReadOnlySpan<double> used)
    {
        label.Compared = 0;
        var place = dominance.RemembersRecent ? recent!.PlaceOf(label.Vertex, dominance.Refinement!.SignatureOf(used)) : -1;
        if ((place >= 0 && IsDominatedByRecent(label, used, place)) || IsDominated(label, used))
        {
            return;
        }

        if (place >= 0)
        {
            recent!.Put(place, label, used);
        }

        var slot = vacant.Count > 0 ? vacant.Pop() : queue.Count;
        if (slot == waiting.Length)
        {
            Array.Resize(ref waiting, 2 * slot);
            Array.Resize(ref waitingAmounts, waiting.Length * width);
        }

        label.Compared = Buckets[label.Vertex].Count;
        waiting[slot] = label;
        used.CopyTo(waitingAmounts.AsSpan(slot * width));
        queue.Enqueue(slot, new Rank(used[Order], label.Cost));
    }

    /// <summary>Whether a kept label that this one has not yet been compared with is at least as good in every way.</summary>
    protected virtual bool IsDominated(in Label label, ReadOnlySpan<double> used)
    {
        var (bucket, penalties, cost) = (Buckets[label.Vertex], dominance.Penalties, label.Cost + dominance.Margin);
        var refinement = dominance.Refinement;
        var rivals = bucket.Find(
            cost,
            CeilingOf(used),
            penalties is null ? 0 : ~label.Memory,
            label.Compared,
            bucket.Count,
            refinement?.RivalsOf(used) ?? default);
        while (rivals.MoveNext())
        {
            if (Lead(bucket[rivals.Current], label) is >= 0 and var lead
                && (refinement is null || refinement.Surcharge(bucket.Used(rivals.Current), used) <= lead))
            {
                return true;
            }
        }

        return dominance.Beam is not null && IsOutsideBeam(bucket, cost, used);
    }

    /// <summary>The most that a label may have used to dominate this one. The span holds until the next comparison.</summary>
    protected ReadOnlySpan<double> CeilingOf(ReadOnlySpan<double> used)
    {
        ResourceSet.DominanceCeiling(used, dominance.Ignored, ceiling);
        return ceiling;
    }

    /// <summary>The vertices of a label's path, from its own back to where the pass started.</summary>
    protected IEnumerable<int> PathOf(Label label)
    {
        for (; label.Parent >= 0; label = Buckets[label.ParentVertex][label.Parent])
        {
            yield return label.Vertex;
        }

        yield return label.Vertex;
        yield return label.ParentVertex;
    }

    /// <summary>By how much a rival is cheaper, with all that its marks may cost. Negative if it is not, or is on another trail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Lead(in Label rival, in Label label)
    {
        var lead = rival.Trail == label.Trail ? label.Cost + dominance.Margin - rival.Cost : -1;
        return dominance.Penalties is { } penalties ? lead - Label.Penalty(Vector256.AndNot(rival.Marks, label.Marks), penalties, lead) : lead;
    }

    private bool IsDominatedByRecent(in Label label, ReadOnlySpan<double> used, int place) =>
        recent!.Holds(place, label.Vertex)
        && Lead(recent[place], label) is >= 0 and var lead
        && (dominance.Penalties is null || (recent[place].Memory & ~label.Memory) == 0)
        && ResourceSet.IsWithin(recent.Used(place), CeilingOf(used))
        && dominance.Refinement!.Surcharge(recent.Used(place), used) <= lead;

    private bool IsOutsideBeam(LabelBucket bucket, double cost, ReadOnlySpan<double> used)
    {
        var ((most, ignored), signature) = (dominance.Beam!.Value, dominance.Refinement?.SignatureOf(used) ?? 0);
        ResourceSet.DominanceCeiling(used, ignored, ceiling);
        var rivals = bucket.Find(cost, ceiling, barred: 0, 0, bucket.Count);
        var better = 0;
        while (better < most && rivals.MoveNext())
        {
            better += BitOperations.PopCount(bucket.Signature(rivals.Current)) <= BitOperations.PopCount(signature) ? 1 : 0;
        }

        return better == most;
    }

    private readonly record struct Rank(double Used, double Cost) : IComparable<Rank>
    {
        public int CompareTo(Rank other) => Used < other.Used ? -1 : Used > other.Used ? 1 : Cost < other.Cost ? -1 : Cost > other.Cost ? 1 : 0;
    }
}
