using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Drafts;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>One annealing round over a plan that is too large for more. The threads share it by region, and the borders keep moving.</summary>
internal sealed class RegionalSearch(Instance instance, Incumbent incumbent, RoutePool pool, Workshop[] workshops)
{
    private const int SmallestRegion = 150;
    private const double SecondsBetweenBorders = 0.1;

    public void Run(IReadOnlyList<Route> start, Cooling cooling, Deadline deadline)
    {
        var whole = workshops[0].Open(start);
        if (!whole.Begin(deadline))
        {
            return;
        }

        var regions = Math.Clamp(instance.Errands.Length / SmallestRegion, 1, workshops.Length);
        for (var routes = whole.Current; cooling.Next() is not null;)
        {
            routes = Anneal(Regions.Split(instance, PlanPart.Whole(instance, routes), regions, workshops[0].Dice), cooling, deadline);
        }
    }

    private Route[] Anneal(List<PlanPart> parts, Cooling cooling, Deadline deadline)
    {
        var annealers = new Annealer[parts.Count];
        var turn = deadline.AtMost(SecondsBetweenBorders * Math.Max(1, instance.Errands.Length / 1000));
        SolverThreads.Run(parts.Count, deadline, (part, limit) =>
        {
            // The pool ranks pieces by the cost of whole plans, which a region does not know.
            var annealer = annealers[part] = workshops[part].Open(parts[part]);
            annealer.Pool = null;
            var hasBegun = annealer.Begin(limit);
            while (hasBegun && !turn.Passed && cooling.Next() is { } heat)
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
