using Orchestrator.Contracts;
using Orchestrator.Optimization.Input;
using Orchestrator.Optimization.Phases;

namespace Orchestrator.Problems.Milp;

internal sealed class MilpKind : ProblemKind<MilpProblem, MilpPlan>
{
    public override void Validate(MilpProblem problem, IssueList issues) => throw new NotImplementedException();

    public override PlanCheck Check(MilpProblem problem, MilpPlan plan) => throw new NotImplementedException();

    public override void Describe(MilpProblem problem, MilpPlan plan, TextWriter output) => throw new NotImplementedException();

    protected override void Bound(MilpProblem problem, PhaseContext context) => throw new NotImplementedException();

    protected override void Repair(MilpProblem problem, PhaseContext context) => throw new NotImplementedException();

    protected override void Close(MilpProblem problem, PhaseContext context) => throw new NotImplementedException();
}
