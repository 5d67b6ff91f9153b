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

    // In moves for each site on each day: a start is not worth making with fewer than the first, nor full heat with fewer than the second.
    private const double LeastStart = 1;
    private const double RunForFullHeat = 5;

    // Beyond this, a run cannot undo a careless start, and copying a best plan takes so long that it is left to the end of a batch.
    private const int ManySiteDays = 2000;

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
    private double MoveSeconds => SecondsPerMove + (SecondsPerSiteDay * SiteDays);

    private int SiteDays => model.Size * model.Days;

    private bool IsLarge => SiteDays > ManySiteDays;

    public void FindFirstPlan(Deadline deadline, double polishShare)
    {
        Build(null, deadline);
        Anneal(Warm, ShortRun, deadline.Share(polishShare));
    }

    /// <summary>
    /// Which days have how many routes is settled early in a run, and largely by chance. So several short runs start from nothing, and
    /// the best goes on. Where there is no time for that, the best plan so far does.
    /// </summary>
    public void Repair(int[]? longestGaps, Deadline deadline)
    {
        var (starting, seconds) = (deadline.Share(StartsShare), deadline.SecondsLeft * StartsShare / Starts);
        var (least, routes) = (double.PositiveInfinity, seconds < LeastStart * SiteDays * MoveSeconds ? model.BestRoutes() : null);
        for (var start = routes is null ? 0 : Starts; start < Starts && (start == 0 || !starting.Passed); start++)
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
        int[] shuffled = [.. model.Sites];
        random.Shuffle<int>(shuffled);
        foreach (var site in (IsLarge ? Chained() : shuffled).TakeWhile(_ => !deadline.PassedAfter(MoveSeconds)))
        {
            moves.Add(site, patterns?[site]);
            plan.KeepUnder(double.PositiveInfinity);
        }
    }

    /// <summary>From the farthest site that is left on to its nearest neighbour, and so on. In a random order, routes would fill from afar.</summary>
    private IEnumerable<int> Chained()
    {
        var isTaken = new bool[model.Size];
        foreach (var start in model.Sites.OrderByDescending(site => plan.Roads.Leg(Network.Depot, site)))
        {
            for (var site = start; site != Network.Depot && !isTaken[site]; site = Array.Find(model.Network.Neighbours(site), next => !isTaken[next]))
            {
                isTaken[site] = true;
                yield return site;
            }
        }
    }

    private void Anneal(double heat, double movesPerSiteDay, Deadline deadline)
    {
        var leg = plan.UsualLeg();
        var cooling = new Cooling(heat * leg, Cold * leg, movesPerSiteDay * SiteDays, deadline) { StepsForFullHeat = RunForFullHeat * SiteDays };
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
                if (moves.Try(allowance) && plan.KeepUnder(plan.Cost + allowance) && !IsLarge)
                {
                    NoteBest();
                }
            }

            deadline.Spend(MovesPerBatch * MoveSeconds);
        }

        NoteBest();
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
