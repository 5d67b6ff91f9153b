using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Tests.Routing.Bounds;

/// <summary>
/// The best plan among the routes that have at most one reload, night or station between two customers, as <see cref="RouteRules"/> judges
/// them. That is nearly always the optimum, and no bound may pass it in any case.
/// </summary>
internal sealed class EveryRoute
{
    private readonly Instance instance;
    private readonly Dictionary<(int Vehicle, int Served), (Route Route, double Cost)> best = [];

    // By the number of routes.
    private readonly double[] costs;

    public EveryRoute(Instance instance)
    {
        (this.instance, costs) = (instance, [.. Enumerable.Repeat(double.PositiveInfinity, instance.CustomerCount + 1)]);
        foreach (var vehicle in instance.Vehicles.Where(vehicle => vehicle.Count > 0))
        {
            Array.ForEach(Beginnings(vehicle), stops => Extend(vehicle, stops, served: 0));
        }

        Combine([], [], decided: 0);
    }

    /// <summary>Infinite without a plan.</summary>
    public double Cost => costs.Min();

    /// <summary>Of any plan; -1 without one.</summary>
    public int FewestRoutes => Array.FindIndex(costs, double.IsFinite);

    /// <summary>Of the best plan with the <see cref="FewestRoutes"/>.</summary>
    public double CostWithFewest => costs[FewestRoutes];

    /// <summary>About how many routes it would try.</summary>
    public static double Effort(Instance instance) => instance.Vehicles.Sum(vehicle =>
        Beginnings(vehicle).Length * Enumerable.Range(2, instance.CustomerCount - 1).Aggregate(1.0, (all, next) => all * next * Joints(vehicle).Length));

    private static int[][] Beginnings(Vehicle vehicle)
    {
        int[][] mornings = vehicle.StartsEmpty ? [.. vehicle.ReloadAt.Select(depot => new[] { vehicle.Yard, depot })] : [[vehicle.Home]];
        return vehicle.Yard < 0 ? mornings : [.. mornings, .. mornings.Select(stops => (int[])[vehicle.Yard, vehicle.Yard, stops[^1]])];
    }

    private static int[][] Joints(Vehicle vehicle) =>
    [
        [],
        .. vehicle.ReloadAt.Concat(vehicle.Stations).Select(node => new[] { node }),
        .. vehicle.Yard < 0 ? [] : new int[][] { [vehicle.Yard], [vehicle.Yard, vehicle.StartsEmpty ? vehicle.ReloadAt.FirstOrDefault() : vehicle.Home] },
    ];

    private void Extend(Vehicle vehicle, int[] stops, int served)
    {
        foreach (var next in Enumerable.Range(0, instance.CustomerCount).Where(next => vehicle.MayServe[next] && (served & MaskOf(next)) == 0))
        {
            if (instance.Ties.IsDestination(next) && (served & (1 << instance.Ties.Partner[next])) == 0)
            {
                continue;
            }

            var (route, now) = (new Route(vehicle.Index, [.. stops, next, vehicle.End]), served | (1 << next));
            var cost = instance.Cost(route);
            if (double.IsFinite(cost) && !(best.TryGetValue((vehicle.Index, now), out var known) && known.Cost <= cost))
            {
                best[(vehicle.Index, now)] = (route, cost);
            }

            foreach (var joint in Joints(vehicle).Where(joint => joint is [] || !instance.IsCustomer(joint[^1])))
            {
                Extend(vehicle, [.. stops, next, .. joint], now);
            }
        }
    }

    private int MaskOf(int customer) => instance.Ways(customer).Sum(way => 1 << way);

    private void Combine(Route[] routes, int[] leftOut, int decided)
    {
        var next = instance.Errands.FirstOrDefault(errand => (decided & (1 << errand)) == 0, -1);
        if (next < 0)
        {
            if (instance.Shared.Allow(routes))
            {
                var sum = routes.Sum(route => best[(route.Vehicle, ServedBy(route))].Cost) + leftOut.Sum(customer => instance.Penalty[customer]);
                ref var cost = ref costs[routes.Length];
                cost = sum < cost ? Math.Min(cost, instance.Cost(routes, leftOut)) : cost;
            }

            return;
        }

        if (instance.IsOptional(next))
        {
            Combine(routes, [.. leftOut, next], decided | (1 << next));
        }

        foreach (var ((vehicle, _), (route, _)) in best.Where(one => (one.Key.Served & MaskOf(next)) != 0 && (one.Key.Served & decided) == 0))
        {
            if (routes.Count(other => other.Vehicle == vehicle) < instance.Vehicles[vehicle].Count)
            {
                Combine([.. routes, route], leftOut, decided | route.Stops.Where(instance.IsCustomer).Sum(MaskOf));
            }
        }
    }

    private int ServedBy(Route route) => route.Stops.Where(instance.IsCustomer).Sum(stop => 1 << stop);
}
