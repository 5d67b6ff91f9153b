using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>Runs the tree from the bound phase's checkpoint and the best plan. Returns at once where its LP is too large for the time.</summary>
internal static class ClosePhase
{
    // The tree must be able to get somewhere in this share of the time.
    private const double FirstTurnShare = 1.0 / 6;

    public static void Run(Instance instance, PhaseContext context)
    {
        if (context.Team.Link?.Resumes == true || Method.FitsLp(instance, context.Deadline.SecondsLeft * FirstTurnShare))
        {
            Prove(instance, context, new Method(), sharesTime: true);
        }
    }

    /// <summary>Returns with a proof, at the deadline, or when no node is left that can be solved within the method's limits.</summary>
    /// <param name="sharesTime">Whether threads turn to the search while the tree has no work for them or makes little headway.</param>
    public static void Prove(Instance instance, PhaseContext context, Method method, bool sharesTime)
    {
        using var tree = new ProofTree(instance, context, method);
        Action<Deadline> NewSearch()
        {
            var search = new PlanSearch(instance, context);
            return deadline => search.Run(deadline, threads: 1);
        }

        tree.Nodes.Run(context.Threads, context.Deadline, _ => (NodeSolver.For(tree), sharesTime ? NewSearch() : null));

        // A pool may have left out a feasible route for the one that was rejected, so the tree begins anew. Its bound so far still holds.
        if ((tree.MetRelaxedRule || tree.Nodes.IsSuperseded) && !method.ChecksRoutes && !context.Deadline.Passed)
        {
            Prove(instance, context, method with { ChecksRoutes = true, ByTrip = false }, sharesTime);
        }
    }
}
