using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Units;
using Orchestrator.Problems.Inventory;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;
using Orchestrator.Problems.Inventory.Quantities;
using Orchestrator.Problems.Inventory.Replenishing;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.InventoryRouting;

internal sealed class InventoryRoutingKind : ProblemKind<InventoryRoutingProblem, InventoryRoutingPlan>
{
    public static QuantityEngine EngineFor(StockInstance instance, PhaseContext context) =>
        new(instance, context, seed => new FlowSearch(instance, instance.Rules, context.Scoreboard, seed));

    public override void Validate(InventoryRoutingProblem problem, IssueList issues) => StockValidator.Validate(problem, issues);

    public override PlanCheck Check(InventoryRoutingProblem problem, InventoryRoutingPlan plan) => new StockChecker(problem, plan).Check();

    public override void Describe(InventoryRoutingProblem problem, InventoryRoutingPlan plan, TextWriter output)
    {
        PlanText.WriteRoutes(problem.Travel, [problem.Supplier, .. problem.Customers], problem.Vehicles.Capacity, plan.Days, output);
        PlanText.WriteStock(plan.Stock, output);
        foreach (var (index, shortage) in (plan.Shortages ?? []).Index())
        {
            output.WriteLine($"{(index == 0 ? output.NewLine : "")}{shortage.Id} runs short by {shortage.Quantity:0.######} on day {shortage.Day}.");
        }
    }

    protected override Restatement Restate(InventoryRoutingProblem problem) => UnitChoice.Restate(problem, RouteTerms.ExtentOf(problem.Customers.Count));

    protected override void Bound(InventoryRoutingProblem problem, PhaseContext context)
    {
        var (instance, scoreboard) = (new StockInstance(problem, context.Scoreboard), context.Scoreboard);
        var distances = new DepotDistances(instance.Network);
        if (StockDiagnosis.FindObstacles(instance, distances) is { Count: > 0 } obstacles)
        {
            scoreboard.ProveInfeasible(obstacles);
            return;
        }

        if (instance.Sites.All(site => instance.LeastTotal(site) == 0))
        {
            scoreboard.Offer(instance.ToPlan([]));
        }

        // With nothing to ship, staying at home is the only plan worth having.
        scoreboard.RaiseBound(instance.Rules.Production.Sum() == 0 ? double.PositiveInfinity : StockBound.Of(instance, distances));
        if (!scoreboard.Settled.IsCancellationRequested)
        {
            BoundPhase.Run(EngineFor(instance, context));
        }

        scoreboard.ExplainAnyLackOfPlan(final: false, proved => StockDiagnosis.ExplainNoPlan(instance, proved));
    }

    protected override void Repair(InventoryRoutingProblem problem, PhaseContext context)
    {
        if (!context.Deadline.Passed)
        {
            RepairPhase.Run(EngineFor(new StockInstance(problem, context.Scoreboard), context));
        }
    }

    protected override void Close(InventoryRoutingProblem problem, PhaseContext context)
    {
        if (!context.Deadline.Passed || double.IsInfinity(context.Scoreboard.Cost))
        {
            var instance = new StockInstance(problem, context.Scoreboard);
            ClosePhase.Run(EngineFor(instance, context));
            context.Scoreboard.ExplainAnyLackOfPlan(final: true, proved => StockDiagnosis.ExplainNoPlan(instance, proved));
        }
    }
}
