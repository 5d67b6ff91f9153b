using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Diagnosis;

/// <summary>The form of a problem that was rewritten from the request's. It lets reasons be given in the request's terms.</summary>
internal interface IRewrittenForm
{
    RoutingProblem Request { get; }

    /// <summary>What the request calls a stop, a shipment, a depot or a type. Any other id is returned as it is.</summary>
    string OriginalId(string id);

    /// <summary>The same rewriting, of a changed request. Null if that one cannot be rewritten.</summary>
    Instance? Rewrite(RoutingProblem request);
}
