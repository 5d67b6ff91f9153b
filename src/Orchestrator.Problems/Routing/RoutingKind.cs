using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Units;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Explaining;
using Orchestrator.Problems.Routing.Rewriting;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Routing;

internal sealed class RoutingKind : ProblemKind<RoutingProblem, RoutingPlan>
{
    private const double QuickProofsShare = 0.5;

    public override void Validate(RoutingProblem problem, IssueList issues)
    {
        RoutingValidator.Validate(problem, issues);
        Baselines.Validate(problem, issues);
        if (issues.IsEmpty)
        {
            Rewriter.Validate(problem, issues);
        }
    }

    public override PlanCheck Check(RoutingProblem problem, RoutingPlan plan) => RoutingChecker.Check(problem, plan);

    public override void Describe(RoutingProblem problem, RoutingPlan plan, TextWriter output) => RoutingDescriber.Describe(problem, plan, output);

    protected override Restatement Restate(RoutingProblem problem)
    {
        var restated = UnitChoice.Restate(problem, RoutingExtent.Of(problem));
        return restated with
        {
            Doubts = [.. restated.Doubts, .. RuleBook.Warnings(problem)],
            RouteWeight = problem.FewestVehiclesFirst == true ? Rewriter.Of((RoutingProblem)restated.Problem).RouteWeight : null,
        };
    }

    protected override RoutingPlan Amend(RoutingProblem problem, RoutingPlan plan) => EpochTimes.Reschedule(problem, plan);

    protected override RoutingPlan Annotate(RoutingProblem problem, RoutingPlan plan) => LeftOutReasons.AddTo(problem, plan);

    protected override void Bound(RoutingProblem problem, PhaseContext context)
    {
        var instance = Rewriter.InstanceOf(problem);
        if (instance.CustomerCount > 0 && new QuickProofs(instance, context.Deadline.Share(QuickProofsShare)).Find() is [_, ..] reasons)
        {
            context.Scoreboard.ProveInfeasible(reasons);
        }
        else
        {
            Baselines.Compare(this, problem, context);
            DiagnosedPhases.Bound(instance, context);
        }
    }

    protected override void Repair(RoutingProblem problem, PhaseContext context) => DiagnosedPhases.Repair(Rewriter.InstanceOf(problem), context);

    protected override void Close(RoutingProblem problem, PhaseContext context) => DiagnosedPhases.Close(Rewriter.InstanceOf(problem), context);
}
