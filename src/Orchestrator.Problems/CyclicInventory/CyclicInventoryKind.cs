using Orchestrator.Contracts;
using Orchestrator.Optimization.Input;
using Orchestrator.Optimization.Phases;

namespace Orchestrator.Problems.CyclicInventory;

internal sealed class CyclicInventoryKind : ProblemKind<CyclicInventoryProblem, CyclicInventoryPlan>
{
    public override void Validate(CyclicInventoryProblem problem, IssueList issues) => throw new NotImplementedException();

    public override PlanCheck Check(CyclicInventoryProblem problem, CyclicInventoryPlan plan) => throw new NotImplementedException();

    public override void Describe(CyclicInventoryProblem problem, CyclicInventoryPlan plan, TextWriter output) => throw new NotImplementedException();

    protected override void Bound(CyclicInventoryProblem problem, PhaseContext context) => throw new NotImplementedException();

    protected override void Repair(CyclicInventoryProblem problem, PhaseContext context) => throw new NotImplementedException();

    protected override void Close(CyclicInventoryProblem problem, PhaseContext context) => throw new NotImplementedException();
}
