using Orchestrator.Optimization;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Tree;
using Orchestrator.Problems.Routing.Proof.Cuts;
using Orchestrator.Problems.Routing.Proof.Fleet;
using Orchestrator.Problems.Routing.Proof.Master;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>Routing's part in branch, cut and price.</summary>
internal sealed class NodeSolver : NodeSolver<Node, MasterRow, MasterColumn>
{
    // Without a pool, each fleet-feasibility cut rules out little. After this many, whole routes do better.
    private const int MostCutsOnLegs = 8;

    // A probe without pricing costs little beside a node, so every candidate that is looked at is probed.
    private static readonly StrongBranching Branching = new(AtRoot: 20, FewerPerLevel: 3, Fewest: 6, PricingRounds: 0, Reliability: int.MaxValue);

    private readonly ProofTree proof;
    private readonly Relaxation lp;
    private readonly CutLoop cutLoop;

    private NodeSolver(ProofTree proof, Relaxation lp)
        : base(proof.Nodes, lp, Branching)
    {
        (this.proof, this.lp, cutLoop) = (proof, lp, new CutLoop(lp, proof.Method));
        lp.Helpers = new IdleThreads(() => proof.Nodes.IdleThreads, (count, task) => proof.Nodes.RunOnIdleThreads(this, count, (_, index) =>
        {
            task(index);
            return true;
        }));
    }

    protected override long ExtraBytes => sizeof(int) * (long)(lp.Formulation.Pool?.Count ?? 0);

    public static NodeSolver For(ProofTree proof) => new(proof, new Relaxation(proof.Root.Formulation, proof.Method, proof.Scale, proof.Context.Backend));

    protected override void Load(Node node) => lp.Load(node.Formulation, node.Start);

    protected override Node StartingFrom(Node node, MasterState<MasterRow, MasterColumn> state) => node with { Formulation = lp.Formulation, Start = state };

    protected override Relaxed Tighten(ref Node node, Action onRound, Deadline deadline) => cutLoop.Tighten(ref node, proof.MostPooled, onRound, deadline);

    protected override List<BranchingCandidate<MasterRow>> FindCandidates(Node node, Deadline deadline)
    {
        var flow = lp.ToFlow();
        var candidates = proof.Candidates.Find(flow);
        if (flow.Instance.LongestWorkdayCost > 0 && WorkdayBranching.Find(flow, lp.Slack, isWhole: candidates.Count == 0) is { } workday)
        {
            if (candidates.Count == 0)
            {
                Dispatch.Offer(flow, proof.Method.MostPackingSteps, proof.Context.Scoreboard, deadline);
            }

            return [workday];
        }

        return flow.HiresInPart(lp.Slack) && candidates.FindAll(candidate => candidate.Key is RoutesOf) is [_, ..] fleets ? fleets : candidates;
    }

    protected override NodeOutcome<Node>? Settle(Node node, Deadline deadline)
    {
        var flow = lp.ToFlow();
        var (packed, offered) = Dispatch.Offer(flow, proof.Method.MostPackingSteps, proof.Context.Scoreboard, deadline);
        if (!packed)
        {
            return FitFleet(node, flow, deadline);
        }

        if (proof.Method.ChecksRoutes && !(offered && lp.Scale.Settles(lp.Bound)) && Corrections.For(flow, lp.Scale) is [_, ..] corrections)
        {
            lp.Impose(corrections);
            return null;
        }

        var outcome = offered ? Conclude(node) : Suspend(node, isStuck: true);
        if (outcome.IsStuck && !proof.Method.ChecksRoutes)
        {
            proof.MetRelaxedRule = true;
        }

        return outcome;
    }

    /// <summary>Cuts off trips that the vehicles cannot drive together, or else turns to whole routes.</summary>
    private NodeOutcome<Node>? FitFleet(Node node, Flow flow, Deadline deadline)
    {
        var sharing = Array.FindAll(flow.Formulation.Networks, network => network.SharesFleet);
        var cutsHelp = flow.Formulation.Pool is not null || lp.Rows.Count(row => row is ExpressionRow { Expression: LegsOf }) < MostCutsOnLegs;
        var cuts = sharing.Where(_ => cutsHelp)
            .Select(network => new ClashCuts(flow, network, proof.Method.MostPackingSteps, deadline).Separate(lasting: true))
            .OfType<MasterRow>()
            .ToList();
        if (cuts.Count > 0)
        {
            lp.Impose(cuts);
            return null;
        }

        if (sharing.Length == 0 || deadline.Passed)
        {
            return Suspend(node, isStuck: !deadline.Passed);
        }

        var wholeRoutes = flow.Formulation.WithWholeRoutes();
        var fleetRows = (wholeRoutes with { Networks = [.. wholeRoutes.Networks.Except(flow.Formulation.Networks)] }).CountRows();
        lp.Recast(wholeRoutes, [.. lp.Rows.OfType<ExpressionRow>(), .. fleetRows], _ => true);
        return Suspend(node with { ReducedAt = double.PositiveInfinity }, isStuck: false);
    }
}
