using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Manifests;

/// <summary>A customer or a shipment that a plan does not serve, or serves only in part.</summary>
/// <param name="Places">A customer, or a shipment's two ends.</param>
/// <param name="Share">How much of it is left out: 1, unless it is split.</param>
/// <param name="Load">Of that share, as is the penalty.</param>
internal sealed record LeftOutOrder(string Id, string? Name, IReadOnlyList<Place> Places, decimal Share, Load Load, decimal? Penalty, string? Reason)
{
    // The shares of a split order are rounded.
    private const decimal LeastShare = 1e-6m;

    public string Title => Naming.Title(Id, Name);

    /// <summary>The members of a group are one order, and those that are passed over are not left out.</summary>
    public static List<LeftOutOrder> AllOf(RoutingProblem problem, RoutingPlan plan)
    {
        var served = plan.Routes.SelectMany(route => route.Stops).ToLookup(stop => stop.Id, stop => stop.Share ?? 1);
        LeftOutOrder? Of(string id, string? name, Place[] places, Func<Load> load, decimal? penalty) =>
            1 - served[places[0].Id].Sum() is > LeastShare and var share
                ? new LeftOutOrder(id, name, places, share, load() * share, penalty * share, plan.Reasons?.GetValueOrDefault(id))
                : null;

        var customers = problem.Customers.Where(customer => customer.Group is null).Select(customer =>
            Of(customer.Id, customer.Name, [customer], () => Load.Of(customer.Demand, customer.Demands), customer.Penalty));
        var shipments = (problem.Shipments ?? []).Select(shipment =>
            Of(shipment.Id, shipment.Name, [shipment.Pickup, shipment.Delivery], () => Load.Of(shipment.Demand, shipment.Demands), shipment.Penalty));
        return [.. customers.Concat(shipments).OfType<LeftOutOrder>()];
    }
}
