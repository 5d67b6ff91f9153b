using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>Runs the tree from the bound phase's checkpoint and the best plan. Where no proof is in reach, the search gets the time.</summary>
internal static class ClosePhase
{
    private const int Turns = 6;

    // Bounds rise in jumps, so a proof counts as in reach at this share of the pace that it needs.
    private const double HopefulPace = 0.3;

    public static void Run(Instance instance, PhaseContext context)
    {
        if (Method.FitsLp(instance, context.Deadline.SecondsLeft / Turns))
        {
            Prove(instance, context, new Method(), sharesTime: true);
        }

        if (!context.Deadline.Passed)
        {
            new PlanSearch(instance, context).Run(context.Deadline, context.Threads);
        }
    }

    /// <summary>Returns with a proof, at the deadline, or on meeting a node that cannot be solved within the method's limits.</summary>
    /// <param name="sharesTime">Whether threads turn to the search while the tree has no work for them or makes little headway.</param>
    public static void Prove(Instance instance, PhaseContext context, Method method, bool sharesTime)
    {
        for (var again = true; again && !context.Deadline.Passed;)
        {
            using var tree = new ProofTree(instance, context, method);
            SolverThreads.Run(context.Threads, context.Deadline, (worker, deadline) =>
            {
                using var solver = new NodeSolver(tree);
                if (sharesTime && (worker > 0 || context.Threads == 1))
                {
                    TakeTurns(tree, solver, new PlanSearch(instance, context), waitsForRoot: worker > 0, deadline);
                }
                else
                {
                    tree.Work(solver, deadline);
                }
            });
            again = tree.IsAbandoned && tree.Scale.IsTooCoarse;
        }
    }

    private static void TakeTurns(ProofTree tree, NodeSolver solver, PlanSearch search, bool waitsForRoot, Deadline deadline)
    {
        var scoreboard = tree.Context.Scoreboard;
        var seconds = deadline.SecondsLeft / Turns;
        if (waitsForRoot)
        {
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(deadline.Cancellation, tree.RootLeft);
            search.Run(deadline.With(stop.Token), threads: 1);
        }

        while (!deadline.Passed && !tree.IsAbandoned)
        {
            var before = scoreboard.LowerBound;
            tree.Work(solver, deadline.AtMost(seconds));
            var risen = scoreboard.LowerBound - before;
            if (!deadline.Passed && !(risen * deadline.SecondsLeft / seconds >= HopefulPace * (scoreboard.Cost - scoreboard.LowerBound)))
            {
                search.Run(deadline.AtMost(2 * seconds), threads: 1);
            }
        }
    }
}
