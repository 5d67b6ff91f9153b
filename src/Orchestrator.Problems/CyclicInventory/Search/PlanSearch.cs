using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Search;

/// <summary>The ways to start an annealing run. Each offers its plans to the scoreboard. One thread uses it.</summary>
internal sealed class PlanSearch(CyclicInstance instance, SearchRoads roads, Scoreboard scoreboard, int seed)
{
    private readonly Annealer annealer = new(instance, roads, scoreboard, seed);
    private int runs;

    /// <summary>Enough moves for a run to settle.</summary>
    public long FullRun => 10L * instance.Size * instance.Size * Math.Min(instance.Days, 6);

    /// <summary>Builds a first plan, which may take until the deadline, and polishes it within a share of the time.</summary>
    public void FindFirstPlan(Deadline deadline, double polishShare)
    {
        // Daily visits are the easiest to pack, and the quickest to choose.
        if (annealer.Build((inserter, supplier) => inserter.InsertWithLongestGap(supplier, 1), deadline))
        {
            annealer.Anneal(Annealer.Warm, 20 * instance.Size, deadline.Share(polishShare));
        }
    }

    /// <summary>Starts from routes in which each supplier is visited as rarely as a relaxation suggests.</summary>
    public void RunFromLongestGaps(IReadOnlyList<int> longestGaps, double temperature, long moves, Deadline deadline)
    {
        if (annealer.Build((inserter, supplier) => inserter.InsertWithLongestGap(supplier, longestGaps[supplier]), deadline))
        {
            annealer.Anneal(temperature, moves, deadline);
        }
    }

    /// <summary>Starts from routes on the very days that a relaxation suggests.</summary>
    public void RunFromPatterns(IReadOnlyList<uint> patterns, long moves, Deadline deadline)
    {
        if (annealer.Build((inserter, supplier) => inserter.InsertWithPattern(supplier, patterns[supplier]), deadline))
        {
            annealer.Anneal(Annealer.Warm, moves, deadline);
        }
    }

    /// <summary>Reheats the best plan, now more and now less, until the deadline.</summary>
    public void KeepImproving(Deadline deadline)
    {
        while (!deadline.Passed)
        {
            RunFromBest(runs++ % 2 == 0 ? Annealer.Hot : 2 * Annealer.Warm, FullRun, deadline);
        }
    }

    /// <summary>Starts from the best plan, or from nothing while there is none.</summary>
    public void RunFromBest(double temperature, long moves, Deadline deadline)
    {
        if (scoreboard.BestPlan<CyclicInventoryPlan>() is { } plan)
        {
            annealer.StartFrom(instance.RoutesOf(plan));
        }
        else if (!annealer.Build((inserter, supplier) => inserter.InsertCheapest(supplier), deadline))
        {
            return;
        }

        annealer.Anneal(temperature, moves, deadline);
    }
}
