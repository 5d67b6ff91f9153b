using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.SplitDelivery;

internal static class DeliveryValidator
{
    public static void Validate(SplitDeliveryProblem problem, IssueList issues)
    {
        issues.Between("problem.days", problem.Days, 1, InventoryChecks.MostDays);
        issues.Positive("problem.vehicles.count", problem.Vehicles.Count);
        issues.Positive("problem.vehicles.capacity", problem.Vehicles.Capacity);
        issues.NotNegative("problem.supplier.holdingCost", problem.Supplier.HoldingCost);
        issues.Between("problem.method", problem.Method ?? 1, 1, RoutePools.Methods);

        List<(string, Place)> places = [("problem.supplier", problem.Supplier)];
        foreach (var (path, customer) in problem.Customers.At("problem.customers"))
        {
            places.Add((path, customer));
            issues.NotNegative($"{path}.holdingCost", customer.HoldingCost);
            issues.NotNegative($"{path}.capacity", customer.Capacity);
            InventoryChecks.Demand(path, customer.Id, customer.DailyDemand, customer.DemandByDay, problem.Days, issues);
        }

        var demand = problem.Customers.DistinctBy(customer => customer.Id)
            .ToDictionary(
                customer => customer.Id,
                customer => customer.DemandByDay?.Sum(day => (double)day) ?? (problem.Days * (double)(customer.DailyDemand ?? 0)));
        InventoryChecks.LimitVehicleLoads(demand.Values.Sum(), problem.Vehicles.Capacity, issues);
        foreach (var (index, route) in (problem.Routes ?? []).Index())
        {
            ValidateRoute(route, $"problem.routes[{index}]", demand, issues);
        }

        RouteTerms.Of(problem.Vehicles).Validate(places, issues);
        TravelValidator.Validate(problem.Travel, places, issues);
    }

    private static void ValidateRoute(IReadOnlyList<string> route, string path, Dictionary<string, double> customers, IssueList issues)
    {
        var seen = new HashSet<string>();
        foreach (var (stopPath, id) in route.At(path))
        {
            var isRepeated = issues.Reference(stopPath, id, customers.Keys, "customer") && !seen.Add(id);
            if (isRepeated)
            {
                issues.Add(stopPath, $"'{id}' is on this route twice. Keep one.");
            }
        }
    }
}
