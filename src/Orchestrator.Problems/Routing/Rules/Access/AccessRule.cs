using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>An order is served only by the vehicle types that it admits.</summary>
internal sealed class AccessRule : RoutingRule
{
    public override void Validate(Customer customer, string path, RequestValidation request) =>
        request.VehicleTypes($"{path}.vehicleTypes", customer.VehicleTypes);

    public override void Validate(Shipment shipment, string path, RequestValidation request) =>
        request.VehicleTypes($"{path}.vehicleTypes", shipment.VehicleTypes);

    public override bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to) => !vehicle.MayServe[from] || !vehicle.MayServe[to];

    public override string? Obstacle(Reach reach) =>
        reach.Stop.VehicleTypes?.Contains(reach.Type.Id) == false ? "the type is not among its vehicleTypes: add it there." : null;

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) =>
        [loosen.Orders("vehicleTypes", customer => customer with { VehicleTypes = null }, shipment => shipment with { VehicleTypes = null })];
}
