using Orchestrator.Contracts;
using Orchestrator.Optimization.Input;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing;

internal sealed class RoutingKind : ProblemKind<RoutingProblem, RoutingPlan>
{
    private const double ExplainingSeconds = 1;

    public override void Validate(RoutingProblem problem, IssueList issues)
    {
        RoutingValidator.Validate(problem, issues);
        Baselines.Validate(problem, issues);
    }

    public override PlanCheck Check(RoutingProblem problem, RoutingPlan plan) => RoutingChecker.Check(problem, plan);

    public override void Describe(RoutingProblem problem, RoutingPlan plan, TextWriter output) => RoutingDescriber.Describe(problem, plan, output);

    protected override void Bound(RoutingProblem problem, PhaseContext context)
    {
        var instance = Instance.Of(problem);
        if (instance.CustomerCount > 0 && new QuickProofs(instance, context.Deadline.Share(0.5)).Find() is [_, ..] reasons)
        {
            context.Scoreboard.ProveInfeasible(reasons);
        }
        else
        {
            Baselines.Compare(this, problem, context);
            Explained(instance, context, () => RoutingPhases.Bound(instance, context));
        }
    }

    protected override void Repair(RoutingProblem problem, PhaseContext context) => Repair(Instance.Of(problem), context);

    internal static void Repair(Instance instance, PhaseContext context)
    {
        RoutingPhases.Repair(instance, context);
        if (double.IsInfinity(context.Scoreboard.Cost))
        {
            context.Scoreboard.Explain(new Diagnoser(instance, context.Seed).Explain(isProved: false, context.Deadline.Share(RoutingPhases.MayBeProved(instance) ? 0.2 : 0.8)));
        }
    }

    protected override void Close(RoutingProblem problem, PhaseContext context)
    {
        var instance = Instance.Of(problem);
        Explained(instance, context, () => RoutingPhases.Close(instance, context));
    }

    /// <summary>Runs a phase that may prove the problem infeasible, or find the plan that an earlier one lacked, and keeps the result's issues true.</summary>
    internal static void Explained(Instance instance, PhaseContext context, Action phase)
    {
        phase();
        if (double.IsFinite(context.Scoreboard.Cost))
        {
            context.Scoreboard.Explain([]);
        }
        else if (context.Scoreboard.Snapshot().Proved == SolveStatus.Infeasible)
        {
            // The proof has ended the job's deadline, so the explanation takes a moment of its own.
            context.Scoreboard.ProveInfeasible(new Diagnoser(instance, context.Seed).Explain(isProved: true, context.Deadline.Anew(ExplainingSeconds)));
        }
    }
}
