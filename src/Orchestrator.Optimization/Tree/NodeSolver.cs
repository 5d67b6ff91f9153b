using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Solvers;

namespace Orchestrator.Optimization.Tree;

/// <summary>Branch, cut and price on one thread. A kind supplies its cuts, its branching candidates, and what to make of a whole solution.</summary>
internal abstract class NodeSolver<TNode, TRow, TColumn>(SearchTree<TNode> tree, ColumnGenerator<TRow, TColumn> lp, StrongBranching branching)
    : INodeSolver<TNode>
    where TNode : TreeNode<TRow, TColumn>
    where TRow : class, IMasterRow<TColumn>
    where TColumn : class, IMasterColumn
{
    private const long MostBytesInOpenNodes = 400_000_000;
    private const long BytesPerColumn = 40;
    private const long BytesPerRow = 100;

    // A back end that fails on so many nodes running is at fault itself, as when its licence has gone.
    private const int MostFailures = 3;

    private int failures;

    // The state that the LP is in, if a node starts from it. A dive then needs no loading.
    private MasterState<TRow, TColumn>? loaded;

    /// <summary>Before a branch, cuts are dropped that have been slack this often.</summary>
    protected virtual int CutPatience => 1;

    /// <summary>What a node would keep alive beside its rows and columns.</summary>
    protected virtual long ExtraBytes => 0;

    public NodeOutcome<TNode> Solve(TNode node, double bound, Deadline deadline)
    {
        try
        {
            var outcome = BoundAndSplit(node, bound, deadline);
            failures = 0;
            return outcome;
        }
        catch (BackendException) when (node.Depth > 0 && failures + 1 < MostFailures)
        {
            (failures, loaded) = (failures + 1, null);
            return NodeOutcome.Unfinished(node, bound) with { IsStuck = true };
        }
    }

    public void Dispose() => lp.Dispose();

    protected abstract void Load(TNode node);

    /// <summary>Prices and cuts until branching promises more.</summary>
    /// <param name="onRound">To be called whenever the bound may have risen.</param>
    protected abstract Relaxed Tighten(ref TNode node, Action onRound, Deadline deadline);

    /// <summary>What could be branched on in the LP's solution. None leaves the node to <see cref="Settle"/>.</summary>
    protected abstract List<BranchingCandidate<TRow>> FindCandidates(TNode node, Deadline deadline);

    /// <summary>Deals with a whole solution. Returns null if the LP has changed and must be solved again.</summary>
    protected abstract NodeOutcome<TNode>? Settle(TNode node, Deadline deadline);

    /// <summary>The node as it goes on from the LP's present state.</summary>
    protected virtual TNode StartingFrom(TNode node, MasterState<TRow, TColumn> state) => node with { Start = state };

    /// <summary>Lets a kind note what a new child's decision means to it.</summary>
    protected virtual TNode Adopt(TNode child, BranchingCandidate<TRow> candidate, bool up) => child;

    /// <summary>Leaves the node open, with what was proved of it.</summary>
    protected NodeOutcome<TNode> Suspend(TNode node, bool isStuck)
    {
        loaded = lp.Save(solved: false);
        return NodeOutcome.Unfinished(StartingFrom(node, loaded), lp.Bound) with { IsStuck = isStuck };
    }

    /// <summary>
    /// Ends a node whose whole solution has been offered as a plan. It is closed by its Lagrangian bound, never by the LP's word. A bound
    /// that falls short is tried again in finer units, if there are any.
    /// </summary>
    protected NodeOutcome<TNode> Conclude(TNode node) =>
        lp.Scale.Settles(lp.Bound) ? NodeOutcome<TNode>.Closed : Suspend(node, isStuck: !lp.Scale.IsTooCoarse);

    private NodeOutcome<TNode> BoundAndSplit(TNode node, double bound, Deadline deadline)
    {
        if (!ReferenceEquals(loaded, node.Start) || lp.Scale.IsTooCoarse)
        {
            Load(node);
        }

        loaded = null;
        lp.Impose(node.Decisions, bound);
        Action onRound = node.Depth == 0 ? lp.ReportBound : () => { };
        NodeOutcome<TNode>? outcome = null;
        while (outcome is null)
        {
            var relaxed = Tighten(ref node, onRound, deadline);
            if (relaxed is Relaxed.OutOfTime or Relaxed.OutOfRoom)
            {
                return Suspend(node, isStuck: relaxed == Relaxed.OutOfRoom);
            }

            if (node.Origin is var (candidate, up, before))
            {
                tree.History.Record(candidate.Key, up, Math.Min(Math.Max(lp.Estimate, lp.Bound), lp.Scale.Target) - before, candidate.Distance(up));
                node = node with { Origin = null };
            }

            if (relaxed == Relaxed.CutOff)
            {
                return NodeOutcome<TNode>.Closed;
            }

            var candidates = FindCandidates(node, deadline);
            outcome = candidates.Count > 0 ? Branch(node, candidates, deadline) : Settle(node, deadline);
        }

        return outcome;
    }

    private NodeOutcome<TNode> Branch(TNode node, List<BranchingCandidate<TRow>> candidates, Deadline deadline)
    {
        lp.Trim(CutPatience);
        var state = lp.Save(solved: true);
        var solved = StartingFrom(node, state);
        loaded = state;
        var chosen = branching.Choose(candidates, lp.Bound, tree.History, node.Depth, untried => ProbeAll(solved, untried, deadline));
        if (chosen is not var (candidate, down, up))
        {
            return Suspend(node, isStuck: false);
        }

        // Where memory is short, children start from what an ancestor kept.
        var bytes = (BytesPerColumn * state.Columns.Length) + (BytesPerRow * state.Rows.Length) + ExtraBytes;
        var parent = tree.OpenNodes * bytes < MostBytesInOpenNodes ? solved : node;
        (TNode, double) Child(bool isUp) => (
            Adopt(parent with { Decisions = [.. node.Decisions, candidate.Side(isUp)], Origin = (candidate, isUp, lp.Estimate) }, candidate, isUp),
            (isUp ? up : down).Bound);
        return new NodeOutcome<TNode>([Child(up.Gain <= down.Gain), Child(up.Gain > down.Gain)]);
    }

    private Branch<TRow>?[] ProbeAll(TNode solved, List<BranchingCandidate<TRow>> candidates, Deadline deadline)
    {
        var (branches, bound) = (new Branch<TRow>?[candidates.Count], lp.Bound);
        tree.RunOnIdleThreads(this, candidates.Count, (solver, index) =>
        {
            branches[index] = ((NodeSolver<TNode, TRow, TColumn>)solver).Probe(solved, bound, candidates[index], deadline);
            return branches[index] is { IsDecisive: false };
        });
        return branches;
    }

    /// <summary>Tries both sides of a candidate on this thread's LP, which takes up the node first if that is another thread's.</summary>
    /// <returns>Null if time ran out.</returns>
    private Branch<TRow>? Probe(TNode solved, double bound, BranchingCandidate<TRow> candidate, Deadline deadline)
    {
        if (!ReferenceEquals(loaded, solved.Start))
        {
            Load(solved);
            lp.Impose([], bound);
            loaded = lp.Solve(deadline, Effort.Thorough, mostRounds: 0) == Relaxed.OutOfTime ? null : solved.Start;
        }

        (double Gain, double Bound)? Side(bool up) => loaded is null ? null : lp.Probe(candidate.Side(up), branching.PricingRounds, solved.Start, deadline);
        return (Side(up: false), Side(up: true)) is ({ } down, { } up) ? new(candidate, down, up) : null;
    }
}
