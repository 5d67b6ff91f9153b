using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Optimization.Manifests;

/// <summary>A plan whose stops have times, laid out for people. The terminal, the exports, the report and the drivers' sheets all show this.</summary>
/// <param name="Days">Of the problem.</param>
/// <param name="Workdays">Vehicle by vehicle, and day by day.</param>
internal sealed record Manifest(int Days, IReadOnlyList<Workday> Workdays, IReadOnlyList<LeftOutOrder> LeftOut)
{
    private const double Tolerance = 1e-6;

    /// <summary>The workdays on which a vehicle goes anywhere, day by day.</summary>
    public IReadOnlyList<Workday> Driven { get; } = [.. Workdays.Where(workday => workday.Calls.Count > 1).OrderBy(workday => workday.Day)];

    public IEnumerable<Call> Calls => Workdays.SelectMany(workday => workday.Calls);

    /// <returns>Null for a kind that has no such plan.</returns>
    public static Manifest? Of(Problem problem, JsonElement plan) => problem switch
    {
        RoutingProblem routing => Of(routing, plan.Deserialize<RoutingPlan>(ContractJson.Options)!),
        WeeklyFleetProblem week => Of(week, plan.Deserialize<WeeklyFleetPlan>(ContractJson.Options)!),
        _ => null,
    };

    /// <param name="plan">It may break rules. Places that the problem does not have are passed over.</param>
    public static Manifest Of(RoutingProblem problem, RoutingPlan plan)
    {
        var sites = SitesOf(problem);
        IEnumerable<Workday> WorkdaysOf(VehicleRoute route, int index)
        {
            var type = problem.VehicleTypes.FirstOrDefault(type => type.Id == route.VehicleType);
            var done = problem.Progress?.Routes?.ElementAtOrDefault(route.Continues ?? -1)?.Done?.Count ?? 0;
            return CallsOf([.. route.Stops.Where(stop => sites.ContainsKey(stop.Id))], sites, type?.Travel ?? problem.Travel)
                .Select((call, position) => call with { IsDone = position < done })
                .GroupBy(call => call.Stop.Day ?? 1)
                .Select(day => new Workday(index + 1, route.VehicleType, day.Key, WithPauses([.. day], route, type)) { Type = type });
        }

        return new(problem.Days ?? 1, [.. plan.Routes.SelectMany(WorkdaysOf)], LeftOutOrder.AllOf(problem, plan));
    }

    /// <summary>The distance to each place from the one before. Null where there is no road.</summary>
    public static double?[] Legs(Travel travel, IReadOnlyList<Site> path)
    {
        var roads = new RoadNetwork(travel, [.. path.Select(site => site.Place)]);
        return [.. path.Select((site, position) =>
            position == 0 || ReferenceEquals(site, path[position - 1]) ? 0 : Tidy(roads.Distance(position - 1, position)))];
    }

    /// <summary>Without the noise that sums leave in the last digits.</summary>
    public static double? Tidy(double? value) => value is { } number && double.IsFinite(number) ? Math.Round(number, 6) : null;

    private static Manifest Of(WeeklyFleetProblem problem, WeeklyFleetPlan plan)
    {
        var sites = SitesOf(problem);
        var workdays =
            from vehicle in plan.Vehicles.Index()
            from day in vehicle.Item.Days
            let calls = CallsOf([.. day.Stops.Select(stop => stop with { Day = day.Day })], sites, problem.Travel)
            select new Workday(vehicle.Index + 1, vehicle.Item.VehicleType, day.Day, calls);
        return new(problem.Days, [.. workdays], []);
    }

    private static Dictionary<string, Site> SitesOf(Problem problem) =>
        Site.AllOf(problem).DistinctBy(site => site.Place.Id).ToDictionary(site => site.Place.Id);

