using Orchestrator.Contracts;
using Orchestrator.Optimization.Input;
using Orchestrator.Optimization.Phases;

namespace Orchestrator.Problems.Routing;

internal sealed class RoutingKind : ProblemKind<RoutingProblem, RoutingPlan>
{
    public override void Validate(RoutingProblem problem, IssueList issues) => throw new NotImplementedException();

    public override PlanCheck Check(RoutingProblem problem, RoutingPlan plan) => throw new NotImplementedException();

    public override void Describe(RoutingProblem problem, RoutingPlan plan, TextWriter output) => throw new NotImplementedException();

    protected override void Bound(RoutingProblem problem, PhaseContext context) => throw new NotImplementedException();

    protected override void Repair(RoutingProblem problem, PhaseContext context) => throw new NotImplementedException();

    protected override void Close(RoutingProblem problem, PhaseContext context) => throw new NotImplementedException();
}
