using Orchestrator.Optimization;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>One annealing round over a plan that is too large for more. The threads share it by region, and the borders keep moving.</summary>
internal sealed class RegionalSearch(Instance instance, Incumbent incumbent, RoutePool pool, SearchWorker[] workers)
{
    private const int SmallestRegion = 150;
    private const double SecondsBetweenBorders = 0.1;

    // Moving the borders takes time in step with the plan's size, so larger plans do it less often.
    private const int CustomersPerInterval = 1_000;

    // A region cannot tell what becomes of a pinned alternative whose group is served in another.
    private bool IsDivisible => !instance.Ties.Pins.SelectMany(pin => pin.Stops).Any(stop => instance.Ways(stop).Length > 1);

    /// <summary>Returns the routes that it ends with, which may break rules.</summary>
    public Subproblem Run(Subproblem start, Cooling cooling, Deadline deadline)
    {
        var whole = workers[0].Open(start);
        var hasBegun = whole.Begin(deadline);
        var (routes, regions) = (
            hasBegun ? whole.Current : start.Routes,
            Math.Clamp(instance.Errands.Length / SmallestRegion, 1, IsDivisible ? workers.Length : 1));
        while (hasBegun && cooling.Next(Annealer.StepsInBatch) is not null)
        {
            routes = Anneal(Decomposition.Split(instance, start with { Routes = routes }, regions, workers[0].Random), cooling, deadline);
        }

        return start with { Routes = routes };
    }

    private Route[] Anneal(List<Subproblem> parts, Cooling cooling, Deadline deadline)
    {
        var annealers = new Annealer[parts.Count];
        var turn = deadline.AtMost(SecondsBetweenBorders * Math.Max(1, instance.Errands.Length / CustomersPerInterval));
        SolverThreads.Run(parts.Count, deadline, (part, limit) =>
        {
            // The pool ranks pieces by the cost of whole plans, which a region does not know.
            var annealer = annealers[part] = workers[part].Open(parts[part]);
            annealer.Pool = null;
            var hasBegun = annealer.Begin(limit);
            while (hasBegun && !turn.Passed && cooling.Next(Annealer.StepsInBatch) is { } temperature)
            {
                annealer.Advance(temperature);
            }
        });

        Route[] best = [.. annealers.SelectMany(annealer => annealer.Best ?? [])];
        var cost = annealers.Sum(annealer => annealer.BestCost);
        cost = instance.LongestWorkdayCost > 0 && double.IsFinite(cost) ? instance.Cost(best, instance.Unserved(best)) : cost;
        incumbent.Offer(best, cost);
        pool.Add(best, cost);
        return [.. annealers.SelectMany(annealer => annealer.Current)];
    }
}
