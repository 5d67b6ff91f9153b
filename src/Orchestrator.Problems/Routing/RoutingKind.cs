using Orchestrator.Contracts;
using Orchestrator.Optimization.Input;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search;

namespace Orchestrator.Problems.Routing;

internal sealed class RoutingKind : ProblemKind<RoutingProblem, RoutingPlan>
{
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
            return;
        }

        new PlanSearch(instance, context).Run(context.Deadline.Share(0.02), context.Threads, stopWhenStalled: true);
    }

    protected override void Repair(RoutingProblem problem, PhaseContext context)
    {
        var checkpoint = context.LoadCheckpoint<RoutingCheckpoint>() ?? new();
        var search = new PlanSearch(Instance.Of(problem), context);
        search.AddRoutes(checkpoint.Columns);
        search.Run(context.Deadline.Share(0.3), context.Threads, stopWhenStalled: true);
        context.SaveCheckpoint(checkpoint with { RoutesSeen = search.RoutesSeen() });
    }

    protected override void Close(RoutingProblem problem, PhaseContext context) =>
        new PlanSearch(Instance.Of(problem), context).Run(context.Deadline, context.Threads);
}
