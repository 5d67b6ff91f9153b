using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Problems.CyclicInventory;

/// <summary>Checks one plan by driving its routes and following the stock day by day.</summary>
internal sealed class CyclicChecker(CyclicInventoryProblem problem)
{
    private const int Plant = 0;

    // Room for quantities that were worked out in binary floating point, such as 0.30000000000000004.
    private const double Slack = 1e-12;

    private readonly RoadNetwork roads = new(problem.Travel, [problem.Plant, .. problem.Suppliers]);
    private readonly Dictionary<string, int> supplierAt = problem.Suppliers.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
    private readonly (double Quantity, string Path)?[,] pickups = new (double, string)?[problem.Suppliers.Count, problem.Days];
    private readonly List<Issue> violations = [];
    private double driving;
    private double heldAtSuppliers;
    private double heldAtPlant;

    public PlanCheck Check(CyclicInventoryPlan plan)
    {
        if (plan.Days.Select(day => day.Day).SequenceEqual(Enumerable.Range(1, problem.Days)))
        {
            foreach (var day in plan.Days)
            {
                CheckDay(day, $"plan.days[{day.Day - 1}].routes");
            }

            foreach (var (index, supplier) in problem.Suppliers.Index())
            {
                FollowStock(index, supplier);
            }
        }
        else
        {
            violations.Add(new Issue("plan.days", $"The plan must list days 1 to {problem.Days}, each once and in order."));
        }

        return new PlanCheck(new Dictionary<string, double> { ["driving"] = driving, ["holdingAtSuppliers"] = heldAtSuppliers, ["holdingAtPlant"] = heldAtPlant }, violations);
    }

    private void CheckDay(CycleDay day, string path)
    {
        if (day.Routes.Count > problem.Vehicles.Count)
        {
            violations.Add(new Issue(path, $"Day {day.Day} has {day.Routes.Count} routes, but there are {problem.Vehicles.Count} vehicles."));
        }

        foreach (var (index, route) in day.Routes.Index())
        {
            CheckRoute(route, day.Day, $"{path}[{index}]");
        }
    }

    private void CheckRoute(InventoryRoute route, int day, string path)
    {
        var here = Plant;
        foreach (var (position, stop) in route.Stops.Index())
        {
            var stopPath = $"{path}.stops[{position}]";
            if (!supplierAt.TryGetValue(stop.Id, out var supplier))
            {
                violations.Add(new Issue($"{stopPath}.id", $"'{stop.Id}' is not a supplier."));
                continue;
            }

            if (pickups[supplier, day - 1] is not null)
            {
                violations.Add(new Issue(stopPath, $"'{stop.Id}' is visited twice on day {day}."));
            }

            pickups[supplier, day - 1] = ((double)stop.Quantity, stopPath);
            Drive(here, supplier + 1, stopPath);
            here = supplier + 1;
        }

        Drive(here, Plant, path);
        var load = route.Stops.Sum(stop => (double)stop.Quantity);
        if (load > (double)problem.Vehicles.Capacity * (1 + Slack))
        {
            violations.Add(new Issue(path, $"A route of day {day} carries {load:G15}, over the capacity of {problem.Vehicles.Capacity}."));
        }
    }

    private void Drive(int from, int to, string path)
    {
        var distance = from == to ? 0 : roads.Distance(from, to);
        if (double.IsFinite(distance))
        {
            driving += distance;
        }
        else
        {
            violations.Add(new Issue(path, $"There is no road from '{IdOf(from)}' to '{IdOf(to)}'."));
        }
    }

    private string IdOf(int place) => place == Plant ? problem.Plant.Id : problem.Suppliers[place - 1].Id;

    private void FollowStock(int index, Supplier supplier)
    {
        var lastVisit = Enumerable.Range(0, problem.Days).LastOrDefault(day => pickups[index, day] is not null, -1);
        if (lastVisit < 0 != (supplier.DailyQuantity == 0))
        {
            violations.Add(lastVisit < 0
                ? new Issue("plan.days", $"'{supplier.Id}' is never visited.")
                : new Issue(pickups[index, lastVisit]!.Value.Path, $"'{supplier.Id}' has nothing to collect, and must not be visited."));
        }

        if (lastVisit < 0 || supplier.DailyQuantity == 0)
        {
            return;
        }

        var daily = (double)supplier.DailyQuantity;
        var daysOfStock = problem.Days - 1 - lastVisit;
        var overnight = new int[problem.Days];
        for (var day = 0; day < problem.Days; day++)
        {
            daysOfStock++;
            if (pickups[index, day] is var (quantity, path))
            {
                var stock = daysOfStock * daily;
                if (Math.Abs(quantity - stock) > stock * Slack)
                {
                    violations.Add(new Issue($"{path}.quantity", $"'{supplier.Id}' holds {stock:G15} on day {day + 1}, and a visit must take exactly that, not {quantity:G15}."));
                }

                daysOfStock = 0;
            }

            overnight[day] = daysOfStock;
        }

        // Supplier and plant together always hold the same amount, and the least that keeps the plant supplied is the supplier's peak.
        var peak = overnight.Max();
        heldAtSuppliers += (double)supplier.HoldingCost * daily * overnight.Sum();
        heldAtPlant += (double)(supplier.PlantHoldingCost ?? supplier.HoldingCost) * daily * overnight.Sum(held => peak - held);
    }
}
