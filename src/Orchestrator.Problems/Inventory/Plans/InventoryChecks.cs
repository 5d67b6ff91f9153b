using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Inventory.Plans;

/// <summary>Limits that the inventory kinds share.</summary>
internal static class InventoryChecks
{
    public const int MostDays = 28;

    /// <summary>Quantities that an LP chose are right to this share of a vehicle load, or of the cycle's total if that is less.</summary>
    public const double FreeQuantitySlack = 1e-8;

    private const int MostVehicleLoads = 20_000;

    /// <param name="path">Of the customer.</param>
    public static void Demand(string path, string id, decimal? daily, IReadOnlyList<decimal>? byDay, int days, IssueList issues)
    {
        if (daily is null == byDay is null)
        {
            issues.Add($"{path}.dailyDemand", $"'{id}' needs either dailyDemand or demandByDay. Give one of them.");
        }

        issues.NotNegative($"{path}.dailyDemand", daily);
        ByDay(path, "demandByDay", byDay, days, issues);
    }

    /// <summary>A list that is given needs a quantity for each day.</summary>
    public static void ByDay(string path, string field, IReadOnlyList<decimal>? quantities, int days, IssueList issues)
    {
        if (quantities is { Count: var count } && count != days)
        {
            issues.Add($"{path}.{field}", $"{field} has {count} entries. Give it {days}, one for each day.");
        }

        foreach (var (entryPath, quantity) in quantities.At($"{path}.{field}"))
        {
            issues.NotNegative(entryPath, quantity);
        }
    }

    /// <summary>With split visits, nothing else bounds the length of a plan.</summary>
    public static void LimitVehicleLoads(double total, decimal capacity, IssueList issues)
    {
        if (capacity > 0 && total / (double)capacity is > MostVehicleLoads and var loads)
        {
            issues.Add(
                "problem.vehicles.capacity",
                $"The days take {loads:F0} vehicle loads, and the limit is {MostVehicleLoads}. Check the units, or plan full loads apart.");
        }
    }
}
