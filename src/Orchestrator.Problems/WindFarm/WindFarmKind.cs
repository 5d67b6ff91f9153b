using Orchestrator.Contracts;
using Orchestrator.Optimization.Input;
using Orchestrator.Optimization.Phases;

namespace Orchestrator.Problems.WindFarm;

internal sealed class WindFarmKind : ProblemKind<WindFarmProblem, WindFarmPlan>
{
    public override void Validate(WindFarmProblem problem, IssueList issues) => throw new NotImplementedException();

    public override PlanCheck Check(WindFarmProblem problem, WindFarmPlan plan) => throw new NotImplementedException();

    public override void Describe(WindFarmProblem problem, WindFarmPlan plan, TextWriter output) => throw new NotImplementedException();

    protected override void Bound(WindFarmProblem problem, PhaseContext context) => throw new NotImplementedException();

    protected override void Repair(WindFarmProblem problem, PhaseContext context) => throw new NotImplementedException();

    protected override void Close(WindFarmProblem problem, PhaseContext context) => throw new NotImplementedException();
}
