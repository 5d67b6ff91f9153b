using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A shipment is picked up and then delivered on one trip, within its time on board.</summary>
internal sealed class ShipmentsRule : RoutingRule
{
    public override void Validate(Shipment shipment, string path, RequestValidation request) =>
        request.Issues.NotNegative($"{path}.maxRideTime", shipment.MaxRideTime);

    public override void Validate(RoutingProblem problem, RequestValidation request) =>
        request.Issues.UniqueIds((problem.Shipments ?? []).Select((shipment, index) => ($"problem.shipments[{index}].id", shipment.Id)));
}
