using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>States a problem's customers and shipments as one list of stops.</summary>
internal static class Orders
{
    /// <summary>
    /// The customers, then the pickup and the delivery of each shipment. A shipment's load is a pickup at one end and a negative pickup
    /// at the other, and its penalty is that of its pickup.
    /// </summary>
    public static IReadOnlyList<Customer> Stops(RoutingProblem problem) =>
        problem.Shipments is { Count: > 0 } shipments ? [.. problem.Customers, .. shipments.SelectMany(Ends)] : problem.Customers;

    /// <summary>Where the request states the stop at a position of <see cref="Stops"/>.</summary>
    public static string PathOf(RoutingProblem problem, int stop) => stop - problem.Customers.Count is >= 0 and var end
        ? $"problem.shipments[{end / 2}].{(end % 2 == 0 ? "pickup" : "delivery")}"
        : $"problem.customers[{stop}]";

    /// <summary>Where it states the customer or the shipment that the stop belongs to.</summary>
    public static string OrderPathOf(RoutingProblem problem, int stop) =>
        stop - problem.Customers.Count is >= 0 and var end ? $"problem.shipments[{end / 2}]" : $"problem.customers[{stop}]";

    private static Customer[] Ends(Shipment shipment) =>
    [
        End(shipment, shipment.Pickup, sign: 1) with { Penalty = shipment.Penalty },
        End(shipment, shipment.Delivery, sign: -1) with { Penalty = shipment.Penalty is null ? null : 0 },
    ];

    private static Customer End(Shipment shipment, ShipmentEnd end, int sign) => new()
    {
        Id = end.Id,
        Name = end.Name ?? shipment.Name,
        Tags = end.Tags ?? shipment.Tags,
        X = end.X,
        Y = end.Y,
        Lat = end.Lat,
        Lon = end.Lon,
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
        Pickup = sign * shipment.Demand,
        Pickups = shipment.Demands?.ToDictionary(load => load.Key, load => sign * load.Value),
    };
}
