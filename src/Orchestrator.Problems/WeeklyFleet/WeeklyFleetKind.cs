using Orchestrator.Contracts;
using Orchestrator.Optimization.Input;
using Orchestrator.Optimization.Phases;

namespace Orchestrator.Problems.WeeklyFleet;

internal sealed class WeeklyFleetKind : ProblemKind<WeeklyFleetProblem, WeeklyFleetPlan>
{
    public override void Validate(WeeklyFleetProblem problem, IssueList issues) => throw new NotImplementedException();

    public override PlanCheck Check(WeeklyFleetProblem problem, WeeklyFleetPlan plan) => throw new NotImplementedException();

    public override void Describe(WeeklyFleetProblem problem, WeeklyFleetPlan plan, TextWriter output) => throw new NotImplementedException();

    protected override void Bound(WeeklyFleetProblem problem, PhaseContext context) => throw new NotImplementedException();

    protected override void Repair(WeeklyFleetProblem problem, PhaseContext context) => throw new NotImplementedException();

    protected override void Close(WeeklyFleetProblem problem, PhaseContext context) => throw new NotImplementedException();
}
