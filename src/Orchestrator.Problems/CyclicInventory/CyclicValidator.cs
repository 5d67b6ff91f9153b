using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.CyclicInventory;

internal static class CyclicValidator
{
    public static void Validate(CyclicInventoryProblem problem, IssueList issues)
    {
        issues.Between("problem.days", problem.Days, 1, InventoryChecks.MostDays);
        issues.Positive("problem.vehicles.count", problem.Vehicles.Count);
        issues.Positive("problem.vehicles.capacity", problem.Vehicles.Capacity);

        List<(string, Place)> places = [("problem.plant", problem.Plant)];
        foreach (var (path, supplier) in problem.Suppliers.At("problem.suppliers"))
        {
            places.Add((path, supplier));
            issues.NotNegative($"{path}.dailyQuantity", supplier.DailyQuantity);
            issues.NotNegative($"{path}.holdingCost", supplier.HoldingCost);
            issues.NotNegative($"{path}.plantHoldingCost", supplier.PlantHoldingCost);
            ValidateStock(problem, ($"{path}.openingStock", supplier.OpeningStock), ($"{path}.storageLimit", supplier.StorageLimit), issues);
            ValidateStock(
                problem,
                ($"{path}.plantOpeningStock", supplier.PlantOpeningStock),
                ($"{path}.plantStorageLimit", supplier.PlantStorageLimit),
                issues);
            foreach (var (position, day) in (supplier.ClosedDays ?? []).Index())
            {
                issues.Between($"{path}.closedDays[{position}]", day, 1, problem.Days > 0 ? problem.Days : InventoryChecks.MostDays);
            }
        }

        if (problem.SplitCollection)
        {
            var total = problem.Suppliers.Sum(supplier =>
                (problem.Days * (double)supplier.DailyQuantity) + (double)(supplier.OpeningStock ?? 0) + (double)(supplier.PlantOpeningStock ?? 0));
            InventoryChecks.LimitVehicleLoads(total, problem.Vehicles.Capacity, issues);
        }

        RouteTerms.Of(problem.Vehicles).Validate(places, issues);
        TravelValidator.Validate(problem.Travel, places, issues);
    }

    private static void ValidateStock(
        CyclicInventoryProblem problem, (string Path, decimal? Value) opening, (string Path, decimal? Value) limit, IssueList issues)
    {
        issues.NotNegative(opening.Path, opening.Value);
        issues.NotNegative(limit.Path, limit.Value);
        if (opening.Value is not null && problem.Cyclic)
        {
            issues.Add(opening.Path, "On a cycle the plan chooses the opening stock. Remove it, or set cyclic to false.");
        }
        else if (opening.Value > limit.Value)
        {
            issues.Add(opening.Path, $"The opening stock of {opening.Value} is over the storage limit of {limit.Value}. Lower it, or raise the limit.");
        }
    }
}
