using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>Says which columns the master problem has.</summary>
/// <param name="Networks">One for each vehicle that is priced.</param>
internal sealed record Formulation(Instance Instance, Network[] Networks, Neighbourhoods Neighbourhoods)
{
    private const int MostRoundings = 3;

    /// <summary>The columns, once they have been listed. Until then, labelling finds them.</summary>
    public Pool? Pool { get; init; }

    public static Formulation Of(Instance instance, Method method, Neighbourhoods? neighbourhoods) => new(
        instance,
        [.. instance.Vehicles.Where(vehicle => vehicle.Count > 0 && Homes.IsPriced(instance, vehicle))
            .Select(vehicle =>
                new Network(instance, vehicle, method.ByTrip && TripsSuffice(instance, vehicle), method.PricesResources ? vehicle.Resources : []))],
        neighbourhoods ?? Neighbourhoods.Nearest(instance, method.Neighbours));

    /// <summary>Whether trips that each fit may be too much together, whatever their windows.</summary>
    public static bool LimitsWorkday(Vehicle vehicle) =>
        double.IsFinite(vehicle.MaxDuration) || Array.Exists(vehicle.Resources, resource => resource.Scope == ResourceScope.Workday);

    /// <summary>Every column delivers the shipments that it picks up, so each has one row.</summary>
    public IEnumerable<MasterRow> CoverRows() => Instance.Errands
        .Where(customer => !Instance.Ties.IsDestination(customer))
        .Select(customer => new ExpressionRow(new Covered(Instance, customer)) { AtLeast = 1, AtMost = 1, Lasting = true });

    /// <summary>The count of each type that has one home, and whole routes for columns.</summary>
    public IEnumerable<MasterRow> CountRows() => Networks
        .Where(network =>
            !network.ByTrip && network.Vehicle.Count < Instance.CustomerCount && Instance.Vehicles.Count(other => other.Type == network.Vehicle.Type) == 1)
        .Select(network => new ExpressionRow(RoutesOf.Each([network.Vehicle])) { AtMost = network.Vehicle.Count, Lasting = true });

    /// <summary>The counts over several vehicles, the depots' balances, and their capacities.</summary>
    public IEnumerable<MasterRow> SharedRows()
    {
        var merged = Array.FindAll(Instance.Vehicles, vehicle => Homes.AreMerged(Instance, vehicle));
        var balances = Networks.SelectMany(network => network.Homes.Starts.Skip(1)
            .Select(home => new ExpressionRow(new Surplus(network.Vehicle.Index, home)) { AtLeast = 0, AtMost = 0, Lasting = true }));
        var fleet = Instance.Shared.Fleet.Where(limit => !Array.Exists(merged, vehicle => limit.Weights[vehicle.Index] < 0)).Select(limit =>
            new ExpressionRow(new RoutesOf(Weights(vehicle => limit.Weights[vehicle.Index])))
            {
                AtLeast = limit.Least == limit.Most ? limit.Least : null,
                AtMost = limit.Most,
                Lasting = true,
            });

        // A capacity of 5 takes one trip that uses 3, and not five thirds of one.
        int[] units = [.. Networks.Select(network => network.Vehicle.DepotUse).Where(use => use > 1).Distinct().Take(MostRoundings)];
        return fleet.Concat(balances).Concat(
            from depot in Instance.Shared.DepotCapacity.Index()
            where depot.Item is not null
            from unit in units.Where(unit => depot.Item % unit != 0).Prepend(1)
            let uses = Weights(vehicle => vehicle.DepotUse / unit)
            from day in Enumerable.Range(0, Instance.Days)
            select new ExpressionRow(new Loadings(Instance, uses, Instance.CustomerCount + depot.Index, day)) { AtMost = depot.Item / unit, Lasting = true });
    }

    /// <summary>A plan that must serve someone has a route. Otherwise half of a walk that serves everyone twice would pay half a fixed cost.</summary>
    public IEnumerable<MasterRow> SomeRoute() => Array.TrueForAll(Networks, network => !network.IsOneTrip) && !Instance.Errands.All(Instance.IsOptional)
        ? [new ExpressionRow(RoutesOf.Each(Instance.Vehicles)) { AtLeast = 1, Lasting = true }]
        : [];

    /// <summary>The columns that routes consist of, as far as they belong to this formulation.</summary>
    public IEnumerable<RouteColumn> ColumnsOf(IEnumerable<Route> routes) =>
        from route in routes
        join network in Networks on Homes.Leader(Instance, Instance.Vehicles[route.Vehicle]) equals network.Vehicle.Index
        from piece in network.ByTrip ? Instance.Trips(route) : [route]
        where Neighbourhoods.Allow(piece.Stops)
        let column = network.ToColumn(piece.Stops)
        where column is not null
        select column;

    /// <summary>A trip from home to each customer or shipment alone, where that is a route.</summary>
    public IEnumerable<Route> LoneTrips() =>
        from vehicle in Instance.Vehicles
        where !vehicle.UpsetsBalance
        from customer in Instance.Errands
        let partner = Instance.Ties.Partner[customer]
        let route = new Route(vehicle.Index, partner < 0 ? [vehicle.Home, customer, vehicle.End] : [vehicle.Home, customer, partner, vehicle.End])
        where double.IsFinite(Instance.Cost(route))
        select route;

    /// <summary>The same legs, with whole routes for the vehicles whose trips compete.</summary>
    public Formulation WithWholeRoutes() =>
        this with { Pool = null, Networks = [.. Networks.Select(network => network.SharesFleet ? WholeRoutes(network) : network)] };

    // Otherwise a trip's cost or feasibility depends on the route that it is part of.
    private static bool TripsSuffice(Instance instance, Vehicle vehicle) =>
        vehicle.FixedCost == 0
            && vehicle is { ReloadsOnlyAtHome: true, HasTimetable: false }
            && instance.Ties.Pins.Length == 0
            && !Homes.AreMerged(instance, vehicle)
            && Array.TrueForAll(instance.Shared.Fleet, limit => limit.Weights[vehicle.Index] == 0)
            && (vehicle.Count >= instance.CustomerCount || !LimitsWorkday(vehicle));

    private static Network WholeRoutes(Network trips)
    {
        var legs = trips.Successors.SelectMany((onward, from) => onward.Select(to => (trips.Vertices[from].Node, trips.Vertices[to].Node))).ToHashSet();
        var routes = new Network(trips.Instance, trips.Vehicle, byTrip: false, trips.Declared);
        return routes with
        {
            Successors = [.. routes.Successors.Select((onward, from) =>
                Array.FindAll(onward, to => legs.Contains((routes.Vertices[from].Node, routes.Vertices[to].Node))))],
        };
    }

    private Dictionary<int, int> Weights(Func<Vehicle, int> weight) =>
        Instance.Vehicles.Where(vehicle => weight(vehicle) != 0).ToDictionary(vehicle => vehicle.Index, weight);
}
