using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.InventoryRouting;

internal static class StockValidator
{
    public static void Validate(InventoryRoutingProblem problem, IssueList issues)
    {
        issues.Between("problem.days", problem.Days, 1, InventoryChecks.MostDays);
        issues.Positive("problem.vehicles.count", problem.Vehicles.Count);
        issues.Positive("problem.vehicles.capacity", problem.Vehicles.Capacity);
        ValidateSupplier(problem.Supplier, problem.Days, issues);
        List<(string, Place)> places = [("problem.supplier", problem.Supplier)];
        foreach (var (path, customer) in problem.Customers.At("problem.customers"))
        {
            places.Add((path, customer));
            InventoryChecks.Demand(path, customer.Id, customer.DailyDemand, customer.DemandByDay, problem.Days, issues);
            ValidateLevels(customer, path, problem.FillUp, issues);
            ValidateCosts(customer, path, issues);
        }

        RouteTerms.Of(problem.Vehicles).Validate(places, issues);
        TravelValidator.Validate(problem.Travel, places, issues);
        if (problem.SplitDeliveries && issues.IsEmpty)
        {
            InventoryChecks.LimitVehicleLoads(StockLimits.Of(problem).Rules.Production.Sum(), problem.Vehicles.Capacity, issues);
        }
    }

    private static void ValidateSupplier(StockSupplier supplier, int days, IssueList issues)
    {
        const string Path = "problem.supplier";
        issues.NotNegative($"{Path}.openingStock", supplier.OpeningStock);
        issues.NotNegative($"{Path}.holdingCost", supplier.HoldingCost);
        issues.NotNegative($"{Path}.dailyProduction", supplier.DailyProduction);
        InventoryChecks.ByDay(Path, "productionByDay", supplier.ProductionByDay, days, issues);
        if (supplier is { DailyProduction: not null, ProductionByDay: not null })
        {
            issues.Add($"{Path}.dailyProduction", "The supplier has both dailyProduction and productionByDay. Keep one of them.");
        }

        if (supplier.IsUnlimited() && supplier.HoldingCost > 0)
        {
            issues.Add($"{Path}.holdingCost", "An unlimited supplier has no stock to pay for. Give it an openingStock or production, or remove holdingCost.");
        }
    }

    private static void ValidateLevels(StockCustomer customer, string path, bool fillUp, IssueList issues)
    {
        issues.NotNegative($"{path}.capacity", customer.Capacity);
        (string Name, decimal? Level)[] levels =
            [("openingStock", customer.OpeningStock), ("minStock", customer.MinStock), ("closingStock", customer.ClosingStock)];
        foreach (var (name, level) in levels)
        {
            issues.NotNegative($"{path}.{name}", level);
            if (level > customer.Capacity && customer.Capacity >= 0)
            {
                issues.Add($"{path}.{name}", $"{name} is {level}, but '{customer.Id}' can hold {customer.Capacity}. Lower it, or raise the capacity.");
            }
        }

        if (fillUp && customer.Capacity is null)
        {
            issues.Add($"{path}.capacity", $"With fillUp, '{customer.Id}' needs a capacity to be filled to. Give it one.");
        }
    }

    private static void ValidateCosts(StockCustomer customer, string path, IssueList issues)
    {
        issues.NotNegative($"{path}.holdingCost", customer.HoldingCost);
        issues.NotNegative($"{path}.shortageCost", customer.ShortageCost);
        issues.NotNegative($"{path}.closingShortfallCost", customer.ClosingShortfallCost);
        if (customer is { ClosingShortfallCost: not null, ClosingStock: null })
        {
            issues.Add($"{path}.closingShortfallCost", $"'{customer.Id}' has no closingStock to fall short of. Give it one, or remove this cost.");
        }
        else if (customer.ClosingShortfallCost > customer.ShortageCost && customer.ShortageCost >= 0)
        {
            issues.Add(
                $"{path}.closingShortfallCost",
                $"Closing low would cost '{customer.Id}' more than running short, which costs {customer.ShortageCost}. Make it that or less.");
        }
    }
}
