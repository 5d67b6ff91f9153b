using Orchestrator.Optimization;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>One thread's annealing rounds, whose plans go to the incumbent and whose pieces go to the pool.</summary>
internal sealed class SearchWorker(Instance instance, Incumbent incumbent, RoutePool pool, FastRandom random)
{
    private const double SecondsBetweenOffers = 0.25;

    private readonly PenaltyWeights weights = new(instance);
    private IEnumerator<object>? minimising;

    public FastRandom Random => random;

    public Annealer Open(Subproblem start) => new(instance, start, weights, random) { Pool = pool };

    public Annealer Open(IReadOnlyList<Route> start) => Open(FleetMinimisation.Holding(instance, start));

    /// <summary>Goes on with its one run of fleet minimisation for a turn.</summary>
    public void MinimiseFleet(Deadline end, Deadline turn)
    {
        minimising ??= new FleetMinimisation(instance, incumbent, random, end).Batches().GetEnumerator();
        for (var hasMore = true; hasMore && !turn.Passed;)
        {
            hasMore = minimising.MoveNext();
        }
    }

    public Annealer Round(IReadOnlyList<Route> start, double temperature, double steps, Deadline deadline) =>
        Anneal(Open(start), temperature, steps, deadline);

    /// <summary>Completes and anneals a whole plan.</summary>
    /// <param name="toComplete">The deadline for completing it, if that is later.</param>
    public Annealer Anneal(Annealer annealer, double temperature, double steps, Deadline deadline, Deadline? toComplete = null)
    {
        var hasBegun = annealer.Begin(toComplete ?? deadline);
        var (cooling, nextOffer) = (
            Temperature.Falling(temperature, steps, deadline), deadline.Anew(double.IsFinite(incumbent.Cost) ? SecondsBetweenOffers : 0));
        while (hasBegun && cooling.Next(Annealer.StepsInBatch) is { } next)
        {
            if (nextOffer.Passed && SearchCosts.IsCheaper(annealer.BestCost, incumbent.Cost))
            {
                incumbent.Offer(annealer.Best, annealer.BestCost);
                nextOffer = nextOffer.Anew(SecondsBetweenOffers);
            }

            annealer.Advance(next);
        }

        incumbent.Offer(annealer.Best, annealer.BestCost);
        pool.Add(annealer.Best ?? [], annealer.BestCost);
        return annealer;
    }
}
