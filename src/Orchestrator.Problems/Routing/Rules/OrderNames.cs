using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>Resolves the ids by which pins and progress name stops and shipments.</summary>
internal sealed class OrderNames(RoutingProblem problem, RequestValidation request)
{
    private readonly ILookup<string, string[]> meanings = request.Stops.Select(stop => (stop.Id, Stops: new[] { stop.Id }))
        .Concat((problem.Shipments ?? []).Select(shipment => (shipment.Id, Stops: new[] { shipment.Pickup.Id, shipment.Delivery.Id })))
        .ToLookup(name => name.Id, name => name.Stops);

    /// <summary>The one stop, or both ends of the shipment. None after reporting a fault.</summary>
    public string[] StopsOf(string path, string id)
    {
        if (!meanings.Contains(id))
        {
            request.Issues.Reference(path, id, [.. meanings.Select(name => name.Key)], "customer or shipment");
        }
        else if (meanings[id].DistinctBy(stops => stops.Length).Count() > 1)
        {
            request.Issues.Add(path, $"'{id}' is the id of both a shipment and a stop. Give the shipment an id of its own.");
            return [];
        }

        return meanings[id].FirstOrDefault([]);
    }
}
