using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Rewriting;

/// <summary>States a problem as a plainer one with the same best plans, at the same costs.</summary>
internal interface IRewriting
{
    RoutingProblem Problem { get; }

    /// <summary>A timed plan of the plainer problem as one of the given problem.</summary>
    RoutingPlan ToGiven(RoutingPlan plan);

    /// <summary>The other way. Only the order of the stops counts.</summary>
    RoutingPlan ToRewritten(RoutingPlan plan);

    /// <summary>Of a place, a shipment or a type.</summary>
    string GivenId(string id);
}
