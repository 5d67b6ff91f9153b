using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>Converts between the solvers' routes and the contract's plan.</summary>
internal static class Plans
{
    /// <summary>Schedules feasible routes. Customers on none of them are listed as unserved.</summary>
    public static RoutingPlan ToPlan(this Instance instance, IReadOnlyCollection<Route> routes)
    {
        string[] unserved = [.. instance.Unserved(routes).Select(customer => instance.Places[customer].Id)];
        return new RoutingPlan
        {
            Routes = [.. routes.OrderBy(route => route.Vehicle).Select(route => ToVehicleRoute(instance, route))],
            Unserved = unserved.Length == 0 ? null : unserved,
        };
    }

    /// <summary>The routes of a checked plan.</summary>
    public static Route[] ToRoutes(this Instance instance, RoutingPlan plan)
    {
        var types = instance.Problem.VehicleTypes.Select(type => type.Id).ToList();
        return [.. plan.Routes.Select(route => new Route(types.IndexOf(route.VehicleType), [.. route.Stops.Select(stop => instance.NodeOf[stop.Id])]))];
    }

    public static IEnumerable<int> Unserved(this Instance instance, IEnumerable<Route> routes) =>
        Enumerable.Range(0, instance.CustomerCount).Except(routes.SelectMany(route => route.Stops));

    /// <summary>Each trip of a route, from its depot to the next.</summary>
    public static IEnumerable<Route> Trips(this Instance instance, Route route)
    {
        for (int first = 0, last; first < route.Stops.Length - 1; first = last)
        {
            last = instance.EndOfTrip(route.Stops, first);
            yield return route with { Stops = route.Stops[first..(last + 1)] };
        }
    }

    private static VehicleRoute ToVehicleRoute(Instance instance, Route route) => new()
    {
        VehicleType = instance.Problem.VehicleTypes[route.Vehicle].Id,
        Stops =
        [
            .. route.Stops.Zip(instance.Schedule(route), (node, times) => new RouteStop
            {
                Id = instance.Places[node].Id,
                Arrival = Tidy(times.Arrival),
                Start = Tidy(times.Start),
                Departure = Tidy(times.Departure),
            }),
        ],
    };

    // Sums of doubles leave noise in the last digits, such as 53.300000000000004.
    private static double Tidy(double time) => time < 1e6 ? Math.Round(time, 9) : time;
}
