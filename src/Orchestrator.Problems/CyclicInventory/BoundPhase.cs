using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.CyclicInventory.Model;
using Orchestrator.Problems.CyclicInventory.Proof;
using Orchestrator.Problems.CyclicInventory.Search;

namespace Orchestrator.Problems.CyclicInventory;

/// <summary>Makes a first plan, then solves the extended relaxation and keeps its cut pool.</summary>
internal static class BoundPhase
{
    private const double TimeShare = 0.25;
    private const double FirstPlanShare = 0.03;
    private const double LeastProgress = 0.001;

    public static void Run(CyclicInstance instance, PhaseContext context)
    {
        var scoreboard = context.Scoreboard;
        var distances = new PlantDistances(instance);
        if (Diagnosis.FindObstacles(instance, distances) is { Count: > 0 } obstacles)
        {
            scoreboard.ProveInfeasible(obstacles);
            return;
        }

        var granularity = instance.FindGranularity();
        scoreboard.RaiseBound(granularity.RoundUp(QuickBound.Of(instance, distances)));
        if (instance.Size == 1)
        {
            scoreboard.Offer(instance.ToPlan([]));
            return;
        }

        var roads = new SearchRoads(instance);
        new PlanSearch(instance, roads, scoreboard, context.SeedFor(Phase.Bound, 0)).FindFirstPlan(context.Deadline, FirstPlanShare);
        if (Method.FitsLp(instance) && !context.Deadline.Passed)
        {
            // One LP takes one thread, so the others search until it is done.
            using var done = CancellationTokenSource.CreateLinkedTokenSource(context.Deadline.Cancellation);
            SolverThreads.Run(context.Threads, context.Deadline.Share(TimeShare).With(done.Token), (worker, deadline) =>
            {
                if (worker == 0)
                {
                    Relax(instance, context, granularity, deadline);
                    done.Cancel();
                }
                else
                {
                    new PlanSearch(instance, roads, scoreboard, context.SeedFor(Phase.Bound, worker)).KeepImproving(deadline);
                }
            });
        }

        Diagnosis.ExplainAnyLackOfPlan(instance, scoreboard, final: false);
    }

    /// <summary>Links give a bound at once, and cuts that also spare the routes many rounds.</summary>
    private static void Relax(CyclicInstance instance, PhaseContext context, Granularity granularity, Deadline deadline)
    {
        Checkpoint? checkpoint = null;
        foreach (var drives in new[] { DriveKind.Links, Method.DrivesFor(instance) }.Distinct().Where(_ => !context.Deadline.Passed))
        {
            checkpoint = Solve(new Formulation(instance, drives, byDay: false), checkpoint, context, granularity, deadline);
            context.SaveCheckpoint(checkpoint);
        }
    }

    private static Checkpoint Solve(Formulation formulation, Checkpoint? earlier, PhaseContext context, Granularity granularity, Deadline deadline)
    {
        var (instance, scoreboard) = (formulation.Instance, context.Scoreboard);
        using var relaxation = new Relaxation(formulation, context, granularity);
        relaxation.Load(formulation, formulation.Start(earlier?.Cuts ?? [], formulation.FirstColumns(instance.RoutesOf(scoreboard.BestPlan<CyclicInventoryPlan>()))));
        relaxation.Impose([], scoreboard.LowerBound);

        void Report() => scoreboard.RaiseBound(granularity.RoundUp(relaxation.Bound));
        var tightened = relaxation.Tighten(LeastProgress, deadline, Report);
        Report();

        var longestGaps = earlier?.LongestGaps;
        if (tightened == Tightened.Solved)
        {
            longestGaps = [.. relaxation.Solution().LikeliestPatterns().Select(pattern => VisitPattern.LongestGap(pattern, instance.Days))];
            relaxation.Trim(patience: 1);
        }

        return Checkpoint.Of(formulation.Drives, relaxation.Save(solved: false), longestGaps);
    }
}
