using Orchestrator.Contracts;
using Orchestrator.Optimization.Input;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory;

internal sealed class CyclicInventoryKind : ProblemKind<CyclicInventoryProblem, CyclicInventoryPlan>
{
    public override void Validate(CyclicInventoryProblem problem, IssueList issues) => CyclicValidator.Validate(problem, issues);

    public override PlanCheck Check(CyclicInventoryProblem problem, CyclicInventoryPlan plan) => new CyclicChecker(problem).Check(plan);

    public override void Describe(CyclicInventoryProblem problem, CyclicInventoryPlan plan, TextWriter output) => CyclicPlanText.Write(problem, plan, output);

    protected override void Bound(CyclicInventoryProblem problem, PhaseContext context) => BoundPhase.Run(new CyclicInstance(problem), context);

    protected override void Repair(CyclicInventoryProblem problem, PhaseContext context) => RepairPhase.Run(new CyclicInstance(problem), context);

    protected override void Close(CyclicInventoryProblem problem, PhaseContext context) => ClosePhase.Run(new CyclicInstance(problem), context);
}
