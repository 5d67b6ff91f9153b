using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Diagnosis;

/// <summary>Makes a rule's remedies from a function that loosens one field. What the function leaves as it is gives no remedy.</summary>
/// <param name="Suspects">The stops that a search could not fit in.</param>
internal sealed record Loosening(RoutingProblem Problem, IReadOnlyList<Customer> Suspects)
{
    private const int MostTypesTried = 4;
    private const int MostNamed = 10;

    private readonly HashSet<string> suspected = [.. Suspects.Select(stop => stop.Id)];

    /// <summary>More vehicles than this cannot help.</summary>
    public required int MostRoutes { get; init; }

    /// <summary>The few types that most of the suspects admit.</summary>
    public (int Index, VehicleType Item)[] Types { get; } =
    [
        .. Problem.VehicleTypes.Index()
            .OrderByDescending(type => Suspects.Count(customer => customer.VehicleTypes?.Contains(type.Item.Id) ?? true))
            .Take(MostTypesTried),
    ];

    /// <summary>The first few ids, quoted.</summary>
    public static string Names(IReadOnlyList<string> ids) =>
        string.Join(", ", ids.Take(MostNamed).Select(id => $"'{id}'")) + (ids.Count > MostNamed ? $" and {ids.Count - MostNamed} more" : "");

    public Remedy Type(int index, string field, string change, VehicleType changed) => new(
        $"problem.vehicleTypes[{index}].{field}",
        change,
        Problem with { VehicleTypes = [.. Problem.VehicleTypes.Select((type, at) => at == index ? changed : type)] });

    public IEnumerable<IEnumerable<Remedy>> EachType(string field, Func<VehicleType, string> change, Func<VehicleType, VehicleType> loosen) =>
        Types.Where(type => loosen(type.Item) != type.Item).Select(type => new[] { Type(type.Index, field, change(type.Item), loosen(type.Item)) });

    /// <summary>Each type in turn without one of its limits.</summary>
    public IEnumerable<IEnumerable<Remedy>> Without(string field, Func<VehicleType, VehicleType> drop) =>
        EachType(field, type => $"without the {field} of '{type.Id}'", drop);

    /// <summary>The suspected orders without one of their limits, and failing that all orders.</summary>
    public IEnumerable<Remedy> Orders(string field, Func<Customer, Customer>? ofCustomer, Func<Shipment, Shipment>? ofShipment = null) =>
        from all in (bool[])[false, true]
        let customers = Problem.Customers.Select(customer => all || IsSuspected(customer.Id) ? ofCustomer?.Invoke(customer) ?? customer : customer).ToList()
        let shipments = Problem.Shipments?.Select(shipment =>
            all || IsSuspected(shipment.Pickup.Id) || IsSuspected(shipment.Delivery.Id) ? ofShipment?.Invoke(shipment) ?? shipment : shipment).ToList()
        let ofCustomers = customers.Where((customer, at) => customer != Problem.Customers[at]).Select(customer => customer.Id).ToList()
        let ofShipments = (shipments ?? []).Where((shipment, at) => shipment != Problem.Shipments![at]).Select(shipment => shipment.Id).ToList()
        where ofCustomers.Count + ofShipments.Count > 0
        select new Remedy(
            ofCustomers.Count > 0 ? "problem.customers" : "problem.shipments",
            $"without the {field} of {(!all ? Names([.. ofCustomers, .. ofShipments]) : ofShipments.Count == 0 ? "every customer" : "every order")}",
            Problem with { Customers = customers, Shipments = shipments });

    /// <summary>The same, for a limit that customers and the ends of shipments have alike.</summary>
    public IEnumerable<Remedy> Stops(string field, Func<Customer, Customer> ofCustomer, Func<ShipmentEnd, ShipmentEnd> ofEnd) =>
        Orders(field, ofCustomer, shipment => shipment with { Pickup = ofEnd(shipment.Pickup), Delivery = ofEnd(shipment.Delivery) });

    public bool IsSuspected(string stop) => suspected.Contains(stop);

    /// <summary>All depots without one of their limits.</summary>
    public IEnumerable<Remedy> Depots(string field, Func<Depot, Depot> drop) => Problem.Depots.Any(depot => drop(depot) != depot)
        ? [new Remedy("problem.depots", $"without the {field} of any depot", Problem with { Depots = [.. Problem.Depots.Select(drop)] })]
        : [];
}
