namespace Orchestrator.Problems.Routing.Model;

/// <summary>The rules that bind routes together, beyond each vehicle's own count. Each is linear in the routes.</summary>
internal sealed class SharedLimits
{
    private readonly Instance instance;

    public SharedLimits(Instance instance)
    {
        this.instance = instance;
        var types = instance.Vehicles.GroupBy(vehicle => vehicle.Type).ToList();
        Fleet =
        [
            .. types
                .Where(type => type.Count() > 1 && type.First().Count < instance.CustomerCount)
                .Select(type => AtMost(type.First().Count, vehicle => vehicle.Type == type.Key)),
            .. types.Count > 1 && instance.Problem.MaxVehicles is { } most && most < instance.CustomerCount
                ? [AtMost(most, _ => true)]
                : Array.Empty<FleetLimit>(),
            .. instance.Vehicles
                .Where(vehicle => vehicle.UpsetsBalance)
                .Select(vehicle => (vehicle.Type, vehicle.Home))
                .Distinct()
                .Select(pair => Balance(pair.Type, pair.Home)),
        ];
        DepotCapacity = [.. instance.Places.Skip(instance.CustomerCount).Take(instance.DepotCount).Select(depot => ((Contracts.Depot)depot).Capacity)];
    }

    /// <summary>Counts over several vehicles, and each depot's balance of each type.</summary>
    public FleetLimit[] Fleet { get; }

    /// <summary>By depot, from 0: what the trips that load there may use up in a day.</summary>
    public int?[] DepotCapacity { get; }

    /// <summary>Whether routes that are each feasible may be driven together.</summary>
    public bool Allow(IReadOnlyCollection<Route> routes) =>
        routes.CountBy(route => route.Vehicle).All(used => used.Value <= instance.Vehicles[used.Key].Count)
        && Array.TrueForAll(Fleet, limit => routes.Sum(route => limit.Weights[route.Vehicle]) is var sum && sum >= limit.Least && sum <= limit.Most)
        && routes.SelectMany(route => Loadings(route).Select(loading => (Loading: loading, instance.Vehicles[route.Vehicle].DepotUse)))
            .GroupBy(trip => trip.Loading, trip => (long)trip.DepotUse)
            .All(dock => !(dock.Sum() > DepotCapacity[dock.Key.Depot - instance.CustomerCount]));

    /// <summary>The node and the day, from 0, of each of a route's loadings.</summary>
    public IEnumerable<(int Depot, int Day)> Loadings(Route route)
    {
        for (int at = 0, day = 0; at < route.Stops.Length - 1; at++)
        {
            day += at > 0 && instance.IsYard(route.Stops[at]) ? 1 : 0;
            if (instance.IsDepot(route.Stops[at]))
            {
                yield return (route.Stops[at], day);
            }
        }
    }

    private FleetLimit AtMost(int most, Func<Vehicle, bool> counts) => new(Array.ConvertAll(instance.Vehicles, vehicle => counts(vehicle) ? 1 : 0), 0, most);

    private FleetLimit Balance(int type, int depot) =>
        new(Array.ConvertAll(instance.Vehicles, vehicle => vehicle.Type == type ? (vehicle.Home == depot ? 1 : 0) - (vehicle.End == depot ? 1 : 0) : 0), 0, 0);
}

/// <summary>Bounds the sum over all routes of their vehicles' weights.</summary>
internal sealed record FleetLimit(int[] Weights, int Least, int Most);
