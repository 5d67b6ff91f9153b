using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rewriting;

/// <summary>The orders that are left of a day that has begun, and what binds them to its routes.</summary>
internal sealed class OpenOrders
{
    private readonly OrderBook book;
    private readonly decimal now;
    private readonly Dictionary<string, BegunRoute> doneBy;
    private readonly Dictionary<string, Customer> aboard;
    private readonly Dictionary<string, string> pinnedType = [];
    private readonly HashSet<string> barred = [];

    public OpenOrders(RoutingProblem given, IReadOnlyList<BegunRoute> routes)
    {
        (book, now) = (OrderBook.Of(given), given.Progress!.Now);
        doneBy = routes.SelectMany(route => route.Places.Where(place => place is Customer or ShipmentEnd), (route, place) => (place.Id, route)).ToDictionary();
        aboard = routes.SelectMany(route => route.OnBoard).ToDictionary(stop => stop.Id, stop => stop with { ReleaseTime = 0, LoadingTime = 0 });
        Carrier = routes.SelectMany(route => route.OnBoard, (route, stop) => (stop.Id, route)).ToDictionary();
        Owner = new(Carrier);

        var chosen = given.Customers.Where(customer => doneBy.ContainsKey(customer.Id) || aboard.ContainsKey(customer.Id));
        var settled = chosen.Select(customer => customer.Group).OfType<string>().ToHashSet();
        Customers =
        [
            .. given.Customers
                .Where(customer => !doneBy.ContainsKey(customer.Id) && (aboard.ContainsKey(customer.Id) || !settled.Contains(customer.Group!)))
                .Select(customer => aboard.TryGetValue(customer.Id, out var own) ? own with { Group = null } : customer),
            .. aboard.Values.Where(stop => book.CallOf(stop.Id).Shipment is not null),
        ];
        Shipments = [.. (given.Shipments ?? []).Where(shipment => !doneBy.ContainsKey(shipment.Pickup.Id))];
        Stops = Orders.Stops(given with { Customers = Customers, Shipments = Shipments }).ToDictionary(stop => stop.Id);
        Pins = [.. (given.Pins ?? []).Select(Remaining).Where(pin => pin.Stops.Count > 1)];
    }

    /// <summary>With the deliveries of the shipments that have been picked up.</summary>
    public List<Customer> Customers { get; }

    public List<Shipment> Shipments { get; }

    /// <summary>Of both, by id.</summary>
    public Dictionary<string, Customer> Stops { get; }

    /// <summary>Without their types, which <see cref="Admits"/> minds.</summary>
    public List<RoutePin> Pins { get; }

    /// <summary>By stop: the route that has its goods on board.</summary>
    public Dictionary<string, BegunRoute> Carrier { get; }

    /// <summary>By stop: the route that must serve it, for that reason or for a pin.</summary>
    public Dictionary<string, BegunRoute> Owner { get; }

    /// <summary>Whether a trip that has left its depot can take it on.</summary>
    public bool NeedsNoLoading(string id) => !Carrier.ContainsKey(id) && book.CallOf(id) is { Delivers: false, LoadingTime: 0 } call && call.ReleaseTime <= now;

    /// <summary>Whether a trip that has left its depot may serve it.</summary>
    public bool MayRide(string id, BegunRoute route) => Carrier.GetValueOrDefault(id) == route || NeedsNoLoading(id);

    /// <param name="route">Null for a vehicle that has not left.</param>
    public bool Admits(string id, string type, BegunRoute? route) => !barred.Contains(id)
        && Stops[id].VehicleTypes?.Contains(type) != false
        && pinnedType.GetValueOrDefault(id, type) == type
        && Owner.GetValueOrDefault(id, route!) == route;

    private RoutePin Remaining(RoutePin pin)
    {
        var stops = pin.Stops.SelectMany(book.StopsOf).ToList();
        var (open, route) = (stops.FindAll(Stops.ContainsKey), stops.Select(doneBy.GetValueOrDefault).OfType<BegunRoute>().FirstOrDefault());

        // An alternative that its group has passed over takes its whole pin with it.
        var isBroken = stops.Exists(id => !Stops.ContainsKey(id) && !doneBy.ContainsKey(id));
        foreach (var id in open)
        {
            var hasOtherOwner = route is not null && !Owner.TryAdd(id, route) && Owner[id] != route;
            barred.UnionWith(isBroken || hasOtherOwner ? [id] : []);
            if (pin.VehicleType is { } type)
            {
                pinnedType[id] = type;
            }
        }

        return new RoutePin { Stops = open, Sequence = pin.Sequence };
    }
}
