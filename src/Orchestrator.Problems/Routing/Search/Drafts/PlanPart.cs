using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search.Drafts;

/// <summary>Routes to start from, with the customers and the vehicles of each type that are theirs to plan.</summary>
/// <param name="Routes">They may break limits, but serve only customers that admit them, each once, within the fleet, and reload only if their type may.</param>
internal sealed record PlanPart(IReadOnlyList<Route> Routes, int[] Customers, int[] Fleet)
{
    public static PlanPart Whole(Instance instance, IReadOnlyList<Route> routes) =>
        new(routes, [.. Enumerable.Range(0, instance.CustomerCount)], [.. instance.Vehicles.Select(vehicle => vehicle.Count)]);
}
