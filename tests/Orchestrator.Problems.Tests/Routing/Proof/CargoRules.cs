using Orchestrator.Contracts;

namespace Orchestrator.Problems.Tests.Routing.Proof;

/// <summary>What a request asks of a route's goods and of the order of its stops, read straight from it.</summary>
internal sealed class CargoRules(RoutingProblem problem)
{
    private readonly IReadOnlyList<Shipment> shipments = problem.Shipments ?? [];

    /// <summary>The customers, a split one as its parts, and each shipment as two. Leaving out its pickup pays its penalty.</summary>
    public List<Customer> Orders { get; } =
    [
        .. problem.Customers.SelectMany(customer => Parts(customer, problem.VehicleTypes.Max(type => type.Capacity))),
        .. (problem.Shipments ?? []).SelectMany(shipment =>
            new[] { AsCustomer(shipment, shipment.Pickup, shipment.Penalty), AsCustomer(shipment, shipment.Delivery, 0) }),
    ];

    public static bool Delivers(Place place) => place is Customer customer && (customer.Demand > 0 || customer.Demands?.Values.Sum() > 0);

    /// <summary>The stops since the last depot.</summary>
    public static IEnumerable<Place> SinceDepot(List<Stop> stops, int last) =>
        stops.Take(last + 1).Select(stop => stop.Place).Reverse().TakeWhile(place => place is not Depot);

    /// <summary>Whether it is not a delivery, or its shipment has been picked up.</summary>
    public bool MayComeNext(List<Stop> stops, Customer order) =>
        shipments.All(shipment => shipment.Delivery.Id != order.Id || stops.Exists(stop => stop.Place.Id == shipment.Pickup.Id));

    public IEnumerable<Shipment> UnderWay(List<Stop> stops, int leaving) => shipments.Where(shipment =>
        SinceDepot(stops, leaving).Count(place => place.Id == shipment.Pickup.Id || place.Id == shipment.Delivery.Id) == 1);

    /// <param name="name">Null for the unnamed load.</param>
    public decimal Load(List<Stop> stops, int leaving, string? name)
    {
        decimal Amount(decimal? unnamed, IReadOnlyDictionary<string, decimal>? named) => (name is null ? unnamed : named?.GetValueOrDefault(name)) ?? 0;
        return VehicleRules.OnBoard(stops, leaving).Sum(customer => Amount(customer.Demand, customer.Demands))
            + SinceDepot(stops, leaving).OfType<Customer>().Sum(customer => Amount(customer.Pickup, customer.Pickups))
            + UnderWay(stops, leaving).Sum(shipment => Amount(shipment.Demand, shipment.Demands));
    }

    public bool Allow(List<Stop> stops, VehicleType type) => (problem.Pins ?? []).All(pin => Keeps(pin, stops, type)) && stops.Index().All(stop =>
        Load(stops, stop.Index, null) <= type.Capacity
        && (type.Capacities ?? new Dictionary<string, decimal>()).All(room => Load(stops, stop.Index, room.Key) <= room.Value)
        && !(type.MustDeliver == true && stop.Item.Loads && !VehicleRules.OnBoard(stops, stop.Index).Exists(Delivers))
        && !(type.DeliveriesFirst == true && Delivers(stop.Item.Place) && SinceDepot(stops, stop.Index - 1).Any(Collects)));

    private static bool Collects(Place place) => place is Customer customer && (customer.Pickup > 0 || customer.Pickups?.Values.Sum() > 0);

    /// <summary>For an order of at most two loads that has only a demand, and admits every type.</summary>
    private static Customer[] Parts(Customer customer, decimal capacity) => customer.Split != true ? [customer] :
    [
        .. new[] { capacity, customer.Demand - capacity }.Select((part, index) => customer with
        {
            Id = $"{customer.Id}/{index}",
            Location = customer.Location ?? customer.Id,
            Demand = part,
            Penalty = customer.Penalty * part / customer.Demand,
        }),
    ];

    private static Customer AsCustomer(Shipment shipment, ShipmentEnd end, decimal? penalty) => new()
    {
        Id = end.Id,
        Location = end.Location,
        ServiceTime = end.ServiceTime ?? 0,
        ServiceTimes = end.ServiceTimes,
        SetupTime = end.SetupTime,
        Window = end.Window,
        Windows = end.Windows,
        DueTime = end.DueTime,
        LateCost = end.LateCost,
        Days = end.Days,
        ReleaseTime = end.ReleaseTime ?? 0,
        LoadingTime = end.LoadingTime ?? 0,
        Skills = shipment.Skills,
        VehicleTypes = shipment.VehicleTypes,
        Penalty = shipment.Penalty is null ? null : penalty,
    };

    private bool Keeps(RoutePin pin, List<Stop> stops, VehicleType type)
    {
        List<string> pinned =
            [.. pin.Stops.SelectMany(id =>
                shipments.FirstOrDefault(shipment => shipment.Id == id) is { } both ? [both.Pickup.Id, both.Delivery.Id] : new[] { id })];
        List<string> met = [.. stops.Select(stop => stop.Place.Id).Where(pinned.Contains)];
        return met.Count == 0 || (met.Count == pinned.Count && (pin.VehicleType ?? type.Id) == type.Id && (pin.Sequence != true || met.SequenceEqual(pinned)));
    }
}
