using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Input;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof;
using Orchestrator.Problems.Routing.Search;

namespace Orchestrator.Problems.Routing;

internal sealed class RoutingKind : ProblemKind<RoutingProblem, RoutingPlan>
{
    private const double FirstPlanShare = 0.02;
    private const double FirstPlanSeconds = 1;
    private const double ExplainingSeconds = 1;

    // Below this size, most of the time is kept for the proof.
    private const int ProvableCustomers = 80;

    public override void Validate(RoutingProblem problem, IssueList issues) => RoutingValidator.Validate(problem, issues);

    public override PlanCheck Check(RoutingProblem problem, RoutingPlan plan) => RoutingChecker.Check(problem, plan);

    public override void Describe(RoutingProblem problem, RoutingPlan plan, TextWriter output) => RoutingDescriber.Describe(problem, plan, output);

    protected override void Bound(RoutingProblem problem, PhaseContext context)
    {
        var instance = Instance.Of(problem);
        if (instance.CustomerCount == 0)
        {
            context.Scoreboard.Offer(instance.ToPlan([]));
            context.Scoreboard.RaiseBound(0);
        }
        else if (new QuickProofs(instance, context.Deadline.Share(0.5)).Find() is [_, ..] reasons)
        {
            context.Scoreboard.ProveInfeasible(reasons);
        }
        else
        {
            new PlanSearch(instance, context).FindFirstPlan(context.Deadline.Share(FirstPlanShare).AtMost(FirstPlanSeconds));
            Explained(instance, context, () => BoundPhase.Run(instance, context));
        }
    }

    protected override void Repair(RoutingProblem problem, PhaseContext context)
    {
        var instance = Instance.Of(problem);
        var checkpoint = context.LoadCheckpoint<RoutingCheckpoint>() ?? new();
        var search = new PlanSearch(instance, context);
        search.AddRoutes(checkpoint.Columns);
        var size = instance.CustomerCount;
        var searching = size < ProvableCustomers ? context.Deadline.Share(0.3).AtMost(0.5 + (size * size / 1000.0)) : context.Deadline.Share(0.95);
        search.Run(searching, context.Threads, stopWhenStalled: true);
        context.SaveCheckpoint(checkpoint with { RoutesSeen = search.RoutesSeen() });
        if (double.IsInfinity(context.Scoreboard.Cost))
        {
            context.Scoreboard.Explain(new Diagnoser(instance, context.Seed).Explain(isProved: false, context.Deadline.Share(size < ProvableCustomers ? 0.2 : 0.8)));
        }
    }

    protected override void Close(RoutingProblem problem, PhaseContext context)
    {
        var instance = Instance.Of(problem);
        Explained(instance, context, () => ClosePhase.Run(instance, context));
    }

    /// <summary>Runs a phase that may prove the problem infeasible, or find the plan that an earlier one lacked, and keeps the result's issues true.</summary>
    private static void Explained(Instance instance, PhaseContext context, Action phase)
    {
        phase();
        if (double.IsFinite(context.Scoreboard.Cost))
        {
            context.Scoreboard.Explain([]);
        }
        else if (context.Scoreboard.Snapshot().Proved == SolveStatus.Infeasible)
        {
            // The proof has ended the job's deadline, so the explanation takes a moment of its own.
            context.Scoreboard.ProveInfeasible(new Diagnoser(instance, context.Seed).Explain(isProved: true, Deadline.After(ExplainingSeconds)));
        }
    }
}
