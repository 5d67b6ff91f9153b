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

    /// <summary>An instance of the request with other rules.</summary>
    public Instance Variant(RoutingProblem request) => rewritten?.Rewrite(request) ?? instance.Variant(request);

    private string Original(string id) => rewritten?.OriginalId(id) ?? id;
}
