using System.Diagnostics;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Drafts;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>
/// Looks for good plans and offers them to the scoreboard. On a small problem each thread anneals round after round, and
/// the pieces of all rounds are recombined. On a large one there is time for one round, and the threads share it by region.
/// </summary>
internal sealed class PlanSearch
{
    private static readonly double StepsPerPair = Tune.Get("STEPS", 15);
    private static readonly double FromBestChance = Tune.Get("REHEAT", 0.3);
    private static readonly double RecombiningShare = Tune.Get("SP", 0.25);
    private static readonly int StalledRounds = (int)Tune.Get("STALL", 12);
    private static readonly int LargeProblem = (int)Tune.Get("LARGE", 400);
    private const int FewestSteps = 2_000;
    private const int SmallestRegion = 150;
    private const int RoutesHandedOn = 5_000;
    private const double SecondsBetweenOffers = 0.25;

    private readonly Instance instance;
    private readonly PhaseContext context;
    private readonly Incumbent incumbent;
    private readonly RoutePool pool;
    private readonly Recombiner recombiner;
    private readonly Lock recombining = new();
    private readonly Dice seeds;
    private int fruitlessRounds;
    private int roundsSinceRecombining;
    private double recombiningSeconds;

    public PlanSearch(Instance instance, PhaseContext context)
    {
        (this.instance, this.context) = (instance, context);
        incumbent = new Incumbent(instance, context.Scoreboard);
        pool = new RoutePool(instance);
        recombiner = new Recombiner(instance, pool, context.Backend);

        // A later phase must not repeat an earlier one's rounds.
        seeds = new Dice(context.Seed + ((long)(context.Checkpoint?.Length ?? 0) << 32) + BitConverter.DoubleToInt64Bits(incumbent.Cost));
    }

    private double RoundSteps => FewestSteps + (StepsPerPair * instance.CustomerCount * instance.CustomerCount);

    /// <summary>Feasible trips and routes of good plans, those of the best plans first.</summary>
    public IReadOnlyList<Route> RoutesSeen() => pool.Best(RoutesHandedOn);

    /// <summary>Offers routes, such as a relaxation's columns, to build plans from. Those that no plan could hold are ignored.</summary>
    public void AddRoutes(IEnumerable<Route> routes) =>
        pool.Add(routes.Where(route => route.Stops.Where(node => !instance.IsDepot(node)).CountBy(node => node).All(visits => visits.Value == 1)), incumbent.Cost);

    /// <summary>One short round, from the initial plan if there is one. Building the plan may take until the job's deadline.</summary>
    public void FindFirstPlan(Deadline deadline)
    {
        var start = InitialPlan.Salvage(instance);
        incumbent.Offer([.. start], instance.Cost(start, instance.Unserved(start)));
        var annealer = new Annealer(instance, PlanPart.Whole(instance, start), new RulePrices(instance), NewDice());
        if (annealer.Begin(context.Deadline))
        {
            Anneal(annealer, new Cooling(start.Count > 0 ? Cooling.Mild : Cooling.Warm, RoundSteps / 4, deadline));
        }
    }

    /// <summary>Searches until the deadline or, if asked, until it stalls. May be called again.</summary>
    public void Run(Deadline deadline, int threads, bool stopWhenStalled = false)
    {
        fruitlessRounds = 0;
        bool GoesOn(Deadline limit) => !limit.Passed && !(stopWhenStalled && fruitlessRounds >= StalledRounds);
        if (instance.CustomerCount >= LargeProblem)
        {
            while (GoesOn(deadline))
            {
                RunLargeRound(deadline, threads, stopWhenStalled ? Cooling.Hot : Cooling.Mild);
            }

            return;
        }

        var (started, lastStretch) = (Stopwatch.GetTimestamp(), deadline.SecondsLeft * RecombiningShare / 3);
        var dice = Enumerable.Range(0, threads).Select(_ => NewDice()).ToArray();
        SolverThreads.Run(threads, deadline, (thread, limit) =>
        {
            var prices = new RulePrices(instance);
            while (GoesOn(limit))
            {
                // The first thread keeps the last stretch for recombining.
                var reserve = thread == 0 && limit.SecondsLeft > 1.2 * lastStretch ? lastStretch : 0;
                var fromBest = limit.SecondsLeft < 2 * lastStretch || dice[thread].Chance(FromBestChance) ? incumbent.Routes : null;
                RunRound(fromBest ?? [], fromBest is null ? Cooling.Hot : Cooling.Warm, RoundSteps, prices, dice[thread], limit.AtMost(limit.SecondsLeft - reserve));
                Interlocked.Increment(ref roundsSinceRecombining);
                var credit = (RecombiningShare * threads * Stopwatch.GetElapsedTime(started).TotalSeconds) - recombiningSeconds;
                var isLast = reserve > 0 && limit.SecondsLeft <= 1.2 * lastStretch;
                if (isLast || (roundsSinceRecombining >= 3 && credit > 0 && limit.SecondsLeft > 2 * lastStretch))
                {
                    Recombine(prices, dice[thread], isLast ? limit : limit.AtMost(Math.Clamp(credit, Math.Min(0.3, lastStretch), lastStretch)));
                }
            }
        });
    }

