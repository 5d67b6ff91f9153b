using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Diagnosis;

/// <summary>The ids and paths by which the request knows an instance's nodes and types. They differ where it was rewritten.</summary>
internal sealed class RequestTerms
{
    private readonly Instance instance;
    private readonly IRewrittenForm? rewritten;
    private readonly Lazy<Dictionary<string, (int Index, Customer Stop)>> stops;

    public RequestTerms(Instance instance)
    {
        (this.instance, rewritten) = (instance, instance.Form as IRewrittenForm);
        stops = new(() => Orders.Stops(Request).Index().ToDictionary(stop => stop.Item.Id, stop => (stop.Index, stop.Item)));
    }

    public RoutingProblem Request => rewritten?.Request ?? instance.Problem;

    public string Id(int node) => Original(instance.Places[node].Id);

    public string Id(Vehicle vehicle) => Original(instance.TypeOf(vehicle).Id);

    /// <summary>Null for a stop that only the rewriting has.</summary>
    public Customer? Stop(int customer) => stops.Value.GetValueOrDefault(Id(customer)).Stop;

    public string Path(int customer) => stops.Value.TryGetValue(Id(customer), out var stop) ? Orders.PathOf(Request, stop.Index) : "problem.progress";

    /// <summary>Whether a penalty would let the stop be left out: not once its goods are on board.</summary>
    public bool MayBecomeOptional(int customer)
    {
        var (id, shipment) = (Id(customer), Request.Shipments?.FirstOrDefault(shipment => shipment.Delivery.Id == Id(customer)));
        return Stop(customer) is not null && !(Request.Progress?.Routes ?? []).Any(route =>
            route.OnBoard?.Contains(id) == true || route.Done?.Any(stop => stop.Id == shipment?.Pickup.Id) == true);
    }

    /// <summary>An instance of the request with other rules, if there can be one.</summary>
    public Instance? Variant(RoutingProblem request) => rewritten is null ? instance.Variant(request) : rewritten.Rewrite(request);

    private string Original(string id) => rewritten?.OriginalId(id) ?? id;
}
