using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof;
using Orchestrator.Problems.Routing.Search;

namespace Orchestrator.Problems.Routing;

/// <summary>The three phases of every kind that an <see cref="Instance"/> can stand for.</summary>
internal static class RoutingPhases
{
    private const double FirstPlanShare = 0.02;
    private const double FirstPlanSeconds = 1;

    /// <summary>Whether it is small enough that most of the time is kept for the proof.</summary>
    public static bool MayBeProved(Instance instance) => instance.Errands.Length < 80;

    public static void Bound(Instance instance, PhaseContext context)
    {
        if (instance.CustomerCount == 0)
        {
            context.Scoreboard.Offer(instance.Form.ToPlan([]));
            context.Scoreboard.RaiseBound(0);
            return;
        }

        new PlanSearch(instance, context).FindFirstPlan(context.Deadline.Share(FirstPlanShare).AtMost(FirstPlanSeconds));
        BoundPhase.Run(instance, context);
    }

    public static void Repair(Instance instance, PhaseContext context)
    {
        var checkpoint = context.LoadCheckpoint<RoutingCheckpoint>() ?? new();
        var search = new PlanSearch(instance, context);
        search.AddRoutes(checkpoint.Columns);
        var size = instance.Errands.Length;
        var searching = MayBeProved(instance) ? context.Deadline.Share(0.3).AtMost(0.5 + (size * size / 1000.0)) : context.Deadline.Share(0.95);
        search.Run(searching, context.Threads, stopWhenStalled: true);
        context.SaveCheckpoint(checkpoint with { RoutesSeen = search.RoutesSeen() });
    }

    public static void Close(Instance instance, PhaseContext context) => ClosePhase.Run(instance, context);
}
