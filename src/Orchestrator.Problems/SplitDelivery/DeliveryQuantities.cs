using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;
using Orchestrator.Problems.Inventory.Quantities;

namespace Orchestrator.Problems.SplitDelivery;

/// <summary>The stock rules of split delivery: one store at the supplier, and one at each customer.</summary>
internal sealed class DeliveryQuantities(DeliveryInstance instance, Scoreboard scoreboard) : RestrictedModel(instance)
{
    private readonly DeliveryInstance instance = instance;
    private readonly Lazy<double?> guarantee = new(() => WorstCase.Ratio(instance));

    public override double Capacity => instance.Capacity;

    public override double MostGoods => Days * instance.Output;

    public override int MatchingDay(int day) => Days - 1 - day;

    public override double LeastTotal(int site) => Days * instance.Daily[site];

    public override double? Most(int site, int day) => Math.Min(LeastTotal(site), instance.At(site).Limit);

    public override void AddStock(StockProgram program)
    {
        program.AddFixedCost(instance.OutputHoldingCost);
        program.AddStore(new Store(instance.SupplierHoldingCost / Days, _ => instance.Output, Sites, -1, null, _ => double.PositiveInfinity));
        foreach (var site in Sites)
        {
            var (_, _, demand, holdingCost, limit) = instance.At(site);
            var stock = program.AddStore(new Store(holdingCost / Days, day => -demand[day], [site], 1, null, day => limit - demand[day]));
            program.CoverComingUse(site, stock, day => demand[day], cyclic: true);
            program.NeedByVisitDays(site, stock, visitDays => demand.Min() * program.LeastWaiting(visitDays));
        }
    }

    public override object ToPlan(IReadOnlyList<LoadedRoute> routes)
    {
        var problem = instance.Problem;
        var days = PlanDays.Of(routes, Days, instance.Ids);
        var moved = PlanDays.Moved(days);
        var shipped = Array.ConvertAll(days, day => day.Routes.Sum(route => route.Stops.Sum(stop => stop.Quantity)));
        var output = (decimal)instance.Output;
        var beforeOutput = PlanDays.Levels(shipped.Select(quantity => output - quantity), null);
        PlaceStock Held(DeliveryCustomer customer) => new()
        {
            Id = customer.Id,
            Levels = PlanDays.Levels(moved(customer.Id).Select((quantity, day) => quantity - (customer.DailyDemand ?? customer.DemandByDay![day])), null),
        };
        var plan = new SplitDeliveryPlan
        {
            Days = days,
            Stock =
            [
                new PlaceStock { Id = problem.Supplier.Id, Levels = PlanDays.Levels(shipped.Select(quantity => output - quantity), beforeOutput[0] + output) },
                .. problem.Customers.Select(Held),
            ],
        };

        // The theorem wants the pool's routing problems solved to optimality. Ours are not, so the proved bound must bear it out.
        return guarantee.Value is { } ratio && new DeliveryChecker(problem).Check(plan).Cost <= ratio * scoreboard.LowerBound
            ? plan with { WorstCaseRatio = ratio }
            : plan;
    }

    public override List<DayRoute>? BestRoutes() => PlanDays.ToRoutes(scoreboard.BestPlan<SplitDeliveryPlan>()?.Days, instance.Ids);
}
