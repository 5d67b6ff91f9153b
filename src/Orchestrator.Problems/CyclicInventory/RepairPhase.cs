using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.CyclicInventory.Model;
using Orchestrator.Problems.CyclicInventory.Proof;
using Orchestrator.Problems.CyclicInventory.Search;

namespace Orchestrator.Problems.CyclicInventory;

/// <summary>Builds routes for the relaxation's visits, and anneals them on every thread until the runs stop improving.</summary>
internal static class RepairPhase
{
    private const double TimeShare = 0.35;
    private const int Patience = 2;

    public static void Run(CyclicInstance instance, PhaseContext context)
    {
        var scoreboard = context.Scoreboard;
        var longestGaps = context.LoadCheckpoint<Checkpoint>()?.LongestGaps;
        var roads = new SearchRoads(instance);
        SolverThreads.Run(context.Threads, context.Deadline.Share(TimeShare), (worker, deadline) =>
        {
            var search = new PlanSearch(instance, roads, scoreboard, context.SeedFor(Phase.Repair, worker));
            for (var fruitless = 0; fruitless < Patience && !deadline.Passed;)
            {
                var before = scoreboard.Cost;
                if (longestGaps is null)
                {
                    search.RunFromBest(Annealer.Hot, search.FullRun, deadline);
                }
                else
                {
                    search.RunFromLongestGaps(longestGaps, Annealer.Hot, search.FullRun, deadline);
                }

                fruitless = scoreboard.Cost < before ? 0 : fruitless + 1;
            }
        });
    }
}
