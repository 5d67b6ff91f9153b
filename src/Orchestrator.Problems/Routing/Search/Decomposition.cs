using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>Cuts a large plan into parts of neighbouring routes, which threads can improve without meeting.</summary>
internal static class Decomposition
{
    public static List<Subproblem> Split(Instance instance, Subproblem whole, int count, FastRandom random)
    {
        if (count == 1 || whole.Routes.Count < 2 * count)
        {
            return [whole];
        }

        // A line is drawn across the map by how much nearer each customer is to one pole than to another.
        var roads = RoadMap.Of(instance);
        var (west, east) = (random.Pick(whole.Customers), random.Pick(whole.Customers));
        double Side(int node) => roads.Distance(west, node) - roads.Distance(east, node);
        var routes = whole.Routes.OrderBy(route => route.Stops.Where(instance.IsCustomer).Average(Side)).ToList();
        var cut = routes.Count * (count / 2) / count;
        var line = Side(routes[cut].Stops.First(instance.IsCustomer));
        var unserved = whole.Customers
            .Except(routes.SelectMany(route => Errands(instance, route)))
            .ToLookup(customer => Side(Leader(instance, customer)) < line);

        // Each side gets what it uses and half of what is spare. A balance cannot be halved, so one side has to restore it.
        var quotas = Quotas.Of(instance);
        var (used, westLimits) = (quotas.UsedBy(routes), quotas.UsedBy(routes[..cut]));
        for (var quota = 0; quota < used.Length; quota++)
        {
            var spare = whole.Limits[quota] - used[quota];
            westLimits[quota] += quota < quotas.FirstBalance ? (spare + random.Next(2)) >> 1 : spare;
        }

        return
        [
            .. Split(instance, Part(instance, routes[..cut], unserved[true], westLimits), count / 2, random),
            .. Split(
                instance,
                Part(instance, routes[cut..], unserved[false], [.. whole.Limits.Zip(westLimits, (all, taken) => all - taken)]),
                count - (count / 2),
                random),
        ];
    }

    /// <summary>Stops that share a route must be in one part.</summary>
    private static int Leader(Instance instance, int customer) =>
        SearchModel.Of(instance).Bundles[customer]?[0] ?? (instance.Ties.IsDestination(customer) ? instance.Ties.Partner[customer] : customer);

    private static IEnumerable<int> Errands(Instance instance, Route route) => route.Stops.Where(instance.IsCustomer).Select(instance.ErrandOf);

    private static Subproblem Part(Instance instance, List<Route> routes, IEnumerable<int> unserved, long[] limits) =>
        new(routes, [.. routes.SelectMany(route => Errands(instance, route)), .. unserved], limits);
}
