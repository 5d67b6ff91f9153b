using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree;
using Orchestrator.Problems.CyclicInventory.Model;
using Orchestrator.Problems.CyclicInventory.Proof;
using Orchestrator.Problems.CyclicInventory.Search;

namespace Orchestrator.Problems.CyclicInventory;

/// <summary>Runs the tree from the bound phase's cut pool and the best plan. Where no proof is in reach, it shares the time with the search.</summary>
internal static class ClosePhase
{
    private const int Turns = 12;

    // Each open node keeps an LP of some tens of kilobytes.
    private const int MostNodesWithOwnLp = 20_000;

    public static void Run(CyclicInstance instance, PhaseContext context)
    {
        var roads = new SearchRoads(instance);
        PlanSearch SearchOf(int worker) => new(instance, roads, context.Scoreboard, context.SeedFor(Phase.Close, worker));
        if (Method.FitsLp(instance))
        {
            var (tree, setting) = Plant(instance, Method.DrivesFor(instance), context);
            var turnSeconds = context.Deadline.SecondsLeft / Turns;
            SolverThreads.Run(context.Threads, context.Deadline, (worker, deadline) =>
            {
                var search = SearchOf(worker);
                using var solver = new NodeSolver(setting, search);
                if (worker % 2 == 0 && context.Threads > 1)
                {
                    tree.Work(solver, deadline);
                }

                while (!deadline.Passed)
                {
                    TakeTurn(tree, solver, search, context.Scoreboard, turnSeconds, deadline);
                }
            });
        }
        else
        {
            SolverThreads.Run(context.Threads, context.Deadline, (worker, deadline) => SearchOf(worker).KeepImproving(deadline));
        }

        Diagnosis.ExplainAnyLackOfPlan(instance, context.Scoreboard, final: true);
    }

    /// <summary>A tree whose root starts from the checkpoint, if there is one.</summary>
    public static (SearchTree<Node> Tree, TreeSetting Setting) Plant(CyclicInstance instance, DriveKind drives, PhaseContext context)
    {
        var saved = context.LoadCheckpoint<Checkpoint>();
        var formulation = new Formulation(instance, saved?.Drives ?? drives, byDay: false);
        var columns = formulation.FirstColumns(instance.RoutesOf(context.Scoreboard.BestPlan<CyclicInventoryPlan>())).Concat(saved?.Columns(instance) ?? []);
        var granularity = instance.FindGranularity();
        var tree = new SearchTree<Node>(new Node(formulation, formulation.Start(saved?.Cuts ?? [], columns)), context.Scoreboard, granularity);
        return (tree, new TreeSetting(context, formulation.Drives, granularity, new PseudoCosts<Count>(), () => tree.OpenNodes > MostNodesWithOwnLp));
    }

    private static void TakeTurn(SearchTree<Node> tree, NodeSolver solver, PlanSearch search, Scoreboard scoreboard, double seconds, Deadline deadline)
    {
        var gapBefore = scoreboard.Cost - scoreboard.LowerBound;
        tree.Work(solver, deadline.AtMost(seconds));
        var gap = scoreboard.Cost - scoreboard.LowerBound;
        var proofInReach = (gapBefore - gap) * deadline.SecondsLeft / seconds >= gap;
        if (!proofInReach)
        {
            search.KeepImproving(deadline.AtMost(2 * seconds));
        }
    }
}
