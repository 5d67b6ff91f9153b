using Orchestrator.Contracts;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.InventoryRouting;

/// <summary>Says why a problem has no plan, and what would help.</summary>
internal static class StockDiagnosis
{
    private const int MostNamed = 10;

    /// <summary>Each of these alone proves that no plan exists.</summary>
    public static List<Issue> FindObstacles(StockInstance instance, DepotDistances distances)
    {
        var (problem, obstacles) = (instance.Problem, new List<Issue>());
        foreach (var (index, customer) in problem.Customers.Index())
        {
            var path = $"problem.customers[{index}]";
            if (RunsShort(problem, customer, path) is { } shortage)
            {
                obstacles.Add(shortage);
            }

            if (instance.LeastTotal(index + 1) > 0 && distances.CutOff(index + 1, "supplier", customer.Id) is { } cutOff)
            {
                obstacles.Add(new Issue(path, cutOff));
            }
        }

        obstacles.AddRange(FindTotals(problem).DistinctBy(issue => issue.Path));
        return obstacles;
    }

    /// <summary>Names the rules that can stand in the way, where a phase ends with no plan and no single obstacle.</summary>
    public static List<Issue> ExplainNoPlan(StockInstance instance, bool proved)
    {
        var (problem, verdict) = (instance.Problem, proved ? "No plan exists" : "No plan was found in the time given");
        var urgent = instance.Sites
            .Where(site => instance.LeastTotal(site) > 0)
            .OrderBy(site => Enumerable.Range(0, instance.Days).First(day => instance.Rules.Tanks[site].Need(0, day) > 0))
            .ThenByDescending(instance.LeastTotal)
            .Take(MostNamed)
            .Select(site => $"'{problem.Customers[site - 1].Id}'");
        (bool Applies, string Remedy)[] remedies =
        [
            (!proved, "raise the time limit"),
            (problem.Vehicles.Count is not null, "add a vehicle"),
            (!problem.SplitDeliveries, "set splitDeliveries"),
            (problem.FillUp, "turn fillUp off"),
            (instance.Network.HasMissingRoads, "add roads"),
            (problem.Vehicles.MaxDuration is not null, "raise maxDuration"),
            (true, "give customers a shortageCost"),
        ];
        return
        [
            new Issue(
                "problem.customers",
                $"{verdict} that keeps every customer in stock. The first to need a delivery are {string.Join(", ", urgent)}. "
                    + $"It may help to {string.Join(", or ", remedies.Where(remedy => remedy.Applies).Select(remedy => remedy.Remedy))}."),
        ];
    }

    /// <summary>The level that a day must not end under, if there is one.</summary>
    private static decimal? Floor(InventoryRoutingProblem problem, StockCustomer customer, int day) => customer.ShortageCost is not null
        ? null
        : Math.Max(customer.MinStock, day == problem.Days - 1 && customer.ClosingShortfallCost is null ? customer.ClosingStock ?? 0 : 0);

    /// <summary>Follows a customer that gets all that it can take on every day.</summary>
    private static Issue? RunsShort(InventoryRoutingProblem problem, StockCustomer customer, string path)
    {
        var brought = (problem.SplitDeliveries ? problem.Vehicles.Count : 1) * problem.Vehicles.Capacity;
        decimal? level = customer.OpeningStock;
        for (var day = 0; day < problem.Days; day++)
        {
            var (used, floor) = (customer.DemandOn(day), Floor(problem, customer, day));
            level = new[] { level + brought, customer.Capacity }.Min() - used;
            if (customer.Capacity - used < floor)
            {
                return new Issue(
                    $"{path}.capacity",
                    $"'{customer.Id}' uses {used} on day {day + 1} and must then still have {floor}, but can hold {customer.Capacity}. "
                        + "Raise its capacity, or give it a shortageCost.");
            }

            if (level < floor)
            {
                return new Issue(
                    path,
                    $"'{customer.Id}' falls under {floor} on day {day + 1}, even with the {brought} a day that can reach it. "
                        + $"{(problem.SplitDeliveries ? "Add a vehicle" : "Set splitDeliveries")}, or give it a shortageCost.");
            }
        }

        return null;
    }

    /// <summary>Compares what all customers need by each day with what the supplier has had, and with what the fleet can have carried.</summary>
    private static IEnumerable<Issue> FindTotals(InventoryRoutingProblem problem)
    {
        var (supplied, fleet) = (StockLimits.Supplied(problem), problem.Vehicles);
        decimal[] idle = [.. problem.Customers.Select(customer => customer.OpeningStock)];
        for (var day = 0; day < problem.Days; day++)
        {
            var need = 0m;
            foreach (var (index, customer) in problem.Customers.Index())
            {
                idle[index] -= customer.DemandOn(day);
                need += Math.Max(0, (Floor(problem, customer, day) - idle[index]) ?? 0);
            }

            if (need > supplied?[day])
            {
                yield return new Issue(
                    "problem.supplier",
                    $"By day {day + 1} the customers need {need}, but the supplier has had only {supplied![day]}. "
                        + "Raise its stock or production, or give customers a shortageCost.");
            }

            if (need > (day + 1m) * fleet.Count * fleet.Capacity)
            {
                yield return new Issue(
                    "problem.vehicles",
                    $"By day {day + 1} the customers need {need}, but the fleet carries {fleet.Count * fleet.Capacity} a day. "
                        + $"It takes at least {Math.Ceiling(need / (day + 1) / fleet.Capacity)} vehicles, or a higher capacity.");
            }
        }
    }
}
