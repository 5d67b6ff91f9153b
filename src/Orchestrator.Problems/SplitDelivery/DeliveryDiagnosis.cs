using Orchestrator.Contracts;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.SplitDelivery;

/// <summary>Says why a problem has no plan, and what would help.</summary>
internal static class DeliveryDiagnosis
{
    // A shortage must exceed the rounding error of a long sum to be a proof.
    private const double SumError = 1e-12;

    /// <summary>Each of these alone proves that no plan exists.</summary>
    public static List<Issue> FindObstacles(DeliveryInstance instance, DepotDistances distances)
    {
        var obstacles = new List<Issue>();
        foreach (var site in instance.Sites)
        {
            var (customer, path, demand, _, limit) = instance.At(site);
            if (demand.Max() > limit)
            {
                obstacles.Add(
                    new Issue($"{path}.capacity", $"'{customer.Id}' uses up to {demand.Max():G15} on a day, but can hold {limit:G15}. Raise its capacity."));
            }

            if (distances.CutOff(site, "supplier", customer.Id) is { } cutOff)
            {
                obstacles.Add(new Issue(path, cutOff));
            }
        }

        if (instance.Problem.Vehicles is { Count: { } count, Capacity: var capacity } && instance.Output > count * (double)capacity * (1 + SumError))
        {
            obstacles.Add(new Issue(
                "problem.vehicles",
                $"The customers use {instance.Output:G15} a day, but the fleet carries {count * capacity}. "
                    + $"It takes at least {Math.Ceiling(instance.Output / instance.Capacity)} vehicles, or a higher capacity."));
        }

        return obstacles;
    }

    /// <summary>With an unlimited fleet, only roads and the longest duration can be at fault.</summary>
    public static Issue ExplainNoPlan(DeliveryInstance instance, bool proved) => (proved, instance.Problem.Vehicles.Count) switch
    {
        (false, _) => new Issue("options.timeLimitSeconds", "No plan was found in the time given. Raise the time limit."),
        _ when instance.Problem.Vehicles.MaxDuration is { } longest => new Issue(
            "problem.vehicles",
            $"With routes of at most {longest}, the fleet and the roads given, no plan exists. Raise maxDuration, or add a vehicle or roads."),
        (_, { } count) => new Issue(
            "problem.vehicles",
            $"With {count} routes a day, the customers' capacities and the roads given, no plan exists. Add a vehicle, capacity or roads."),
        _ => new Issue("problem.travel", "Some customer can only be reached by passing another twice, which a route may not. Add roads."),
    };
}
