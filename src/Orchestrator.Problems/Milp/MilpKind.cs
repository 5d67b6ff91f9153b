using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Units;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Milp;

internal sealed class MilpKind : ProblemKind<MilpProblem, MilpPlan>
{
    public override void Validate(MilpProblem problem, IssueList issues) => MilpValidator.Validate(problem, issues);

    public override PlanCheck Check(MilpProblem problem, MilpPlan plan) => LargeTerms.Weigh(problem, plan, MilpChecker.Check(problem, plan));

    public override void Describe(MilpProblem problem, MilpPlan plan, TextWriter output) => MilpText.Write(problem, plan, output);

    protected override Restatement Restate(MilpProblem problem) => LargeTerms.Restate(problem);

    protected override void Bound(MilpProblem problem, PhaseContext context) => BoundPhase.Run(new MilpModel(problem), context);

    protected override void Repair(MilpProblem problem, PhaseContext context) => RepairPhase.Run(new MilpModel(problem), context);

    protected override void Close(MilpProblem problem, PhaseContext context) => Race.Run(problem, context);
}