    private Dice NewDice() => new(seeds.Below(int.MaxValue));

    private void RunRound(IReadOnlyList<Route> start, double heat, double steps, RulePrices prices, Dice dice, Deadline deadline)
    {
        var before = incumbent.Cost;
        var t0 = deadline.SecondsLeft;
        var annealer = new Annealer(instance, PlanPart.Whole(instance, start), prices, dice) { Pool = pool };
        if (annealer.Begin(deadline))
        {
            var cooling = new Cooling(heat, steps, deadline);
            Anneal(annealer, cooling);
            pool.Add(annealer.Best ?? [], annealer.BestCost);
            if (Tune.Log) { Console.Error.WriteLine($"round heat {heat} {cooling.Taken} steps {t0 - deadline.SecondsLeft:F2}s {annealer.BestCost:F1} best {incumbent.Cost:F1} {prices.Current.Load:G3} {prices.Current.Time:G3} {prices.Current.Shift:G3}"); }
        }

        CountRound(before);
    }

    private void CountRound(double costBefore) => fruitlessRounds = incumbent.Cost < costBefore ? 0 : fruitlessRounds + 1;

    private void Anneal(Annealer annealer, Cooling cooling)
    {
        var nextOffer = Deadline.After(0);
        while (cooling.Next() is { } heat)
        {
            if (nextOffer.Passed && incumbent.Offer(annealer.Best, annealer.BestCost))
            {
                nextOffer = Deadline.After(SecondsBetweenOffers);
            }

            annealer.Advance(heat);
        }

        incumbent.Offer(annealer.Best, annealer.BestCost);
    }

    private void Recombine(RulePrices prices, Dice dice, Deadline deadline)
    {
        if (deadline.Passed || !recombining.TryEnter())
        {
            return;
        }

        Route[]? combined;
        try
        {
            var started = Stopwatch.GetTimestamp();
            roundsSinceRecombining = 0;
            combined = recombiner.Combine(incumbent.Routes, incumbent.Cost, dice, deadline.Share(0.85));
            recombiningSeconds += Stopwatch.GetElapsedTime(started).TotalSeconds;
        }
        finally
        {
            recombining.Exit();
        }

        if (combined is not null)
        {
            incumbent.Offer(combined, instance.Cost(combined, instance.Unserved(combined)));
            RunRound(combined, Cooling.Mild, RoundSteps / 8, prices, dice, deadline);
        }
    }

    private void RunLargeRound(Deadline deadline, int threads, double heat)
    {
        var (before, dice) = (incumbent.Cost, NewDice());
        var regions = Math.Clamp(instance.CustomerCount / SmallestRegion, 1, threads);
        var prices = Enumerable.Range(0, regions).Select(_ => new RulePrices(instance)).ToArray();
        var first = new Annealer(instance, PlanPart.Whole(instance, (IReadOnlyList<Route>?)incumbent.Routes ?? InitialPlan.Salvage(instance)), prices[0], dice);
        if (!first.Begin(deadline))
        {
            fruitlessRounds++;
            return;
        }

        var routes = first.Current;
        var cooling = new Cooling(heat, RoundSteps * regions, deadline.Share(1 - (RecombiningShare / 3)));
        while (cooling.Next() is not null)
        {
            routes = AnnealRegions(Regions.Split(instance, PlanPart.Whole(instance, routes), regions, dice), prices, cooling, deadline.AtMost(SecondsBetweenOffers).Share(0.4));
        }

        if (Tune.Log) { Console.Error.WriteLine($"large {cooling.Taken} steps best {incumbent.Cost:F1} {prices[0].Current.Load:G3} {prices[0].Current.Time:G3}"); }
        Recombine(prices[0], dice, deadline);
        if (deadline.SecondsLeft < 1)
        {
            RunRound(incumbent.Routes ?? routes, Cooling.Mild / 2, RoundSteps, prices[0], dice, deadline);
        }

        CountRound(before);
    }

    private Route[] AnnealRegions(List<PlanPart> parts, RulePrices[] prices, Cooling cooling, Deadline deadline)
    {
        var dice = parts.ConvertAll(_ => NewDice());
        var annealers = new Annealer[parts.Count];
        SolverThreads.Run(parts.Count, deadline, (part, limit) =>
        {
            var annealer = annealers[part] = new Annealer(instance, parts[part], prices[part], dice[part]);
            var hasBegun = annealer.Begin(context.Deadline);
            while (hasBegun && !limit.Passed && cooling.Next() is { } heat)
            {
                annealer.Advance(heat);
            }
        });

        Route[] best = [.. annealers.SelectMany(annealer => annealer.Best ?? [])];
        var cost = annealers.Sum(annealer => annealer.BestCost);
        incumbent.Offer(best, cost);
        pool.Add(best, cost);
        return [.. annealers.SelectMany(annealer => annealer.Current)];
    }
}
