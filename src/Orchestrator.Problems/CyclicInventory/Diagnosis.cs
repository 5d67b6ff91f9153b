using Orchestrator.Contracts;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.CyclicInventory;

/// <summary>Says why a problem has no plan, and what would help.</summary>
internal static class Diagnosis
{
    private const int MostNamed = 10;

    // A shortage must exceed the rounding error of a long sum to be a proof.
    private const double SumError = 1e-12;

    /// <summary>Each of these alone proves that no plan exists.</summary>
    public static List<Issue> FindObstacles(CyclicInstance instance, DepotDistances distances)
    {
        var fleet = instance.Problem.Vehicles;
        var obstacles = instance.Sites.Where(site => instance.LeastTotal(site) > 0).SelectMany(site => ObstaclesAt(instance, site, distances)).ToList();
        var daily = instance.Sites.Sum(instance.LeastTotal) / instance.Days;
        if (daily > fleet.Count * instance.Capacity * (1 + SumError))
        {
            obstacles.Add(new Issue(
                "problem.vehicles",
                $"There are {daily:G15} a day to move, but the fleet carries {fleet.Count * fleet.Capacity}. "
                    + $"It takes at least {Math.Ceiling(daily / instance.Capacity)} vehicles, or a higher capacity."));
        }

        return obstacles;
    }

    private static IEnumerable<Issue> ObstaclesAt(CyclicInstance instance, int site, DepotDistances distances)
    {
        var (component, problem) = (instance.At(site), instance.Problem);
        var supplier = component.Supplier;
        if (!problem.SplitCollection && instance.LeastTotal(site) > instance.Days * instance.Capacity)
        {
            yield return new Issue(
                $"{component.Path}.dailyQuantity",
                $"'{supplier.Id}' has {supplier.DailyQuantity} a day to move, but only one vehicle a day may call, "
                    + $"and it holds {problem.Vehicles.Capacity}. Raise the capacity, or set splitCollection.");
        }
        else if (component.ClosedDays != 0 && !FitsOpenDays(instance, site))
        {
            yield return new Issue(
                $"{component.Path}.closedDays",
                $"'{supplier.Id}' cannot be served on its open days within the vehicles' capacity and its storage limits. "
                    + "Open it on more days, or raise those.");
        }

        if (distances.CutOff(site, "plant", supplier.Id) is { } cutOff)
        {
            yield return new Issue(component.Path, cutOff);
        }
    }

    /// <summary>On a cycle with clearing, visiting on every open day keeps each pickup and each stock as small as can be.</summary>
    private static bool FitsOpenDays(CyclicInstance instance, int site)
    {
        var open = VisitPattern.Every(instance.Days) & ~instance.At(site).ClosedDays;
        return open != 0 && (!instance.VisitsSettleQuantities || VisitPattern.LongestGap(open, instance.Days) <= instance.MostGap[site]);
    }

    /// <summary>Names the rules that can stand in the way, where a phase ends with no plan and no single obstacle.</summary>
    public static List<Issue> ExplainNoPlan(CyclicInstance instance, bool proved)
    {
        var fleet = instance.Problem.Vehicles;
        var verdict = proved ? "No plan exists" : "No plan was found in the time given";
        var issues = new List<Issue>();
        if (instance.MostMoved > instance.Capacity)
        {
            var largest = Names(instance, instance.Sites.OrderByDescending(place => instance.Daily[place]).Take(instance.Vehicles + 1));
            issues.Add(new Issue(
                "problem.vehicles",
                $"{verdict} that fits every pickup on {fleet.Count} vehicles of capacity {fleet.Capacity}. The largest suppliers are {largest}. "
                    + "Add a vehicle, or raise the capacity."));
        }

        if (fleet.MaxDuration is { } longest)
        {
            issues.Add(new Issue("problem.vehicles.maxDuration", $"{verdict} with routes of at most {longest}. Raise that, or add a vehicle."));
        }

        var restricted = instance.Sites
            .Where(site =>
                instance.At(site) is { ClosedDays: not 0 } or { Source.Limit: < double.PositiveInfinity } or { Sink.Limit: < double.PositiveInfinity })
            .ToList();
        if (restricted.Count > 0)
        {
            issues.Add(new Issue(
                "problem.suppliers",
                $"{verdict} within the closed days and storage limits of {Names(instance, restricted)}. Relax those, or add a vehicle."));
        }

        if (instance.Network.HasMissingRoads)
        {
            int Roads(int place) =>
                Enumerable.Range(0, instance.Size).Sum(other =>
                    (double.IsFinite(instance.Network.Leg(place, other)) ? 1 : 0) + (double.IsFinite(instance.Network.Leg(other, place)) ? 1 : 0));
            var remote = Names(instance, instance.Sites.Where(place => Roads(place) < 2 * instance.Size).OrderBy(Roads));
            issues.Add(new Issue(
                "problem.travel",
                $"{verdict} on the roads given, with at most {fleet.Count} routes a day. The fewest roads are at {remote}. "
                    + "Add roads or vehicles, or raise the capacity."));
        }

        return issues.Count > 0
            ? issues
            : [proved ? new Issue("problem", $"{verdict}.") : new Issue("options.timeLimitSeconds", $"{verdict}. Raise the time limit.")];
    }

    private static string Names(CyclicInstance instance, IEnumerable<int> places) =>
        string.Join(", ", places.Take(MostNamed).Select(place => $"'{instance.Ids[place]}'"));
}
