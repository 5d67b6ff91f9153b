using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>Converts between the solvers' routes and the contract's routing plan.</summary>
internal sealed class RoutingForm(Instance instance) : IPlanForm
{
    // Sums of doubles leave noise in the last digits, such as 53.300000000000004. From this time on, a double has no more decimals to round.
    private const int TimeDecimals = 9;
    private const double LargeTime = 1e6;

    /// <summary>A time as a plan shows it.</summary>
    public static double Tidy(double time) => time < LargeTime ? Math.Round(time, TimeDecimals) : time;

    /// <summary>Schedules feasible routes. Customers and shipments on none of them are listed as unserved.</summary>
    public RoutingPlan ToPlan(IReadOnlyCollection<Route> routes)
    {
        string[] unserved = [.. instance.Unserved(routes).Where(customer => !instance.Ties.IsDestination(customer)).Select(OrderId)];
        List<Route> ordered = [.. routes.OrderBy(route => route.Vehicle)];
        return new RoutingPlan
        {
            Routes = [.. ordered.Zip(instance.Schedule(ordered), ToVehicleRoute)],
            Unserved = unserved.Length == 0 ? null : unserved,
        };
    }

    /// <summary>The routes of a checked plan.</summary>
    public Route[] ToRoutes(RoutingPlan plan) => [.. plan.Routes.Select(ToRoute)];

    public Route[]? BestRoutes(Scoreboard scoreboard) => scoreboard.BestPlan<RoutingPlan>() is { } plan ? ToRoutes(plan) : null;

    object IPlanForm.ToPlan(IReadOnlyCollection<Route> routes) => ToPlan(routes);

    private string OrderId(int customer) => instance.Ties.IsOrigin(customer)
        ? instance.Problem.Shipments![(customer - instance.Problem.Customers.Count) / 2].Id
        : instance.Places[customer].Id;

    private Route ToRoute(VehicleRoute route)
    {
        var (home, last) = (instance.NodeOf[route.Stops[0].Id], instance.NodeOf[route.Stops[^1].Id]);
        var end = instance.IsDepot(last) ? last : instance.OpenEnd;
        var vehicle = instance.Vehicles.First(vehicle => vehicle.Home == home && vehicle.End == end && instance.TypeOf(vehicle).Id == route.VehicleType);
        List<int> stops = vehicle.StartsEmpty || route.Stops[0].Day > 1 ? [vehicle.Yard] : [];
        var today = 1;
        foreach (var workday in route.Stops.GroupBy(stop => stop.Day ?? 1))
        {
            stops.AddRange(Enumerable.Repeat(vehicle.Yard, workday.Key - today));
            var shown = workday.SkipLast(end == last ? 1 : 0);
            stops.AddRange(shown.Where((stop, at) => at > 0 || stop.Loads != false).Select(stop => instance.NodeOf[stop.Id]));
            today = workday.Key;
        }

        return new Route(vehicle.Index, [.. stops, end]);
    }

    private VehicleRoute ToVehicleRoute(Route route, List<Workday> workdays)
    {
        var vehicle = instance.Vehicles[route.Vehicle];
        var type = instance.TypeOf(vehicle);
        RouteBreak[] breaks =
        [
            .. workdays.SelectMany(
                workday => workday.Breaks,
                (workday, pause) => new RouteBreak { Start = Tidy(pause.Start), Duration = Tidy(pause.Duration), Day = DayOf(workday) }),
        ];
        return new VehicleRoute
        {
            VehicleType = type.Id,
            Name = type.Name,
            Tags = type.Tags,
            Stops = [.. workdays.SelectMany(workday => ToStops(vehicle, workday))],
            Breaks = breaks.Length == 0 ? null : breaks,
        };
    }

    private int? DayOf(Workday workday) => instance.Days > 1 ? workday.Day + 1 : null;

    private IEnumerable<RouteStop> ToStops(Vehicle vehicle, Workday workday)
    {
        // Leaving the yard to load at home is one stop in the plan.
        var first = workday.Stops is [var yard, var next, _, ..] && yard == vehicle.Yard && next == vehicle.Home ? 1 : 0;
        for (var at = first; at < workday.Stops.Length - (vehicle.End == instance.OpenEnd ? 1 : 0); at++)
        {
            var (place, times) = (instance.Places[at == 0 ? vehicle.Home : workday.Stops[at]], workday.Times[at]);
            yield return new RouteStop
            {
                Id = place.Id,
                Name = place.Name,
                Tags = place.Tags,
                Day = DayOf(workday),
                Loads = at == 0 && workday.Stops[0] == vehicle.Yard ? false : null,
                Arrival = Tidy(at == first ? times.Start : times.Arrival),
                Start = Tidy(times.Start),
                Departure = Tidy(times.Departure),
            };
        }
    }
}
