using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Units;
using Orchestrator.Problems.Inventory;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;
using Orchestrator.Problems.Inventory.Quantities;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.SplitDelivery;

internal sealed class SplitDeliveryKind : ProblemKind<SplitDeliveryProblem, SplitDeliveryPlan>
{
    // Of a chosen method's time. The rest is for choosing among the pool's routes.
    private const double PoolShare = 0.5;

    public static QuantityEngine EngineFor(DeliveryInstance instance, PhaseContext context)
    {
        var model = new DeliveryQuantities(instance, context.Scoreboard);
        return new(model, context, seed => new QuantitySearch(model, context, instance.OwnRoutes, seed));
    }

    public override void Validate(SplitDeliveryProblem problem, IssueList issues) => DeliveryValidator.Validate(problem, issues);

    public override PlanCheck Check(SplitDeliveryProblem problem, SplitDeliveryPlan plan) => new DeliveryChecker(problem).Check(plan);

    public override void Describe(SplitDeliveryProblem problem, SplitDeliveryPlan plan, TextWriter output)
    {
        PlanText.WriteRoutes(problem.Travel, [problem.Supplier, .. problem.Customers], problem.Vehicles.Capacity, plan.Days, output);
        PlanText.WriteStock(plan.Stock, output);
        if (plan.WorstCaseRatio is { } ratio)
        {
            output.WriteLine();
            output.WriteLine($"Worst-case guarantee of method {problem.Method}: at most {ratio:0.##} times the optimum.");
        }
    }

    protected override Restatement Restate(SplitDeliveryProblem problem) => UnitChoice.Restate(problem, RouteTerms.ExtentOf(problem.Customers.Count));

    protected override void Bound(SplitDeliveryProblem problem, PhaseContext context)
    {
        var (instance, scoreboard) = (new DeliveryInstance(problem), context.Scoreboard);
        var distances = new DepotDistances(instance.Network);
        if (DeliveryDiagnosis.FindObstacles(instance, distances) is { Count: > 0 } obstacles)
        {
            scoreboard.ProveInfeasible(obstacles);
            return;
        }

        // A day's output waits a night at the supplier, and every unit rides at least its share of a round trip.
        scoreboard.RaiseBound(instance.OutputHoldingCost + distances.LeastDriving(site => instance.Days * instance.Daily[site] / instance.Capacity));
        if (instance.Size == 1)
        {
            scoreboard.Offer(new DeliveryQuantities(instance, scoreboard).ToPlan([]));
            return;
        }

        // With a method chosen, the repair phase's cost is to be that method's own.
        BoundPhase.Run(EngineFor(instance, context), search: problem.Method is null);
        scoreboard.ExplainAnyLackOfPlan(final: false, proved => [DeliveryDiagnosis.ExplainNoPlan(instance, proved)]);
    }

    protected override void Repair(SplitDeliveryProblem problem, PhaseContext context)
    {
        if (context.Deadline.Passed)
        {
            return;
        }

        var instance = new DeliveryInstance(problem);
        if (problem.Method is { } method)
        {
            var deadline = context.Deadline.Share(RepairPhase.TimeShare);
            var pool = new RoutePools(instance, context, deadline.Share(PoolShare)).Of(method);
            new QuantityPlanner(new DeliveryQuantities(instance, context.Scoreboard), context).Choose(pool.Concat(instance.OwnRoutes), deadline);
        }
        else
        {
            RepairPhase.Run(EngineFor(instance, context));
        }
    }

    protected override void Close(SplitDeliveryProblem problem, PhaseContext context)
    {
        if (!context.Deadline.Passed || double.IsInfinity(context.Scoreboard.Cost))
        {
            var instance = new DeliveryInstance(problem);
            ClosePhase.Run(EngineFor(instance, context));
            context.Scoreboard.ExplainAnyLackOfPlan(final: true, proved => [DeliveryDiagnosis.ExplainNoPlan(instance, proved)]);
        }
    }
}
