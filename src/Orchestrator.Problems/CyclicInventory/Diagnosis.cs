using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory;

/// <summary>Says why a problem has no plan, and what would help.</summary>
internal static class Diagnosis
{
    private const int MostNamed = 10;

    /// <summary>Each of these alone proves that no plan exists.</summary>
    public static List<Issue> FindObstacles(CyclicInstance instance, PlantDistances distances)
    {
        var fleet = instance.Problem.Vehicles;
        var obstacles = new List<Issue>();
        foreach (var place in instance.Suppliers)
        {
            var supplier = instance.SupplierAt(place);
            if (instance.MostGap[place] == 0)
            {
                obstacles.Add(new Issue(
                    $"{instance.PathOf(place)}.dailyQuantity",
                    $"'{supplier.Id}' makes {supplier.DailyQuantity} a day, but one vehicle must clear it and holds {fleet.Capacity}. Raise the capacity, or state it as several suppliers."));
            }

            if (double.IsInfinity(distances.Out[place] + distances.Back[place]))
            {
                var way = double.IsInfinity(distances.Out[place]) ? $"from the plant to '{supplier.Id}'" : $"from '{supplier.Id}' back to the plant";
                obstacles.Add(new Issue(instance.PathOf(place), $"No roads lead {way}, not even through other suppliers that are visited. Add a road to travel."));
            }
        }

        var total = instance.Daily.Sum();
        if (total > fleet.Count * instance.Capacity * (1 + 1e-12))
        {
            obstacles.Add(new Issue(
                "problem.vehicles",
                $"The suppliers make {total:G15} a day, but the fleet carries {fleet.Count * fleet.Capacity}. It takes at least {Math.Ceiling(total / instance.Capacity)} vehicles, or a higher capacity."));
        }

        return obstacles;
    }

    /// <summary>Names the rules that can stand in the way, where a phase ends with no plan and no single obstacle.</summary>
    /// <param name="final">No later phase will look for a plan.</param>
    public static void ExplainAnyLackOfPlan(CyclicInstance instance, Scoreboard scoreboard, bool final)
    {
        var standing = scoreboard.Snapshot();
        if (standing.Cost is null && (final || standing.Proved is not null))
        {
            scoreboard.Explain(ExplainNoPlan(instance, standing.Proved is not null));
        }
    }

    private static List<Issue> ExplainNoPlan(CyclicInstance instance, bool proved)
    {
        var fleet = instance.Problem.Vehicles;
        var verdict = proved ? "No plan exists" : "No plan was found in the time given";
        var issues = new List<Issue>();
        if (instance.Vehicles < instance.Size - 1 && instance.Daily.Sum() > instance.Capacity)
        {
            var largest = Names(instance, instance.Suppliers.OrderByDescending(place => instance.Daily[place]).Take(instance.Vehicles + 1));
            issues.Add(new Issue(
                "problem.vehicles",
                $"{verdict} that fits every pickup whole on {fleet.Count} vehicles of capacity {fleet.Capacity}. The largest suppliers are {largest}. Add a vehicle, or raise the capacity."));
        }

        if (instance.HasMissingRoads)
        {
            int Roads(int place) => Enumerable.Range(0, instance.Size).Sum(other => (double.IsFinite(instance.Leg(place, other)) ? 1 : 0) + (double.IsFinite(instance.Leg(other, place)) ? 1 : 0));
            var remote = Names(instance, instance.Suppliers.Where(place => Roads(place) < 2 * instance.Size).OrderBy(Roads));
            issues.Add(new Issue(
                "problem.travel",
                $"{verdict} on the roads given, with at most {fleet.Count} routes and one visit to a supplier a day. The fewest roads are at {remote}. Add roads or vehicles, or raise the capacity."));
        }

        return issues.Count > 0 ? issues : [new Issue("options.timeLimitSeconds", $"{verdict}. Raise the time limit.")];
    }

    private static string Names(CyclicInstance instance, IEnumerable<int> places) =>
        string.Join(", ", places.Take(MostNamed).Select(place => $"'{instance.SupplierAt(place).Id}'"));
}
