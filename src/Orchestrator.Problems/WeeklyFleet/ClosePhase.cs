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
    public static void Run(PlanBoard board, FleetCheckpoint checkpoint, PhaseContext context)
    {
        FleetSearch SearchOf(int worker) => new(board, context.SeedFor(Phase.Close, worker));
        if (Relaxation.Fits(board.Week))
        {
            Prove(board, checkpoint.Shifts.Select(shift => shift.Restore(board.Week)), context, SearchOf);
        }

        if (!context.Deadline.Passed)
        {
            SolverThreads.Run(context.Threads, context.Deadline, (worker, deadline) => SearchOf(worker).Run(deadline));
        }
    }

    /// <param name="shifts">For the root to start from, beside those of the best plan.</param>
    /// <param name="searchOf">Gives each thread its search, or null to leave all plans to the tree.</param>
    public static void Prove(PlanBoard board, IEnumerable<Shift> shifts, PhaseContext context, Func<int, FleetSearch?> searchOf)
    {
        var week = board.Week;
        using var tree = new SearchTree<Node>(Node.Root(week, [.. shifts, .. board.Best() ?? []]), context.Scoreboard, week.FindGranularity());
        tree.SharedBy(context, () => NodeFormats.For(week)).Run(context.Threads, context.Deadline, worker =>
        {
            var search = searchOf(worker);
            var solver = new NodeSolver(tree, board, new Relaxation(week, context, new Pricing(week)), search);
            return (solver, search is null ? null : deadline => search.Run(deadline));
        });
    }
}
