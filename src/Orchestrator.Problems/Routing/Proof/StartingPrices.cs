using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>Estimates of the root's dual prices. Poor ones cost time, and never truth.</summary>
/// <param name="ByCustomer">What serving it earns. Of twins or a group, the first one's counts.</param>
internal sealed record StartingPrices(double[] ByCustomer)
{
    public double PriceOf(MasterRow row, Instance instance) =>
        row is not ExpressionRow { Expression: Covered { Customer: var customer } } ? 0
        : ByCustomer[customer] + (instance.Ties.IsOrigin(customer) ? ByCustomer[instance.Ties.Partner[customer]] : 0);
}
