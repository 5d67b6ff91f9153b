using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;

namespace Orchestrator.Problems.InventoryRouting;

/// <summary>Checks one plan by driving its routes and following every stock day by day.</summary>
internal sealed class StockChecker
{
    // Room for adding quantities up in binary floating point, as a share of the stock that they are added to.
    private const double Rounding = 1e-13;

    private readonly InventoryRoutingProblem problem;
    private readonly InventoryRoutingPlan plan;
    private readonly Findings findings = new("driving", "holdingAtSupplier", "holdingAtCustomers");
    private readonly RouteChecker routes;
    private readonly double slack;

    public StockChecker(InventoryRoutingProblem problem, InventoryRoutingPlan plan)
    {
        (this.problem, this.plan) = (problem, plan);
        var (fleet, capacity) = (problem.Vehicles, (double)problem.Vehicles.Capacity);
        var goods = problem.Customers.Sum(customer => Demand(customer).Sum())
            + plan.Days.SelectMany(day => day.Routes).SelectMany(route => route.Stops).Sum(stop => Math.Abs((double)stop.Quantity));
        slack = (InventoryChecks.FreeQuantitySlack * Math.Min(capacity, goods)) + (Rounding * goods);
        Place[] places = [problem.Supplier, .. problem.Customers];
        routes = new RouteChecker(
            new RouteRules(problem.Travel, places, "customer", problem.Days, fleet.Count, fleet.Capacity, capacity + slack, problem.SplitDeliveries)
            {
                Terms = RouteTerms.Of(fleet),
            },
            findings);
    }

    public PlanCheck Check()
    {
        var hasDays = routes.Drive(plan.Days);
        findings.Charge("driving", routes.Distance);
        if (hasDays)
        {
            FollowSupplier();
            foreach (var (index, customer) in problem.Customers.Index())
            {
                Close(customer, Follow(index, customer));
            }
        }

        return findings.ToCheck();
    }

    private IEnumerable<double> Demand(StockCustomer customer) =>
        (customer.DemandByDay ?? Enumerable.Repeat(customer.DailyDemand!.Value, problem.Days)).Select(demand => (double)demand);

    private bool Exceeds(double value, double limit) => value > limit + slack + (Rounding * Math.Abs(limit));

    private void FollowSupplier()
    {
        var supplier = problem.Supplier;
        if (supplier is { OpeningStock: null, DailyProduction: null, ProductionByDay: null })
        {
            return;
        }

        var (had, shipped, isShort) = ((double)(supplier.OpeningStock ?? 0), 0.0, false);
        for (var day = 0; day < problem.Days; day++)
        {
            had += (double)(supplier.ProductionByDay?[day] ?? supplier.DailyProduction ?? 0);
            shipped += Enumerable.Range(0, problem.Customers.Count).Sum(index => routes.Moved(index, day)?.Quantity ?? 0);
            findings.Charge("holdingAtSupplier", (double)supplier.HoldingCost * (Exceeds(had, shipped) ? had - shipped : 0));
            if (!isShort && Exceeds(shipped, had))
            {
                findings.Report($"plan.days[{day}]", $"By day {day + 1} the plan ships {shipped:G15}, but '{supplier.Id}' has had only {had:G15}.");
                isShort = true;
            }
        }
    }

    /// <returns>The closing stock.</returns>
    private double Follow(int index, StockCustomer customer)
    {
        var (level, least, most) = ((double)customer.OpeningStock, (double)customer.MinStock, (double?)customer.Capacity ?? double.PositiveInfinity);
        foreach (var (day, used) in Demand(customer).Index())
        {
            if (routes.Moved(index, day) is var (quantity, path))
            {
                level += quantity;
                if (Exceeds(level, most))
                {
                    findings.Report(path, $"'{customer.Id}' holds {level:G15} on day {day + 1}, over its capacity of {customer.Capacity}.");
                }
                else if (problem.FillUp && Exceeds(most, level))
                {
                    findings.Report(path, $"'{customer.Id}' is filled to {level:G15} on day {day + 1}, and not to its capacity of {customer.Capacity}.");
                }
            }

            if (Exceeds(least + used, level))
            {
                Lack("shortage", customer.ShortageCost, least + used - level, $"plan.days[{day}]",
                    $"'{customer.Id}' ends day {day + 1} with {level - used:G15}, under its least stock of {customer.MinStock}.");
            }

            level = Exceeds(level, least + used) ? level - used : least;
            findings.Charge("holdingAtCustomers", (double)customer.HoldingCost * level);
        }

        return level;
    }

    private void Close(StockCustomer customer, double level)
    {
        if ((double?)customer.ClosingStock is { } aim && Exceeds(aim, level))
        {
            Lack("closingShortfall", customer.ClosingShortfallCost ?? customer.ShortageCost, aim - level, $"plan.days[{problem.Days - 1}]",
                $"'{customer.Id}' closes with {level:G15}, under its closing stock of {customer.ClosingStock}.");
        }
    }

    private void Lack(string part, decimal? price, double quantity, string path, string message)
    {
        if (price is null)
        {
            findings.Report(path, message);
        }
        else
        {
            findings.Charge(part, (double)price * quantity);
        }
    }
}
