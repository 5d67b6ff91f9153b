using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Problems.Inventory.Proof;

namespace Orchestrator.Problems.Inventory;

/// <summary>Builds routes for the relaxation's visits and improves them, on every thread, until the runs stop helping.</summary>
internal static class RepairPhase
{
    public const double TimeShare = 0.35;

    private const int Patience = 2;

    // With more sites times days than this no proof is in reach, and one long run beats several short ones.
    private const int LargeProblem = 600;
    private const double LargeTimeShare = 0.75;

    public static void Run(Engine engine)
    {
        var context = engine.Context;
        var longestGaps = context.LoadCheckpoint<Checkpoint>()?.LongestGaps;
        SolverThreads.Run(context.Threads, context.Deadline.Share(engine.Model.Size * engine.Model.Days > LargeProblem ? LargeTimeShare : TimeShare), (worker, deadline) =>
        {
            var search = engine.NewSearch(context.SeedFor(Phase.Repair, worker));
            for (var fruitless = 0; fruitless < Patience && !deadline.Passed;)
            {
                var before = context.Scoreboard.Cost;
                search.Repair(longestGaps, deadline);
                fruitless = context.Scoreboard.Cost < before ? 0 : fruitless + 1;
            }
        });
    }
}
