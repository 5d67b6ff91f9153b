using Orchestrator.Contracts;
using Orchestrator.Optimization.Input;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Problems.CyclicInventory;

internal static class CyclicValidator
{
    public const int MostDays = 28;

    public static void Validate(CyclicInventoryProblem problem, IssueList issues)
    {
        issues.Between("problem.days", problem.Days, 1, MostDays);
        issues.Positive("problem.vehicles.count", problem.Vehicles.Count);
        issues.Positive("problem.vehicles.capacity", problem.Vehicles.Capacity);

        List<(string, Place)> places = [("problem.plant", problem.Plant)];
        foreach (var (index, supplier) in problem.Suppliers.Index())
        {
            var path = $"problem.suppliers[{index}]";
            places.Add((path, supplier));
            issues.NotNegative($"{path}.dailyQuantity", supplier.DailyQuantity);
            issues.NotNegative($"{path}.holdingCost", supplier.HoldingCost);
            issues.NotNegative($"{path}.plantHoldingCost", supplier.PlantHoldingCost);
        }

        TravelValidator.ValidatePlaces(places, issues);
        TravelValidator.Validate(problem.Travel, "problem.travel", places, issues);
    }
}
