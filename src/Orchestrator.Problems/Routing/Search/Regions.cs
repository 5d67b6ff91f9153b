using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Drafts;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>Cuts a large plan into parts of neighbouring routes, which threads can improve without meeting.</summary>
internal static class Regions
{
    public static List<PlanPart> Split(Instance instance, PlanPart whole, int count, Dice dice)
    {
        if (count == 1 || whole.Routes.Count < 2 * count)
        {
            return [whole];
        }

        // A line is drawn across the map by how much nearer each customer is to one pole than to another.
        var roads = RoadMap.Of(instance);
        var (west, east) = (dice.Pick(whole.Customers), dice.Pick(whole.Customers));
        double Side(int node) => roads.Distance(west, node) - roads.Distance(east, node);
        var routes = whole.Routes.OrderBy(route => route.Stops[1..^1].Average(Side)).ToList();
        var cut = routes.Count * (count / 2) / count;
        var line = Side(routes[cut].Stops[1]);
        var unserved = whole.Customers.Except(routes.SelectMany(route => route.Stops)).ToLookup(customer => Side(customer) < line);

        var idle = instance.Vehicles.Select(vehicle => whole.Fleet[vehicle.Index] - routes.Count(route => route.Vehicle == vehicle.Index)).ToArray();
        var idleWest = Array.ConvertAll(idle, vehicles => (vehicles + dice.Below(2)) / 2);
        return
        [
            .. Split(instance, Part(instance, routes[..cut], unserved[true], idleWest), count / 2, dice),
            .. Split(instance, Part(instance, routes[cut..], unserved[false], [.. idle.Zip(idleWest, (all, taken) => all - taken)]), count - (count / 2), dice),
        ];
    }

    private static PlanPart Part(Instance instance, List<Route> routes, IEnumerable<int> unserved, int[] idle) => new(
        routes,
        [.. routes.SelectMany(route => route.Stops).Where(node => !instance.IsDepot(node)), .. unserved],
        [.. idle.Select((vehicles, type) => vehicles + routes.Count(route => route.Vehicle == type))]);
}
