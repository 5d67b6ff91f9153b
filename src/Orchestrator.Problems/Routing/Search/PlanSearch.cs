using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>Looks for good plans and offers them to the scoreboard.</summary>
internal sealed class PlanSearch(Instance instance, PhaseContext context)
{
    private readonly HashSet<Route> seen = [];
    private readonly Random random = new(context.Seed);

    /// <summary>Feasible routes of good plans.</summary>
    public IReadOnlyList<Route> RoutesSeen() => [.. seen];

    /// <summary>Offers routes, such as a relaxation's columns, to build plans from. Infeasible ones are ignored.</summary>
    public void AddRoutes(IEnumerable<Route> routes) => seen.UnionWith(routes.Where(route => double.IsFinite(instance.Cost(route))));

    /// <summary>Searches until the deadline or, if asked, until it stalls. May be called again.</summary>
    public void Run(Deadline deadline, int threads, bool stopWhenStalled = false)
    {
        for (var round = 0; !deadline.Passed && !(stopWhenStalled && round > 100 * threads); round++)
        {
            var routes = instance.Vehicles.SelectMany(vehicle => Enumerable.Repeat(new Route(vehicle.Index, [vehicle.Home]), vehicle.Count)).ToArray();
            int[] order = [.. Enumerable.Range(0, instance.CustomerCount)];
            random.Shuffle(order);
            if (order.All(customer => !deadline.Passed && (Insert(routes, customer) || instance.IsOptional(customer))))
            {
                Route[] used = [.. routes.Where(route => route.Stops.Length > 1)];
                if (context.Scoreboard.Offer(instance.ToPlan(used)))
                {
                    seen.UnionWith(used);
                }
            }
        }
    }

    private bool Insert(Route[] routes, int customer)
    {
        var (least, slot, best) = (instance.Penalty[customer], -1, default(Route));
        foreach (var (index, route) in routes.Index())
        {
            var before = route.Stops.Length > 1 ? instance.Cost(route) : 0;
            for (var at = 1; at <= route.Stops.Length; at++)
            {
                foreach (var added in new int[][] { [customer], [customer, route.Stops[0]] })
                {
                    var changed = route with { Stops = [.. route.Stops[..at], .. added, .. route.Stops[at..]] };
                    if (instance.Cost(changed) - before is var extra && extra < least)
                    {
                        (least, slot, best) = (extra, index, changed);
                    }
                }
            }
        }

        if (best is not null)
        {
            routes[slot] = best;
        }

        return best is not null;
    }
}
