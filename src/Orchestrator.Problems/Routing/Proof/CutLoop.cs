using Orchestrator.Optimization;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Problems.Routing.Proof.Cuts;
using Orchestrator.Problems.Routing.Proof.Master;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>Raises the bound of one node by rounds of pricing, cutting and reducing.</summary>
internal sealed class CutLoop(Relaxation lp, Method method)
{
    // A cut is dropped once it has been slack for this many rounds.
    private const int Patience = 3;

    // Cutting stops when two rounds close less than this share of the gap.
    private const double CheapProgress = 0.01;
    private const double RootProgress = 0.03;
    private const double NodeProgress = 0.1;

    // With more labels than this, nothing is added that makes labelling harder.
    private const int ManyLabels = 60_000;

    // Under a gap this wide, dropping legs takes two whole passes and drops few, which only easy labelling can afford.
    private const double WideGap = 0.1;
    private const int EasyLabels = ManyLabels / 3;

    // A node is reduced again once its gap is this part of what it was the last time.
    private const double ShrunkGap = 0.7;
    private const double ShrunkGapAtLastChance = 0.9;

    // A listing that fails should cost no more than some rounds of pricing.
    private const int FewestListingLabels = 100_000;
    private const int RoundsPerListing = 20;

    private const int ClashSearchesPerPacking = 20;
    private const double MuchCircling = 0.3;

    private readonly FleetFirst fleetFirst = new(lp);

    private bool IsHard => lp.Labels > ManyLabels;

    /// <summary>Adds the cuts that leave labelling as easy as it was, and rows out cycles, until that helps little.</summary>
    /// <param name="hurry">From then on, every round of pricing gives a bound.</param>
    public Relaxed TightenCheaply(Action onRound, Deadline deadline, Deadline hurry)
    {
        var progress = new TailingOff(lp.Scale, CheapProgress);
        while (true)
        {
            var relaxed = fleetFirst.Solve(deadline, hurry);
            onRound();
            progress.Record(lp.Estimate);
            if (relaxed != Relaxed.Solved || progress.HasStalled)
            {
                return relaxed;
            }

            var flow = lp.ToFlow();
            var added = Add(CheapCuts(flow), Wider(flow));
            if (!added)
            {
                return relaxed;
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
            var relaxed = fleetFirst.Solve(deadline);
            onRound();
            if (relaxed == Relaxed.OutOfRoom && lp.Rows.OfType<SubsetRowCut>().Any())
            {
                DropSubsetCuts();
                node = node with { MayAddSubsetCuts = false };
                continue;
            }

            if (relaxed != Relaxed.Solved)
            {
                return relaxed;
            }

            progress.Record(lp.Estimate);
            if (lp.Formulation.Pool is not null)
            {
                lp.ShrinkPool();
            }
            else if (IsWorthReducing(node, lastChance: progress.HasStalled || IsHard))
            {
                node = node with { ReducedAt = lp.Slack };
                lp.Reduce(Math.Min(2 * method.MostLabels, FewestListingLabels + (RoundsPerListing * lp.Labels)), mostPooled, deadline);
                if (lp.Formulation.Pool is not null)
                {
                    lp.Recast(lp.Formulation, lp.Rows.Select(row => SubsetCuts.Unlimited(row, lp.Formulation.Instance)), SuitsPool);
                    progress = NewProgress(node);
                    continue;
                }
            }

            var flow = lp.ToFlow();
            if (progress.HasStalled || flow.HiresInPart(lp.Slack))
            {
                return relaxed;
            }

            // Where whole routes still circle, subset-row cuts would make labelling hard for little gain.
            var wider = flow.Formulation.Networks.Any(network => !network.IsOneTrip) ? Wider(flow) : null;
            var added = Add(wider is not null && CirclingShare(flow) > MuchCircling ? CheapCuts(flow) : AllCuts(flow, node, deadline), wider);
            if (!added)
            {
                return relaxed;
            }
        }
    }

    private TailingOff NewProgress(Node node) => new(lp.Scale, node.Depth == 0 ? RootProgress : NodeProgress);

    private Neighbourhoods? Wider(Flow flow) =>
        IsHard || !method.Cuts ? null : lp.Formulation.Neighbourhoods.Against(flow.Routes.Select(used => used.Column.Route));

    private double CirclingShare(Flow flow) =>
        flow.Routes.Where(used => RepeatsCustomer(used.Column.Route.Stops)).Sum(used => used.Value) / flow.Routes.Sum(used => used.Value);

    /// <returns>False if there is nothing to add.</returns>
    private bool Add(List<MasterRow> cuts, Neighbourhoods? wider)
    {
        if (cuts.Count == 0 && wider is null)
        {
            return false;
        }

        lp.Trim(Patience);
        lp.Impose(cuts);
        if (wider is not null)
        {
            lp.Recast(lp.Formulation with { Neighbourhoods = wider }, lp.Rows, column => wider.Allow(column.Route.Stops));
        }

        return true;
    }

    private List<MasterRow> CheapCuts(Flow flow) => !method.Cuts ? [] :
    [
        .. CapacityCuts.Separate(flow),
        .. ParityCuts.Separate(flow),
        .. flow.Formulation.Networks.Where(network => network.SharesFleet).SelectMany(network => OverlapCuts.Separate(flow, network)),
    ];

    private List<MasterRow> AllCuts(Flow flow, Node node, Deadline deadline)
    {
        var cuts = CheapCuts(flow);
        var pooled = flow.Formulation.Pool is not null;
        if (method.Cuts && pooled)
        {
            cuts.AddRange(flow.Formulation.Networks.Where(network => network.SharesFleet)
                .Select(network => new ClashCuts(flow, network, method.MostPackingSteps / ClashSearchesPerPacking, deadline).Separate(lasting: false))
                .OfType<MasterRow>());
        }

        if (method.Cuts && (pooled || (node.MayAddSubsetCuts && !IsHard)))
        {
            cuts.AddRange(SubsetCuts.Separate(flow, lp.Rows));
        }

        return cuts;
    }

    private bool IsWorthReducing(Node node, bool lastChance) =>
        (lp.Slack <= WideGap * lp.Estimate || lp.Labels <= EasyLabels) && lp.Slack <= (lastChance ? ShrunkGapAtLastChance : ShrunkGap) * node.ReducedAt;

    private bool SuitsPool(RouteColumn column) => !RepeatsCustomer(column.Route.Stops)
        && (!method.ChecksRoutes || !Verdict.On(lp.Formulation.Instance, column.Route).Exceeds(column));

    private bool RepeatsCustomer(int[] stops) =>
        stops.Where(lp.Formulation.Instance.IsCustomer).CountBy(lp.Formulation.Instance.ErrandOf).Any(visits => visits.Value > 1);

    /// <summary>Takes back the later half of the subset-row cuts, which are what makes labelling hard.</summary>
    private void DropSubsetCuts()
    {
        var cuts = lp.Rows.OfType<SubsetRowCut>().ToList();
        lp.Recast(lp.Formulation, lp.Rows.Except(cuts.Skip(cuts.Count / 2)), _ => true);
    }
}
