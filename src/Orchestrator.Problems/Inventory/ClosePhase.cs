using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Tree;
using Orchestrator.Problems.Inventory.Proof;

namespace Orchestrator.Problems.Inventory;

/// <summary>Runs the tree from the bound phase's cut pool and the best plan. Where no proof is in reach, it shares the time with the search.</summary>
internal static class ClosePhase
{
    public static void Run(Engine engine)
    {
        var context = engine.Context;
        IPlanSearch SearchOf(int worker) => engine.NewSearch(context.SeedFor(Phase.Close, worker));
        if (engine.FitsLp)
        {
            Prove(engine, engine.Drives, context.Threads, SearchOf);
        }

        if (!context.Deadline.Passed)
        {
            SolverThreads.Run(context.Threads, context.Deadline, (worker, deadline) => SearchOf(worker).KeepImproving(deadline));
        }
    }

    /// <summary>Runs a tree whose root starts from the checkpoint, if there is one.</summary>
    /// <param name="searchOf">Gives each thread its search, or null to leave all plans to the tree.</param>
    public static void Prove(Engine engine, DriveKind drives, int threads, Func<int, IPlanSearch?> searchOf)
    {
        var (context, formulation) = (engine.Context, engine.Formulate(drives));
        var root = new Node(formulation, Checkpoint.Resume(context.LoadCheckpoint<Checkpoint>(), formulation, engine.BestRoutes), engine.Model.Rotatable);
        using var tree = new SearchTree<Node>(root, context.Scoreboard, engine.Granularity);
        tree.SharedBy(context, () => NodeFormats.For(formulation, tree.History));
        tree.Run(threads, context.Deadline, worker =>
        {
            var search = searchOf(worker);
            return (new NodeSolver(tree, new Relaxation(formulation, engine), search), search is null ? null : search.KeepImproving);
        });
    }
}
