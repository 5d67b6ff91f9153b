using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Proof;

namespace Orchestrator.Problems.Inventory;

/// <summary>Builds routes for the relaxation's visits and improves them, on every thread, until the runs stop helping.</summary>
internal static class RepairPhase
{
    public const double TimeShare = 0.35;

    // Under these gaps the tree is likely to end sooner than another run would, and it finds plans too.
    private const double GapForNoRun = 0.01;
    private const double GapForOneRun = 0.04;

    // With more sites times days than this no proof is in reach, and one long run beats several short ones.
    private const int LargeProblem = 600;
    private const double LargeTimeShare = 0.75;

    public static void Run(Engine engine)
    {
        var context = engine.Context;
        var longestGaps = context.LoadCheckpoint<Checkpoint>()?.LongestGaps;
        var isLarge = engine.Model.Size * engine.Model.Days > LargeProblem;
        SolverThreads.Run(context.Threads, context.Deadline.Share(isLarge ? LargeTimeShare : TimeShare), (worker, deadline) =>
        {
            var search = engine.NewSearch(context.SeedFor(Phase.Repair, worker));
            for (var fruitless = 0; fruitless < Patience(context.Scoreboard, isLarge) && !deadline.Passed;)
            {
                var before = context.Scoreboard.Cost;
                search.Repair(longestGaps, deadline);
                fruitless = context.Scoreboard.Cost < before ? 0 : fruitless + 1;
            }
        });
    }

    /// <summary>How many runs in a row may gain nothing.</summary>
    private static int Patience(Scoreboard scoreboard, bool isLarge) => (isLarge ? null : 1 - (double?)(scoreboard.LowerBound / scoreboard.Cost)) switch
    {
        < GapForNoRun => 0,
        < GapForOneRun => 1,
        _ => 2,
    };
}
