using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>Says which columns the master problem has.</summary>
/// <param name="Networks">One for each vehicle type that has vehicles.</param>
internal sealed record Formulation(Instance Instance, Network[] Networks, Neighbourhoods Neighbourhoods)
{
    /// <summary>The columns, once they have been listed. Until then, labelling finds them.</summary>
    public Pool? Pool { get; init; }

    public static Formulation Of(Instance instance, Method method, Neighbourhoods? neighbourhoods) => new(
        instance,
        [.. instance.Vehicles.Where(vehicle => vehicle.Count > 0).Select(vehicle => NetworkOf(instance, vehicle, method.ByTrip && TripsSuffice(instance, vehicle)))],
        neighbourhoods ?? Neighbourhoods.Nearest(instance, method.Neighbours));

    public IEnumerable<Rule> CoverRules() =>
        Enumerable.Range(0, Instance.CustomerCount).Select(customer => new TallyRule(new Covered(customer)) { AtLeast = 1, AtMost = 1, Lasting = true });

    public IEnumerable<Rule> FleetRules() => Networks
        .Where(network => !network.ByTrip && network.Vehicle.Count < Instance.CustomerCount)
        .Select(network => new TallyRule(new RoutesOf(network.Vehicle.Index)) { AtMost = network.Vehicle.Count, Lasting = true });

    /// <summary>The columns that routes consist of, as far as they belong to this formulation.</summary>
    public IEnumerable<Drive> ColumnsOf(IEnumerable<Route> routes) =>
        from route in routes
        join network in Networks on route.Vehicle equals network.Vehicle.Index
        from stops in network.ByTrip ? TripsOf(route.Stops) : [route.Stops]
        where Neighbourhoods.Allow(stops)
        let drive = network.ToDrive(stops)
        where drive is not null
        select drive;

    /// <summary>A trip to each customer alone.</summary>
    public IEnumerable<Route> LoneTrips() =>
        from network in Networks
        from customer in network.Successors[network.Vehicle.Home]
        select new Route(network.Vehicle.Index, [network.Vehicle.Home, customer, network.Vehicle.Home]);

    /// <summary>The same legs, with whole routes for the types whose trips compete for vehicles.</summary>
    public Formulation WithWholeRoutes() => this with
    {
        Pool = null,
        Networks = [.. Networks.Select(network => network.SharesFleet ? NetworkOf(Instance, network.Vehicle, byTrip: false) with { Successors = network.Successors } : network)],
    };

    // Otherwise a trip's cost or feasibility depends on the route that it is part of.
    private static bool TripsSuffice(Instance instance, Vehicle vehicle) =>
        vehicle.FixedCost == 0 && vehicle.ReloadAt is [var only] && only == vehicle.Home
        && (vehicle.Count >= instance.CustomerCount || double.IsPositiveInfinity(vehicle.MaxDuration));

    private static Network NetworkOf(Instance instance, Vehicle vehicle, bool byTrip)
    {
        int[] reloads = byTrip ? [] : vehicle.ReloadAt;
        int[] depots = [.. reloads.Append(vehicle.Home).Distinct()];
        var windows = new Windows(instance, vehicle, reloads);
        int[] customers = [.. Enumerable.Range(0, instance.CustomerCount).Where(windows.Admits)];
        int[] After(int node) =>
            depots.Contains(node) ? customers
            : instance.IsDepot(node) || !windows.Admits(node) ? []
            : [.. customers.Where(next => next != node && windows.MayFollow(node, next)), .. depots];
        return new Network
        {
            Instance = instance,
            Vehicle = vehicle,
            ByTrip = byTrip,
            Reloads = reloads,
            Windows = windows,
            Resources = new ResourcePlan(instance, vehicle, windows, reloads.Length > 0),
            Successors = [.. Enumerable.Range(0, instance.NodeCount).Select(node => Array.FindAll(After(node), next => double.IsFinite(instance.Distance(node, next))))],
        };
    }

    private IEnumerable<int[]> TripsOf(int[] stops) => Enumerable.Range(0, stops.Length - 1)
        .Where(at => Instance.IsDepot(stops[at]))
        .Select(at => stops[at..(Instance.EndOfTrip(stops, at) + 1)]);
}
