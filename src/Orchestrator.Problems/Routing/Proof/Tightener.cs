using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Proof.Cuts;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>Raises the bound of one node by rounds of pricing, cutting and reducing.</summary>
internal sealed class Tightener(Relaxation lp, Method method, CostScale scale)
{
    private const int Patience = 3;

    /// <summary>Adds the cuts that leave labelling as easy as it was, and rules out cycles, until that helps little.</summary>
    /// <param name="hurry">From then on, every round of pricing gives a bound.</param>
    public Relaxed TightenCheaply(Action onRound, Deadline deadline, Deadline hurry)
    {
        var progress = new Progress(scale, Tune.D("cheaptail", 0.01));
        while (true)
        {
            var relaxed = lp.Solve(deadline, hurry);
            onRound();
            Tune.Log(2, $"  cheap {lp.Estimate:F2} target {scale.Target:F2} rows {lp.Rules.Count} labels {lp.Labels}");
            if (relaxed != Relaxed.Solved || progress.HasStalled(lp.Estimate))
            {
                return relaxed;
            }

            var flow = lp.Solution();
            var cuts = CheapCuts(flow);
            var wider = IsHard ? null : lp.Formulation.Neighbourhoods.Against(flow.Drives.Select(used => used.Drive.Route), flow.Instance);
            if (cuts.Count == 0 && wider is null)
            {
                return relaxed;
            }

            Add(cuts);
            if (wider is not null)
            {
                lp.Recast(lp.Formulation with { Neighbourhoods = wider }, lp.Rules, drive => wider.Allow(drive.Route.Stops));
            }
        }
    }

    /// <summary>Uses every kind of cut, drops legs and lists columns, until branching promises more.</summary>
    /// <param name="mostPooled">The most columns that this node may list.</param>
    public Relaxed Tighten(ref Node node, int mostPooled, Action onRound, Deadline deadline)
    {
        var progress = NewProgress(node);
        while (true)
        {
            var relaxed = lp.Solve(deadline, hurry: deadline);
            onRound();
            Tune.Log(node.Depth == 0 ? 2 : 3, $"  round {lp.Estimate:F2} target {scale.Target:F2} rows {lp.Rules.Count} src {lp.Rules.Count(r => r is SubsetRule)} ov {lp.Rules.Count(r => r is OverlapRule)} clash {lp.Rules.Count(r => r is ClashRule)} labels {lp.Labels} pool {lp.Formulation.Pool?.Count}");
            if (relaxed == Relaxed.OutOfRoom && DropSubsetCuts())
            {
                node = node with { MayAddSubsetCuts = false };
                continue;
            }

            if (relaxed != Relaxed.Solved)
            {
                return relaxed;
            }

            var stalled = progress.HasStalled(lp.Estimate);
            if (lp.Formulation.Pool is not null)
            {
                var t0 = Tune.Now;
                lp.ShrinkPool();
                Tune.T[12] += Tune.Now - t0;
            }
            else if (TryToPool(ref node, mostPooled, lastChance: stalled || IsHard, deadline))
            {
                progress = NewProgress(node);
                continue;
            }

            var t1 = Tune.Now;
            var cuts = stalled ? [] : AllCuts(lp.Solution(), node, deadline);
            Tune.T[13] += Tune.Now - t1;
            if (cuts.Count == 0)
            {
                return relaxed;
            }

            Add(cuts);
        }
    }

    private bool IsHard => lp.Labels > Tune.I("hard", 60_000);

    private Progress NewProgress(Node node) => new(scale, node.Depth == 0 ? Tune.D("roottail", 0.03) : Tune.D("tail", 0.1));

    private void Add(List<Rule> cuts)
    {
        lp.Trim(Tune.I("patience", Patience));
        lp.Impose(cuts, lp.Bound);
    }

    private List<Rule> CheapCuts(Flow flow) => !method.Cuts ? [] :
    [
        .. CapacityCuts.Separate(flow),
        .. flow.Formulation.Networks.Where(network => network.SharesFleet && Tune.I("overlap", 1) > 0).SelectMany(network => OverlapCuts.Separate(flow, network)),
    ];

    private List<Rule> AllCuts(Flow flow, Node node, Deadline deadline)
    {
        var cuts = CheapCuts(flow);
        var pooled = flow.Formulation.Pool is not null;
        if (method.Cuts && pooled && Tune.I("clash", 1) > 0)
        {
            cuts.AddRange(flow.Formulation.Networks.Where(network => network.SharesFleet)
                .Select(network => new ClashCuts(flow, network, method.MostPackingSteps / 20, deadline).Separate(lasting: false)).OfType<Rule>());
        }

        if (method.Cuts && (pooled || (node.MayAddSubsetCuts && !IsHard)))
        {
            cuts.AddRange(SubsetCuts.Separate(flow, lp.Rules));
        }

        return cuts;
    }

    /// <summary>Reduces the formulation whenever the gap has shrunk enough since the last time.</summary>
    private bool TryToPool(ref Node node, int mostPooled, bool lastChance, Deadline deadline)
    {
        var isFutile = lp.Slack > 0.1 * lp.Estimate && lp.Labels > 20_000;
        if (isFutile || lp.Slack > (lastChance ? 0.9 : Tune.D("again", 0.7)) * node.ReducedAt)
        {
            return false;
        }

        node = node with { ReducedAt = lp.Slack };
        lp.Reduce(node.Decisions, Math.Min(method.MostLabels * 2, Tune.I("enumbase", 100_000) + (Tune.I("enumper", 20) * lp.Labels)), mostPooled, deadline);
        if (lp.Formulation.Pool is null)
        {
            return false;
        }

        lp.Recast(lp.Formulation, lp.Rules.Select(SubsetCuts.Unlimited), drive => drive.Route.Stops.Where(stop => !lp.Formulation.Instance.IsDepot(stop)).CountBy(stop => stop).All(visits => visits.Value == 1));
        return true;
    }

    /// <summary>Takes back the later half of the subset-row cuts, which are what makes labelling hard.</summary>
    private bool DropSubsetCuts()
    {
        var cuts = lp.Rules.OfType<SubsetRule>().ToList();
        lp.Recast(lp.Formulation, lp.Rules.Except(cuts.Skip(cuts.Count / 2)), _ => true);
        return cuts.Count > 0;
    }

    /// <summary>Tells when two rounds together have closed less than a share of the gap.</summary>
    private sealed class Progress(CostScale scale, double leastShare)
    {
        private readonly Queue<double> recent = [];

        public bool HasStalled(double estimate)
        {
            recent.Enqueue(estimate);
            return recent.Count > Tune.I("window", 2) && estimate - recent.Dequeue() <= leastShare * Math.Clamp(scale.Target - estimate, 0, Math.Abs(estimate) / 20);
        }
    }
}
