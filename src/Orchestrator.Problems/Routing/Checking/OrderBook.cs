using System.Runtime.CompilerServices;
using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>The checker's own reading of a request's places and orders.</summary>
internal sealed class OrderBook
{
    private const string Unnamed = "";

    // Every better plan of a search is checked.
    private static readonly ConditionalWeakTable<RoutingProblem, OrderBook> Known = [];

    private readonly RoutingProblem problem;
    private readonly Dictionary<string, Shipment> shipments;
    private readonly Dictionary<string, string> pinnedTypes = [];

    public OrderBook(RoutingProblem problem)
    {
        this.problem = problem;
        shipments = (problem.Shipments ?? []).ToDictionary(shipment => shipment.Id);
        Loads = [.. problem.VehicleTypes.SelectMany(type => type.Capacities?.Keys ?? []).Prepend(Unnamed).Distinct()];
        Place[] stops = [.. problem.Customers, .. (problem.Shipments ?? []).SelectMany(shipment => new[] { shipment.Pickup, shipment.Delivery })];
        var positions = (problem.Progress?.Routes ?? []).Select(route => route.Position).OfType<Place>();
        Places = [.. stops, .. problem.Depots, .. problem.Stations ?? [], .. positions];
        IndexOf = Places.Index().ToDictionary(place => place.Item.Id, place => place.Index);
        foreach (var pin in (problem.Pins ?? []).Where(pin => pin.VehicleType is not null))
        {
            foreach (var id in pin.Stops.SelectMany(id => StopsOf(id, stops.Length)))
            {
                pinnedTypes[id] = pin.VehicleType!;
            }
        }

        Calls = [.. problem.Customers.Select(CallAt), .. (problem.Shipments ?? []).SelectMany(CallsOf)];
    }

    /// <summary>The names of the loads, the unnamed one first.</summary>
    public string[] Loads { get; }

    /// <summary>Those of the <see cref="Calls"/> come first.</summary>
    public Place[] Places { get; }

    public Dictionary<string, int> IndexOf { get; }

    public Call[] Calls { get; }

    public static OrderBook Of(RoutingProblem problem) => Known.GetValue(problem, static problem => new OrderBook(problem));

    /// <summary>The stop with this id, or else both ends of the shipment.</summary>
    public string[] StopsOf(string id) => StopsOf(id, Calls.Length);

    public Call CallOf(string stop) => Calls[IndexOf[stop]];

    /// <summary>Null where the type states none.</summary>
    public decimal? Capacity(VehicleType type, int load) =>
        load == 0 ? type.StatedCapacity : type.Capacities?.TryGetValue(Loads[load], out var capacity) == true ? capacity : null;

    private static IReadOnlyList<IReadOnlyList<decimal>>? Either(IReadOnlyList<decimal>? window, IReadOnlyList<IReadOnlyList<decimal>>? windows) =>
        windows is [_, ..] ? windows : window is null ? null : [window];

    private string[] StopsOf(string id, int calls) =>
        IndexOf.GetValueOrDefault(id, calls) < calls ? [id] : [shipments[id].Pickup.Id, shipments[id].Delivery.Id];

    private decimal[] Amounts(decimal? unnamed, IReadOnlyDictionary<string, decimal>? named) =>
        Array.ConvertAll(Loads, name => (name == Unnamed ? unnamed : named?.GetValueOrDefault(name)) ?? 0);

    private Call CallAt(Customer customer)
    {
        var call = new Call(customer, customer.Id)
        {
            Brought = Amounts(customer.Demand, customer.Demands),
            Taken = Amounts(customer.Pickup, customer.Pickups),
            Windows = Either(customer.Window, customer.Windows),
            ServiceTime = customer.ServiceTime,
            ServiceTimes = customer.ServiceTimes,
            SetupTime = customer.SetupTime,
            DueTime = customer.DueTime,
            LateCost = customer.LateCost,
            Days = customer.Days,
            ReleaseTime = customer.ReleaseTime,
            ReleaseDay = customer.ReleaseDay ?? 1,
            LoadingTime = customer.LoadingTime,
            VehicleTypes = customer.VehicleTypes,
            Skills = customer.Skills,
            Penalty = customer.Penalty,
            Group = customer.Group,
        };
        return customer.Split == true ? call with { WholeShare = WholeShareOf(call, [customer.Id]) } : call;
    }

    private Call[] CallsOf(Shipment shipment)
    {
        Call End(ShipmentEnd end, int sign) => new(end, shipment.Id)
        {
            Shipment = shipment,
            Brought = new decimal[Loads.Length],
            Taken = Array.ConvertAll(Amounts(shipment.Demand, shipment.Demands), load => sign * load),
            Windows = Either(end.Window, end.Windows),
            ServiceTime = end.ServiceTime ?? 0,
            ServiceTimes = end.ServiceTimes,
            SetupTime = end.SetupTime,
            DueTime = end.DueTime,
            LateCost = end.LateCost,
            Days = end.Days,
            ReleaseTime = end.ReleaseTime ?? 0,
            LoadingTime = end.LoadingTime ?? 0,
            VehicleTypes = shipment.VehicleTypes,
            Skills = shipment.Skills,
            Penalty = shipment.Penalty,
        };

        var (pickup, delivery) = (End(shipment.Pickup, sign: 1), End(shipment.Delivery, sign: -1));
        var share = shipment.Split == true ? WholeShareOf(pickup, [shipment.Pickup.Id, shipment.Delivery.Id]) : 1;
        return [pickup with { WholeShare = share }, delivery with { WholeShare = share }];
    }

    /// <summary>The most of the order that a type can carry. What none can carry any of stays whole.</summary>
    private decimal WholeShareOf(Call call, string[] stops)
    {
        decimal Fitting(VehicleType type) => Enumerable.Range(0, Loads.Length).Min(load =>
            Math.Max(call.Brought[load], call.Taken[load]) is var size && Capacity(type, load) is { } room && room < size ? room / size : 1);

        var whole = problem.VehicleTypes
            .Where(type => type.Count != 0 && call.VehicleTypes?.Contains(type.Id) != false && !(call.Skills ?? []).Except(type.Skills ?? []).Any())
            .Where(type => stops.All(stop => pinnedTypes.GetValueOrDefault(stop, type.Id) == type.Id))
            .Select(Fitting)
            .DefaultIfEmpty()
            .Max();
        return whole > 0 ? whole : 1;
    }
}
