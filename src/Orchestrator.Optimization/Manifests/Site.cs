using System.Text.Json;
using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Manifests;

/// <summary>A place, and what it is to the problem: a depot, a customer and so on.</summary>
internal sealed record Site(Place Place, string Role)
{
    /// <summary>The shipment of which it is an end.</summary>
    public Shipment? Shipment { get; init; }

    public string? Name => Place.Name ?? Shipment?.Name;

    public JsonElement? Tags => Place.Tags ?? Shipment?.Tags;

    /// <summary>Its name with its id, or its id alone.</summary>
    public string Title => Naming.Title(Place.Id, Name);

    public bool IsDepot => Place is Depot or FleetDepot;

    /// <summary>Whether goods are handed over here.</summary>
    public bool IsStop => Place is Customer or FleetCustomer or ShipmentEnd;

    public static IReadOnlyList<Site> AllOf(Problem problem) => problem switch
    {
        RoutingProblem routing =>
        [
            .. As("depot", routing.Depots),
            .. As("customer", routing.Customers),
            .. (routing.Shipments ?? []).SelectMany(shipment =>
                (Site[])[new(shipment.Pickup, "pickup") { Shipment = shipment }, new(shipment.Delivery, "delivery") { Shipment = shipment }]),
            .. As("station", routing.Stations ?? []),
            .. As("position", (routing.Progress?.Routes ?? []).Select(route => route.Position).OfType<Place>()),
        ],
        WeeklyFleetProblem week => [.. As("depot", week.Depots), .. As("customer", week.Customers)],
        CyclicInventoryProblem cycle => [new(cycle.Plant, "plant"), .. As("supplier", cycle.Suppliers)],
        SplitDeliveryProblem cycle => [new(cycle.Supplier, "supplier"), .. As("customer", cycle.Customers)],
        InventoryRoutingProblem stock => [new(stock.Supplier, "supplier"), .. As("customer", stock.Customers)],
        WindFarmProblem farm => [new(farm.Port, "port"), .. As("turbine", farm.Strings.SelectMany(line => line.Turbines))],
        ArcRoutingProblem district => [.. As("junction", district.Junctions ?? [])],
        _ => [],
    };

    private static IEnumerable<Site> As(string role, IEnumerable<Place> places) => places.Select(place => new Site(place, role));
}

/// <summary>Users' names and tags, each on one line.</summary>
internal static class Naming
{
    public static string Title(string id, string? name) => (string.IsNullOrWhiteSpace(name) || name == id ? id : $"{name} ({id})").ReplaceLineEndings(" ");

    /// <summary>A list as "a; b", and an object as "key: value; key: value". Null if there are none.</summary>
    public static string? Tags(JsonElement? tags) => tags switch
    {
        { ValueKind: JsonValueKind.Array } list => string.Join("; ", list.EnumerateArray()),
        { ValueKind: JsonValueKind.Object } record => string.Join("; ", record.EnumerateObject().Select(tag => $"{tag.Name}: {tag.Value}")),
        _ => tags?.ToString(),
    } is { Length: > 0 } text ? text.ReplaceLineEndings(" ") : null;
}
