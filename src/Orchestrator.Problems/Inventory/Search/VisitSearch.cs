using Orchestrator.Optimization;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Search;

/// <summary>The ways to start an annealing run on a model whose visit days settle its quantities.</summary>
internal sealed class VisitSearch(VisitModel model, SearchRoads roads, IIncumbent incumbent, int seed) : IPlanSearch
{
    private const int ShortRunPerSite = 25;
    private const int ManySites = 150;

    private readonly Annealer annealer = new(model, roads, incumbent, seed);
    private int runs;

    /// <summary>Enough moves for a run to settle.</summary>
    public long FullRun { get; init; } = 10L * model.Size * model.Size * Math.Min(model.Days, 6);

    /// <summary>Where the last run ended, which may break rules.</summary>
    public List<DayRoute> LastRoutes => annealer.CurrentRoutes;

    // Daily visits are the easiest to pack, but a large plan would never get far from them.
    public void FindFirstPlan(Deadline deadline, double polishShare)
    {
        var isClustered = model.Size > ManySites && new ClusterPlan(model, roads).Build(deadline) is { } routes && annealer.Offer(routes);
        if (isClustered || annealer.Build((inserter, site) => inserter.InsertWithLongestGap(site, 1), deadline))
        {
            annealer.Anneal(Annealer.Warm, ShortRunPerSite * model.Size, deadline.Share(polishShare));
        }
    }

    public void Repair(int[]? longestGaps, Deadline deadline)
    {
        if (longestGaps is null)
        {
            Reheat(Annealer.Hot, deadline);
        }
        else if (annealer.Build((inserter, site) => inserter.InsertWithLongestGap(site, longestGaps[site]), deadline))
        {
            annealer.Anneal(Annealer.Hot, FullRun, deadline);
        }
    }

    public void Follow(uint[] patterns, Deadline deadline)
    {
        if (annealer.Build((inserter, site) => inserter.InsertWithPattern(site, patterns[site]), deadline))
        {
            annealer.Anneal(Annealer.Warm, ShortRunPerSite * model.Size, deadline);
        }
    }

    public void KeepImproving(Deadline deadline)
    {
        while (!deadline.Passed)
        {
            Reheat(runs++ % 2 == 0 ? Annealer.Hot : 2 * Annealer.Warm, deadline);
        }
    }

    /// <summary>Starts from the best plan, or from nothing while there is none.</summary>
    private void Reheat(double temperature, Deadline deadline)
    {
        if (incumbent.Routes is { } routes)
        {
            annealer.StartFrom(routes);
        }
        else if (!annealer.Build((inserter, site) => inserter.InsertCheapest(site), deadline))
        {
            return;
        }

        annealer.Anneal(temperature, FullRun, deadline);
    }
}
