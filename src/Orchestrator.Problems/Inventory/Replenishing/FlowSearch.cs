using Orchestrator.Optimization;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;
using Orchestrator.Problems.Inventory.Quantities;

namespace Orchestrator.Problems.Inventory.Replenishing;

/// <summary>Simulated annealing on visits and routes, in which every plan is costed with its best quantities.</summary>
internal sealed class FlowSearch : IPlanSearch
{
    // Temperatures, in the mean cost of a leg.
    private const double Hot = 1;
    private const double Warm = 0.25;
    private const double Cold = 0.03;

    // The moves of a run, for each site on each day.
    private const int ShortRun = 5;
    private const int FullRun = 400;

    // A run spends this share of its moves and its time on so many starts.
    private const double StartsShare = 0.4;
    private const int Starts = 6;

    private const int MovesPerBatch = 32;
    private const int BatchesPerOffer = 500;
    private const double SecondsPerMove = 8e-6;
    private const double SecondsPerSiteDay = 4e-8;

    private const double FeasibleShare = 0.4;
    private const double PenaltyDrift = 0.1;
    private const double LeastPenalty = 1e-3;

    private readonly QuantityModel model;
    private readonly Scoreboard scoreboard;
    private readonly FastRandom random;
    private readonly Deliveries plan;
    private readonly Moves moves;
    private readonly AdaptivePenalty penalty;
    private (double Cost, List<LoadedRoute>? Routes, bool IsNew) best;
    private int runs;

    public FlowSearch(QuantityModel model, Replenishment rules, Scoreboard scoreboard, int seed)
    {
        (this.model, this.scoreboard, random, plan) = (model, scoreboard, new FastRandom(seed), new Deliveries(model, rules));
        moves = new Moves(model, plan, random);
        penalty = new AdaptivePenalty(FeasibleShare, PenaltyDrift, LeastPenalty, plan.MostPenalty / plan.UsualPenalty) { Restart = 1 };
    }

    /// <summary>What a move usually takes, for the work clock.</summary>
    private double MoveSeconds => SecondsPerMove + (SecondsPerSiteDay * model.Size * model.Days);

    public void FindFirstPlan(Deadline deadline, double polishShare)
    {
        Build(null, deadline);
        Anneal(Warm, ShortRun, deadline.Share(polishShare));
    }

    /// <summary>
    /// Which days have how many routes is settled early in a run, and largely by chance. So several short runs start from nothing, and
    /// the best goes on.
    /// </summary>
    public void Repair(int[]? longestGaps, Deadline deadline)
    {
        var (seconds, least, routes) = (deadline.SecondsLeft * StartsShare / Starts, double.PositiveInfinity, default(List<DayRoute>));
        for (var start = 0; start < Starts && !deadline.Passed; start++)
        {
            Build(null, deadline);
            Anneal(Hot, FullRun * StartsShare / Starts, deadline.AtMost(seconds));
            (least, routes) = best.Cost < least ? (best.Cost, best.Routes!.ConvertAll(route => new DayRoute(route.Day, route.Stops))) : (least, routes);
        }

        plan.StartFrom(routes ?? plan.Routes());
        Anneal(Warm, FullRun * (1 - StartsShare), deadline);
    }

    public void Follow(uint[] patterns, Deadline deadline)
    {
        Build(patterns, deadline);
        Anneal(Warm, ShortRun, deadline);
    }

    public void KeepImproving(Deadline deadline)
    {
        while (!deadline.Passed)
        {
            if (int.IsEvenInteger(runs++) && model.BestRoutes() is { } routes)
            {
                plan.StartFrom(routes);
                Anneal(Warm, FullRun * (1 - StartsShare), deadline);
            }
            else
            {
                Repair(null, deadline);
            }
        }
    }

    private void Build(uint[]? patterns, Deadline deadline)
    {
        plan.StartFrom([]);
        plan.SetPenalty(plan.MostPenalty);
        int[] sites = [.. model.Sites];
        random.Shuffle<int>(sites);
        foreach (var site in sites.TakeWhile(_ => !deadline.PassedAfter(MoveSeconds)))
        {
            moves.Add(site, patterns?[site]);
            plan.KeepUnder(double.PositiveInfinity);
        }
    }

    private void Anneal(double heat, double movesPerSiteDay, Deadline deadline)
    {
        var (leg, siteDays) = (plan.UsualLeg(), (double)model.Size * model.Days);
        var cooling = new Cooling(heat * leg, Cold * leg, movesPerSiteDay * siteDays, deadline);
        best = (double.PositiveInfinity, null, false);
        NoteBest();
        for (var batch = 0; cooling.Next(MovesPerBatch) is { } temperature; batch++)
        {
            if (batch % BatchesPerOffer == BatchesPerOffer - 1 || double.IsInfinity(scoreboard.Cost))
            {
                Offer();
            }

            penalty.Observe(plan.IsFeasible);
            plan.SetPenalty(penalty.Factor * plan.UsualPenalty);
            NoteBest();
            for (var move = 0; move < MovesPerBatch; move++)
            {
                var allowance = Metropolis.Threshold(temperature, random);
                if (moves.Try(allowance) && plan.KeepUnder(plan.Cost + allowance))
                {
                    NoteBest();
                }
            }

            deadline.Spend(MovesPerBatch * MoveSeconds);
        }

        Offer();
    }

    private void NoteBest()
    {
        if (plan.IsFeasible && plan.Cost < best.Cost)
        {
            best = (plan.Cost, plan.LoadedRoutes(), true);
        }
    }

    private void Offer()
    {
        if (best.IsNew)
        {
            scoreboard.Offer(model.ToPlan(best.Routes!));
            best.IsNew = false;
        }
    }
}
