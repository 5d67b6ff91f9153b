using Orchestrator.Optimization.Phases;

namespace Orchestrator.Optimization.Tree;

/// <summary>A node that may still hold a cheaper plan, with its proved bound.</summary>
internal sealed record OpenNode<TNode>(TNode Node, double Bound);

/// <param name="Nodes">Those that can be worked on, in hand or not.</param>
/// <param name="Spare">Those that no thread has in hand.</param>
/// <param name="Bound">Over all, also the stuck ones.</param>
/// <param name="SpareBound">Over the spare ones.</param>
internal readonly record struct FrontierSize(int Nodes, int Spare, double Bound, double SpareBound);

/// <summary>
/// The open nodes of one process: best bound first, with dives that keep each LP warm. It keeps the scoreboard's bound at the least over
/// them and over the part of the tree that is elsewhere. Any thread may call it.
/// </summary>
internal sealed class Frontier<TNode>(Scoreboard scoreboard, Granularity granularity)
{
    // A dive goes on while its bound is in this lowest part of the gap.
    private const double DiveShare = 0.3;

    private readonly Lock gate = new();
    private readonly PriorityQueue<OpenNode<TNode>, double> queued = new();
    private readonly List<OpenNode<TNode>> inHand = [];
    private readonly List<(OpenNode<TNode> Open, double Cost)> stuck = [];
    private double elsewhere = double.NegativeInfinity;

    /// <summary>Raised outside the lock, when nodes have come or gone.</summary>
    public event Action? Changed;

    public Scoreboard Scoreboard => scoreboard;

    public FrontierSize Size
    {
        get
        {
            lock (gate)
            {
                Prune();
                return new(queued.Count + inHand.Count, queued.Count, Bound, LowestQueued);
            }
        }
    }

    private double LowestQueued => queued.TryPeek(out _, out var bound) ? bound : double.PositiveInfinity;

    private double Bound => inHand.Concat(stuck.Select(entry => entry.Open)).Select(open => open.Bound).Append(LowestQueued).Min();

    /// <param name="boundElsewhere">Holds for every plan that is in no node of this frontier, once these are added.</param>
    public void Add(IEnumerable<OpenNode<TNode>> nodes, double boundElsewhere)
    {
        lock (gate)
        {
            queued.EnqueueRange(nodes.Select(open => (open, open.Bound)));
            elsewhere = boundElsewhere;
            ReportBound();
        }

        Changed?.Invoke();
    }

    /// <summary>The best node that no thread has in hand. It counts as open until it is returned.</summary>
    public OpenNode<TNode>? Take()
    {
        lock (gate)
        {
            Prune();
            if (queued.TryDequeue(out var open, out _))
            {
                inHand.Add(open);
            }

            return open;
        }
    }

    /// <summary>Replaces a node in hand by what is left of it.</summary>
    /// <returns>A child to go on with, which is then in hand.</returns>
    public OpenNode<TNode>? Return(OpenNode<TNode> parent, NodeOutcome<TNode> outcome, bool mayDive)
    {
        OpenNode<TNode>? dive = null;
        lock (gate)
        {
            inHand.RemoveAt(inHand.FindIndex(open => ReferenceEquals(open, parent)));
            var children = outcome.Open.Select(child => new OpenNode<TNode>(child.Node, Math.Max(parent.Bound, granularity.RoundUp(child.Bound))));
            foreach (var child in children.Where(child => child.Bound < scoreboard.Cutoff))
            {
                if (outcome.IsStuck)
                {
                    stuck.Add((child, scoreboard.Cost));
                }
                else if (mayDive && dive is null && IsWorthDiving(child.Bound))
                {
                    inHand.Add(dive = child);
                }
                else
                {
                    queued.Enqueue(child, child.Bound);
                }
            }

            ReportBound();
        }

        Changed?.Invoke();
        return dive;
    }

    /// <summary>Every open node, the best first.</summary>
    public List<OpenNode<TNode>> Snapshot()
    {
        lock (gate)
        {
            return Promising(inHand.Concat(stuck.Select(entry => entry.Open)).Concat(queued.UnorderedItems.Select(entry => entry.Element)));
        }
    }

    /// <summary>Takes spare nodes out, to be solved elsewhere.</summary>
    /// <param name="choose">Gets them best first, and makes parcels of some.</param>
    public List<OpenNode<TNode>[]> GiveAway(Func<List<OpenNode<TNode>>, IEnumerable<OpenNode<TNode>[]>> choose)
    {
        lock (gate)
        {
            var spare = Promising(queued.UnorderedItems.Select(entry => entry.Element));
            var parcels = choose(spare).Where(parcel => parcel.Length > 0).ToList();
            var given = parcels.SelectMany(parcel => parcel).ToHashSet<OpenNode<TNode>>(ReferenceEqualityComparer.Instance);
            queued.Clear();
            queued.EnqueueRange(spare.Where(open => !given.Contains(open)).Select(open => (open, open.Bound)));
            elsewhere = given.Select(open => open.Bound).Append(elsewhere).Min();
            return parcels;
        }
    }

    private List<OpenNode<TNode>> Promising(IEnumerable<OpenNode<TNode>> nodes) =>
        [.. nodes.Where(open => open.Bound < scoreboard.Cutoff).OrderBy(open => open.Bound)];

    /// <summary>Drops what the best plan has cut off. A cheaper plan narrows the gap, so a node that was stuck gets another try, last of all.</summary>
    private void Prune()
    {
        if (LowestQueued >= scoreboard.Cutoff)
        {
            var cost = scoreboard.Cost;
            queued.Clear();
            queued.EnqueueRange(Promising(stuck.Where(entry => cost < entry.Cost).Select(entry => entry.Open)).Select(open => (open, open.Bound)));
            stuck.RemoveAll(entry => cost < entry.Cost);
        }

        if (queued.Count + inHand.Count == 0)
        {
            ReportBound();
        }
    }

    private void ReportBound() => scoreboard.RaiseBound(Math.Min(Bound, elsewhere));

    private bool IsWorthDiving(double bound)
    {
        var lowest = LowestQueued;
        return bound <= lowest || double.IsInfinity(scoreboard.Cost) || bound <= lowest + (DiveShare * (scoreboard.Cost - lowest));
    }
}