    /// <param name="stops">Of all of a vehicle's days, since goods may stay on board overnight.</param>
    private static List<Call> CallsOf(List<RouteStop> stops, Dictionary<string, Site> sites, Travel travel)
    {
        bool IsDawn(int at) => at == 0 || at == stops.Count || (stops[at].Day ?? 1) != (stops[at - 1].Day ?? 1);

        var path = stops.ConvertAll(stop => sites[stop.Id]);
        var legs = Legs(travel, path);
        var calls = stops.Select((stop, at) => Ordered(new Call(path[at], stop)) with
        {
            Loads = path[at].IsDepot && !IsDawn(at + 1) && stop.Loads != false,
            Distance = IsDawn(at) ? 0 : legs[at],
        }).ToList();
        var (onBoard, collected, trip) = (Load.None, Load.None, 0);
        for (var at = 0; at < calls.Count; at++)
        {
            var call = calls[at];
            if (call.Site.IsDepot)
            {
                var served = calls.Skip(at + 1).TakeWhile(next => call.Loads && !next.Loads).Where(next => next.Site.Shipment is null);
                (call, collected) = (call with { Unloaded = collected, Loaded = Load.Sum(served.Select(next => next.Unloaded)) }, Load.None);
            }
            else if (call.Site.Shipment is null)
            {
                collected += call.Loaded;
            }

            trip = IsDawn(at) ? 1 : call.Loads ? trip + 1 : trip;
            onBoard += call.Loaded - call.Unloaded;
            calls[at] = call with { OnBoard = onBoard, Trip = trip };
        }

        return calls;
    }

    /// <summary>Adds what the problem asks for at a call's place.</summary>
    private static Call Ordered(Call call)
    {
        static IReadOnlyList<IReadOnlyList<decimal>> Only(IReadOnlyList<decimal>? window) => window is null ? [] : [window];

        var share = call.Stop.Share ?? 1;
        var shipped = call.Site.Shipment is { } shipment ? Load.Of(shipment.Demand, shipment.Demands) * share : Load.None;
        return call.Site.Place switch
        {
            Customer customer => call with
            {
                Unloaded = Load.Of(customer.Demand, customer.Demands) * share,
                Loaded = Load.Of(customer.Pickup, customer.Pickups) * share,
                Windows = customer.Windows ?? Only(customer.Window),
                DueTime = (double?)customer.DueTime,
            },
            ShipmentEnd end => (ReferenceEquals(end, call.Site.Shipment!.Pickup) ? call with { Loaded = shipped } : call with { Unloaded = shipped }) with
            {
                Windows = end.Windows ?? Only(end.Window),
                DueTime = (double?)end.DueTime,
            },
            FleetCustomer customer when customer.Orders.FirstOrDefault(order => order.Day == call.Stop.Day) is { } order =>
                call with { Unloaded = Load.Of(order.Demand), Windows = Only(order.Window ?? customer.Window) },
            Depot depot => call with { Windows = Only(depot.Window) },
            FleetDepot depot => call with { Windows = Only(depot.Window) },
            _ => call,
        };
    }

    /// <summary>Gives each of a day's breaks to the call that follows it.</summary>
    private static List<Call> WithPauses(List<Call> calls, VehicleRoute route, VehicleType? type)
    {
        bool IsDue(RouteBreak taken) => (type?.Breaks ?? []).Any(rule =>
            taken.Start >= (double)rule.Window[0] - Tolerance && taken.Start <= (double)rule.Window[1] + Tolerance);

        var pauses = (route.Breaks ?? [])
            .Where(taken => (taken.Day ?? 1) == (calls[0].Stop.Day ?? 1))
            .OrderBy(taken => taken.Start)
            .Select(taken => new Pause(taken.Start, taken.Start + taken.Duration, IsRest: type?.DrivingRest is not null && !IsDue(taken)))
            .ToLookup(pause => calls.FindIndex(call => call.Start >= pause.End - Tolerance));
        return [.. calls.Select((call, at) => call with { Pauses = [.. pauses[at]] })];
    }
}
