using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;

namespace Orchestrator.Problems.SplitDelivery;

/// <summary>Checks one plan by driving its routes and following the stock, which opens as low as it can without a shortage.</summary>
internal sealed class DeliveryChecker
{
    // Room for adding quantities up in binary floating point, as a share of the cycle's total.
    private const double Rounding = 1e-11;

    private readonly SplitDeliveryProblem problem;
    private readonly Findings findings = new("driving", "holdingAtSupplier", "holdingAtCustomers");
    private readonly RouteChecker routes;
    private readonly double total;
    private readonly double slack;

    public DeliveryChecker(SplitDeliveryProblem problem)
    {
        this.problem = problem;
        total = problem.Customers.Sum(customer => Demand(customer).Sum());
        var capacity = (double)problem.Vehicles.Capacity;
        slack = (InventoryChecks.FreeQuantitySlack * Math.Min(capacity, total)) + (Rounding * total);
        Place[] places = [problem.Supplier, .. problem.Customers];
        routes = new RouteChecker(
            new RouteRules(problem.Travel, places, "customer", problem.Days, problem.Vehicles.Count, problem.Vehicles.Capacity, capacity + slack, Split: true)
            {
                Terms = RouteTerms.Of(problem.Vehicles),
            },
            findings,
            distanceCost: 1.0 / problem.Days);
    }

    public PlanCheck Check(SplitDeliveryPlan plan)
    {
        var hasDays = routes.Drive(plan.Days);
        findings.Charge("driving", routes.Distance / problem.Days);
        if (hasDays)
        {
            findings.Charge("holdingAtCustomers", problem.Customers
                .Index()
                .Sum(entry => (double)(entry.Item.HoldingCost ?? problem.Supplier.HoldingCost) * FollowStock(entry.Index, entry.Item).Average()));

            // A day's output is held that night, and can be shipped from the next day on.
            var output = total / problem.Days;
            var shipped = Enumerable.Range(0, problem.Days)
                .Select(day => problem.Customers.Index().Sum(entry => routes.Moved(entry.Index, day)?.Quantity ?? 0));
            findings.Charge(
                "holdingAtSupplier",
                (double)problem.Supplier.HoldingCost * (output + Overnight(shipped.Select(quantity => output - quantity)).Average()));
        }

        return findings.ToCheck();
    }

    private static double[] Overnight(IEnumerable<double> changes)
    {
        var stock = 0.0;
        var levels = changes.Select(change => stock += change).ToArray();
        var lowest = levels.Min();
        return Array.ConvertAll(levels, level => level - lowest);
    }

    private double[] Demand(DeliveryCustomer customer) =>
        [.. Enumerable.Range(0, problem.Days).Select(day => (double)(customer.DailyDemand ?? customer.DemandByDay![day]))];

    private double[] FollowStock(int index, DeliveryCustomer customer)
    {
        var demand = Demand(customer);
        var visits = Enumerable.Range(0, problem.Days).Select(day => routes.Moved(index, day)).ToArray();
        var delivered = Array.ConvertAll(visits, visit => visit?.Quantity ?? 0);
        var overnight = Overnight(delivered.Zip(demand, (brought, used) => brought - used));
        if (demand.Sum() == 0 && Array.Find(visits, visit => visit is not null) is var (_, path))
        {
            findings.Report(path, $"'{customer.Id}' has no demand, and must not be visited.");
        }
        else if (Math.Abs(delivered.Sum() - demand.Sum()) > slack)
        {
            findings.Report("plan.days", $"'{customer.Id}' gets {delivered.Sum():G15} in a cycle, but uses {demand.Sum():G15}.");
        }
        else if (Enumerable.Range(0, problem.Days)
            .FirstOrDefault(day => overnight[day] + demand[day] > (double?)customer.Capacity + slack, -1) is >= 0 and var full)
        {
            findings.Report(
                $"plan.days[{full}]",
                $"'{customer.Id}' holds {overnight[full] + demand[full]:G15} on day {full + 1}, over its capacity of {customer.Capacity}.");
        }

        return overnight;
    }
}
