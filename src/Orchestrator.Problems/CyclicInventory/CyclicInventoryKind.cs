using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Units;
using Orchestrator.Problems.CyclicInventory.Patterns;
using Orchestrator.Problems.Inventory;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;
using Orchestrator.Problems.Inventory.Quantities;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.CyclicInventory;

internal sealed class CyclicInventoryKind : ProblemKind<CyclicInventoryProblem, CyclicInventoryPlan>
{
    public static Engine EngineFor(CyclicInstance instance, PhaseContext context)
    {
        if (instance.VisitsSettleQuantities)
        {
            return new PatternEngine(instance, context);
        }

        var model = new CyclicQuantities(instance, context.Scoreboard);
        return new QuantityEngine(model, context, seed => new QuantitySearch(model, context, [], seed));
    }

    public override void Validate(CyclicInventoryProblem problem, IssueList issues) => CyclicValidator.Validate(problem, issues);

    public override PlanCheck Check(CyclicInventoryProblem problem, CyclicInventoryPlan plan) => new CyclicChecker(problem).Check(plan);

    public override void Describe(CyclicInventoryProblem problem, CyclicInventoryPlan plan, TextWriter output)
    {
        PlanText.WriteRoutes(problem.Travel, [problem.Plant, .. problem.Suppliers], problem.Vehicles.Capacity, plan.Days, output);
        PlanText.WriteStock(
            "Stock at the end of each day, at the place / at the plant",
            [.. (plan.Stock ?? []).Select(stock => (stock.Id, stock.AtSupplier.Zip(stock.AtPlant, (here, plant) => $"{here:0.##} / {plant:0.##}").ToArray()))],
            output);
    }

    protected override Restatement Restate(CyclicInventoryProblem problem) => UnitChoice.Restate(problem, RouteTerms.ExtentOf(problem.Suppliers.Count));

    protected override void Bound(CyclicInventoryProblem problem, PhaseContext context)
    {
        var (instance, scoreboard) = (CyclicInstance.Of(problem), context.Scoreboard);
        var distances = new DepotDistances(instance.Network);
        if (Diagnosis.FindObstacles(instance, distances) is { Count: > 0 } obstacles)
        {
            scoreboard.ProveInfeasible(obstacles);
        }
        else if (instance.Size == 1)
        {
            scoreboard.Offer(CyclicPlans.Of(instance, []));
            scoreboard.RaiseBound(double.PositiveInfinity);
        }
        else
        {
            var engine = EngineFor(instance, context);
            scoreboard.RaiseBound(engine.Granularity.RoundUp(QuickBound.Of(instance, distances)));
            BoundPhase.Run(engine);
            scoreboard.ExplainAnyLackOfPlan(final: false, proved => Diagnosis.ExplainNoPlan(instance, proved));
        }
    }

    protected override void Repair(CyclicInventoryProblem problem, PhaseContext context)
    {
        if (!context.Deadline.Passed)
        {
            RepairPhase.Run(EngineFor(CyclicInstance.Of(problem), context));
        }
    }

    protected override void Close(CyclicInventoryProblem problem, PhaseContext context)
    {
        if (!context.Deadline.Passed || double.IsInfinity(context.Scoreboard.Cost))
        {
            var instance = CyclicInstance.Of(problem);
            ClosePhase.Run(EngineFor(instance, context));
            context.Scoreboard.ExplainAnyLackOfPlan(final: true, proved => Diagnosis.ExplainNoPlan(instance, proved));
        }
    }
}
