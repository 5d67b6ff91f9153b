using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A trip may have to deliver before it collects, and may have to deliver something at all.</summary>
internal sealed class BackhaulsRule : RoutingRule
{
    public override bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to) =>
        vehicle.DeliveriesFirst && instance.Collects[from] && instance.Delivers[to];
}
