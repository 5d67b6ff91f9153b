using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree;
using Orchestrator.Problems.WeeklyFleet.Model;
using Orchestrator.Problems.WeeklyFleet.Proof;
using Orchestrator.Problems.WeeklyFleet.Search;

namespace Orchestrator.Problems.WeeklyFleet;

/// <summary>Branch and price over vehicle-days, in turns with the search, which gets more time the less the tree achieves.</summary>
internal static class ClosePhase
{
    private const int Turns = 20;

    public static void Run(PlanBoard board, FleetCheckpoint checkpoint, PhaseContext context)
    {
        var (week, scoreboard) = (board.Week, context.Scoreboard);
        var root = new Node([], [], [.. checkpoint.Shifts.Select(shift => shift.Restore(week)), .. board.Best() ?? []]);
        var tree = new SearchTree<Node>(root, scoreboard, week.FindGranularity());
        var turn = context.Deadline.SecondsLeft / Turns;
        var isRootSolved = checkpoint.Fleet is not null;
        SolverThreads.Run(context.Threads, context.Deadline, (worker, deadline) =>
        {
            var search = new FleetSearch(board, context.SeedFor(Phase.Close, worker));
            if (!Relaxation.Fits(week) || (worker > 0 && !isRootSolved))
            {
                search.Run(deadline);
                return;
            }

            using var solver = new NodeSolver(board, context, new Pricing(week), search);
            while (!deadline.Passed)
            {
                var gap = scoreboard.Cost - scoreboard.LowerBound;
                tree.Work(solver, deadline.AtMost(2 * turn));
                if (!(scoreboard.Cost - scoreboard.LowerBound < gap) && (worker % 2 == 1 || context.Threads == 1))
                {
                    search.Run(deadline.AtMost(week.TripsAreFixed ? turn : 4 * turn));
                }
            }
        });
    }
}
