using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Drafts;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>One thread's annealing rounds, whose plans go to the incumbent and whose pieces go to the pool.</summary>
internal sealed class Workshop(Instance instance, Incumbent incumbent, RoutePool pool, Dice dice)
{
    private const double SecondsBetweenOffers = 0.25;

    private readonly RulePrices prices = new(instance);

    public Dice Dice => dice;

    public Annealer Open(PlanPart start) => new(instance, start, prices, dice) { Pool = pool };

    public Annealer Open(IReadOnlyList<Route> start) => Open(PlanPart.Whole(instance, start));

    /// <summary>Completes and anneals a plan.</summary>
    public Annealer Round(IReadOnlyList<Route> start, double heat, double steps, Deadline deadline)
    {
        var annealer = Open(start);
        if (annealer.Begin(deadline))
        {
            Anneal(annealer, new Cooling(heat, steps, deadline));
        }

        return annealer;
    }

    /// <summary>Anneals a whole plan that has begun.</summary>
    public void Anneal(Annealer annealer, Cooling cooling)
    {
        var nextOffer = cooling.Deadline.Anew(double.IsFinite(incumbent.Cost) ? SecondsBetweenOffers : 0);
        while (cooling.Next() is { } heat)
        {
            if (nextOffer.Passed && incumbent.Offer(annealer.Best, annealer.BestCost))
            {
                nextOffer = nextOffer.Anew(SecondsBetweenOffers);
            }

            annealer.Advance(heat);
        }

        incumbent.Offer(annealer.Best, annealer.BestCost);
        pool.Add(annealer.Best ?? [], annealer.BestCost);
    }
}
