using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;

namespace Orchestrator.Problems.CyclicInventory;

/// <summary>Checks one plan by driving its routes and following the stock day by day.</summary>
internal sealed class CyclicChecker
{
    // Room for quantities that were worked out in binary floating point, such as 0.30000000000000004.
    private const double Rounding = 1e-12;

    private readonly CyclicInventoryProblem problem;
    private readonly RouteChecker routes;
    private readonly double freeSlack;
    private readonly Findings findings = new("driving", "holdingAtSuppliers", "holdingAtPlant");

    public CyclicChecker(CyclicInventoryProblem problem)
    {
        this.problem = problem;
        var capacity = (double)problem.Vehicles.Capacity;
        var total = problem.Suppliers.Sum(supplier =>
            (double)((problem.Days * supplier.DailyQuantity) + (supplier.OpeningStock ?? 0) + (supplier.PlantOpeningStock ?? 0)));
        freeSlack = problem is { Cyclic: true, Clearing: true, SplitCollection: false } ? 0 : InventoryChecks.FreeQuantitySlack * Math.Min(capacity, total);
        routes = new RouteChecker(
            new RouteRules(
                problem.Travel,
                [problem.Plant, .. problem.Suppliers],
                "supplier",
                problem.Days,
                problem.Vehicles.Count,
                problem.Vehicles.Capacity,
                MostLoad: capacity + Slack(capacity),
                problem.SplitCollection)
            {
                Terms = RouteTerms.Of(problem.Vehicles),
            },
            findings);
    }

    private bool Inbound => problem.Direction == GoodsDirection.Inbound;

    public PlanCheck Check(CyclicInventoryPlan plan)
    {
        var hasDays = routes.Drive(plan.Days);
        foreach (var (index, supplier) in hasDays ? problem.Suppliers.Index() : [])
        {
            var visits = Enumerable.Range(0, problem.Days).Select(day => routes.Moved(index, day)).ToArray();
            var canFollow = CheckVisits(supplier, visits);
            if (canFollow)
            {
                Hold(supplier, FollowSource(supplier, visits));
            }
        }

        findings.Charge("driving", routes.Distance);
        return findings.ToCheck();
    }

    private double Slack(double quantity) => freeSlack + (Rounding * quantity);

    /// <returns>Whether the stock can be followed through these visits.</returns>
    private bool CheckVisits(Supplier supplier, (double Quantity, string Path)?[] visits)
    {
        foreach (var day in (supplier.ClosedDays ?? []).Distinct().Where(day => visits[day - 1] is not null))
        {
            findings.Report(visits[day - 1]!.Value.Path, $"'{supplier.Id}' is closed on day {day}.");
        }

        var first = Array.Find(visits, visit => visit is not null);
        if (first is not null && supplier.DailyQuantity == 0)
        {
            findings.Report(first.Value.Path, $"'{supplier.Id}' has nothing to collect, and must not be visited.");
            return false;
        }

        if (first is null && supplier.DailyQuantity > 0 && problem.Cyclic)
        {
            findings.Report("plan.days", $"'{supplier.Id}' is never visited.");
            return false;
        }

        return true;
    }

    /// <summary>The stock at the end of each day where the goods are made: at the supplier or, outbound, at the plant.</summary>
    private double[] FollowSource(Supplier supplier, (double Quantity, string Path)?[] visits)
    {
        var daily = (double)supplier.DailyQuantity;
        var holder = Inbound ? $"'{supplier.Id}'" : $"For '{supplier.Id}', the plant";
        var opening = !problem.Cyclic ? (double)((Inbound ? supplier.OpeningStock : supplier.PlantOpeningStock) ?? 0)
            : problem.Clearing ? daily * (problem.Days - 1 - Array.FindLastIndex(visits, visit => visit is not null))
            : 0;
        var (stock, overnight) = (opening, new double[problem.Days]);
        for (var day = 0; day < problem.Days; day++)
        {
            stock += daily;
            if (visits[day] is var (quantity, path))
            {
                if (problem.Clearing ? Math.Abs(quantity - stock) > Slack(stock) : !problem.Cyclic && quantity > stock + Slack(stock))
                {
                    findings.Report(
                        $"{path}.quantity",
                        $"{holder} holds {stock:G15} on day {day + 1}, "
                            + $"and {(problem.Clearing ? "a visit must take exactly that" : "no more can be taken")}, not {quantity:G15}.");
                    quantity = stock;
                }

                stock = problem.Clearing ? 0 : stock - quantity;
            }

            overnight[day] = stock;
        }

        if (problem.Cyclic && Math.Abs(stock - opening) > Slack(problem.Days * daily))
        {
            findings.Report(
                "plan.days",
                $"The visits to '{supplier.Id}' move {visits.Sum(visit => visit?.Quantity ?? 0):G15}, but a cycle makes {problem.Days * daily:G15}.");
        }

        // A cycle opens with the least stock that avoids a shortage.
        var lowest = problem.Cyclic ? overnight.Min() : 0;
        return Array.ConvertAll(overnight, held => Math.Max(0, held - lowest));
    }

    private void Hold(Supplier supplier, double[] atSource)
    {
        // Both ends together always hold the same amount. On a cycle, the least that keeps the user supplied is the maker's peak.
        var total = problem.Cyclic ? atSource.Max() : (double)((supplier.OpeningStock ?? 0) + (supplier.PlantOpeningStock ?? 0));
        if (Array.FindIndex(atSource, held => held > total + Slack(total)) is >= 0 and var shortDay)
        {
            findings.Report(
                $"plan.days[{shortDay}]",
                Inbound ? $"The plant runs out of the goods of '{supplier.Id}' on day {shortDay + 1}." : $"'{supplier.Id}' runs out on day {shortDay + 1}.");
        }

        var atSink = Array.ConvertAll(atSource, held => Math.Max(0, total - held));
        var (here, atPlant) = Inbound ? (atSource, atSink) : (atSink, atSource);
        KeepLimit($"'{supplier.Id}'", here, supplier.StorageLimit, total);
        KeepLimit($"For '{supplier.Id}', the plant", atPlant, supplier.PlantStorageLimit, total);
        findings.Charge("holdingAtSuppliers", (double)supplier.HoldingCost * here.Sum());
        findings.Charge("holdingAtPlant", (double)(supplier.PlantHoldingCost ?? supplier.HoldingCost) * atPlant.Sum());
    }

    private void KeepLimit(string holder, double[] overnight, decimal? limit, double total)
    {
        if (Array.FindIndex(overnight, held => held > (double?)limit + Slack(total)) is >= 0 and var day)
        {
            findings.Report($"plan.days[{day}]", $"{holder} holds {overnight[day]:G15} at the end of day {day + 1}, over its storage limit of {limit}.");
        }
    }
}
