using Orchestrator.Optimization;
using Orchestrator.Optimization.Columns;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree;
using Orchestrator.Problems.CyclicInventory.Model;
using Orchestrator.Problems.CyclicInventory.Proof.Cuts;
using Orchestrator.Problems.CyclicInventory.Search;

namespace Orchestrator.Problems.CyclicInventory.Proof;

/// <summary>What the threads of one tree share.</summary>
/// <param name="IsCrowded">Whether so many nodes are open that new ones should not each keep an LP.</param>
internal sealed record TreeSetting(PhaseContext Context, DriveKind Drives, Granularity Granularity, PseudoCosts<Count> History, Func<bool> IsCrowded);

/// <summary>Branch, cut and price on one thread.</summary>
/// <param name="search">Turns LP solutions into plans, if given.</param>
internal sealed class NodeSolver(TreeSetting setting, PlanSearch? search) : INodeSolver<Node>
{
    // Cutting stops when it closes less of the gap than this. The root's cuts serve the whole tree.
    private const double LeastRootProgress = 0.002;
    private const double LeastProgress = 0.05;

    private const int NodesPerSearch = 20;

    private readonly StrongBranching branching = new(setting.History, setting.Drives);
    private Relaxation? relaxation;
    private MasterState<Rule, Variable>? loaded;
    private int nodes;

    public NodeOutcome<Node> Solve(Node node, double bound, Deadline deadline)
    {
        var lp = Enter(node, bound);
        while (true)
        {
            var tightened = lp.Tighten(node.Depth == 0 ? LeastRootProgress : LeastProgress, deadline);
            if (tightened == Tightened.OutOfTime)
            {
                return NodeOutcome.Unfinished(node with { Start = lp.Save(solved: false) }, lp.Bound);
            }

            node = Learn(node, tightened == Tightened.CutOff ? lp.Cutoff : lp.Estimate);
            if (tightened == Tightened.CutOff)
            {
                return NodeOutcome<Node>.Closed;
            }

            var flow = lp.Solution();
            var splits = Split.Find(flow);
            if (!node.Formulation.ByDay && (splits.Count == 0 || Method.FitsLpByDay(flow.Instance, setting.Drives)))
            {
                return NodeOutcome.Split(lp.Bound, TellDaysApart(node, lp));
            }

            if (splits.Count > 0)
            {
                return Branch(node, lp, flow, splits, deadline);
            }

            var cuts = CutsOrPlan(flow);
            if (cuts.Count == 0)
            {
                // The LP's optimum is a plan, so the node holds none cheaper, unless the LP was too coarse to tell.
                return lp.IsTooCoarse ? NodeOutcome.Unfinished(node, lp.Bound) : NodeOutcome<Node>.Closed;
            }

            lp.Impose(cuts, lp.Bound);
        }
    }

    public void Dispose() => relaxation?.Dispose();

    private static Node TellDaysApart(Node node, Relaxation lp)
    {
        lp.Trim(patience: 1);
        var (rows, columns, _) = lp.Save(solved: false);
        var byDay = new Formulation(node.Formulation.Instance, node.Formulation.Drives, byDay: true);
        return node with { Formulation = byDay, Start = byDay.Start(rows.Where(row => row.Role == RuleRole.Cut), columns) };
    }

    /// <summary>A supplier that the whole solution leaves unvisited on some day, the largest first.</summary>
    private static Split? RestingSupplier(Flow flow) => flow.Instance.Suppliers
        .Where(supplier => flow.Patterns[supplier].TrueForAll(chosen => chosen.Pattern.LongestGap > 1) && flow.Patterns[supplier].Count > 0)
        .OrderByDescending(supplier => flow.Instance.Daily[supplier])
        .Select(supplier => (Split?)new Split(new Count(Counted.LongestGap, flow.Formulation.AllDays, supplier, flow.Patterns[supplier].Min(chosen => chosen.Pattern.LongestGap)), 0.5))
        .FirstOrDefault();

    private Relaxation Enter(Node node, double bound)
    {
        if (relaxation is null || relaxation.IsTooCoarse)
        {
            relaxation?.Dispose();
            (relaxation, loaded) = (new Relaxation(node.Formulation, setting.Context, setting.Granularity), null);
        }

        if (!ReferenceEquals(loaded, node.Start))
        {
            relaxation.Load(node.Formulation, node.Start);
        }

        loaded = null;
        relaxation.Impose(node.Decisions, bound);
        return relaxation;
    }

    private Node Learn(Node node, double estimate)
    {
        if (node.Origin is var (split, up, before))
        {
            setting.History.Record(split.Count, up, estimate - before, up ? 1 - split.Fraction : split.Fraction);
        }

        return node with { Origin = null };
    }

    private NodeOutcome<Node> Branch(Node node, Relaxation lp, Flow flow, List<Split> splits, Deadline deadline)
    {
        var formulation = node.Formulation;
        if (formulation.ByDay && nodes++ % NodesPerSearch == 0)
        {
            search?.RunFromPatterns(flow.LikeliestPatterns(), 30 * flow.Instance.Size, deadline);
        }

        // A split on one day would leave the rotations of each plan in the tree for good, so those wait for an anchor.
        var anchoring = node.Rotatable && formulation.ByDay;
        if (anchoring)
        {
            var alike = splits.FindAll(split => split.Count.Days == formulation.AllDays && split.Count.What <= Counted.LongestGap);
            splits = alike.Count > 0 ? alike : RestingSupplier(flow) is { } resting ? [resting] : splits;
        }

        bool Anchors(Split split) => anchoring && split.Count.What == Counted.LongestGap;
        (Rule, Rule) SidesOf(Split split) => (split.Down(formulation), Anchors(split) ? Split.Anchor(formulation, split.Count.First, split.Count.Second) : split.Up(formulation));

        lp.Trim(patience: 2);
        var state = lp.Save(solved: true);
        var chosen = branching.Choose(lp, state, splits, SidesOf, node.Depth, deadline);
        if (chosen is not var (split, down, up))
        {
            return NodeOutcome.Unfinished(node with { Start = state }, lp.Bound);
        }

        loaded = state;
        var start = setting.IsCrowded() ? node.Start : state;
        (Node, double) Child(Side side, bool isUp) => (
            node.Deciding(side.Decision) with
            {
                Start = start,
                Rotatable = node.Rotatable && split.Count.Days == formulation.AllDays && !(isUp && Anchors(split)),
                Origin = (split, isUp, lp.Estimate),
            },
            side.Bound);
        return new NodeOutcome<Node>(down.Gain < up.Gain ? [Child(down, false), Child(up, true)] : [Child(up, true), Child(down, false)]);
    }

    /// <summary>The cuts that a whole solution breaks. If there are none, it is a plan, and is offered.</summary>
    private List<Rule> CutsOrPlan(Flow flow)
    {
        var instance = flow.Instance;
        var cuts = Separator.Separate(flow);
        if (cuts.Count > 0 || flow.Excused > 0.5)
        {
            return cuts;
        }

        var routes = flow.ToRoutes();
        var patterns = instance.PatternsOf(routes);
        foreach (var (day, stops) in routes)
        {
            int GapOf(int supplier) => VisitPattern.Gap(patterns[supplier], day, instance.Days);
            if (stops.Sum(stop => GapOf(stop) * instance.Daily[stop]) > instance.Capacity)
            {
                cuts.Add(ConnectionCuts.Overload(FlowView.Day(flow, VisitPattern.Only(day)), stops, GapOf));
            }
        }

        if (cuts.Count == 0)
        {
            setting.Context.Scoreboard.Offer(instance.ToPlan(routes));
        }

        return cuts;
    }
}
