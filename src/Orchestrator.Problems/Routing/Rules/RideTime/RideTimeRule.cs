using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A limit on the time from a trip's departure to the start of its last service.</summary>
internal sealed class RideTimeRule : RoutingRule
{
    public override void Validate(VehicleType type, string path, RequestValidation request)
    {
        request.Issues.NotNegative($"{path}.maxRideTime", type.MaxRideTime);
        if (type is { KeepsCargo: true, MaxRideTime: not null })
        {
            request.Issues.Add($"{path}.keepsCargo", $"The goods of '{type.Id}' have a maxRideTime, so they cannot wait overnight. Remove one of the two.");
        }
    }

    public override IEnumerable<ITripCharge> Charges(Instance instance, Vehicle vehicle) =>
        double.IsFinite(vehicle.MaxRideTime) ? [new RideExcess(vehicle)] : [];

    public override bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to) =>
        Reach.Exceeds(vehicle.Service[from] + vehicle.Legs.Duration(from, to), vehicle.MaxRideTime);

    public override string? Obstacle(Reach reach) => reach.Docks.Min(reach.TimeFrom) is var ride && Reach.Exceeds(ride, reach.Vehicle.MaxRideTime)
        ? $"the ride to it takes at least {ride:G12}, and maxRideTime is {reach.Type.MaxRideTime}: raise that."
        : null;

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) =>
        loosen.Without("maxRideTime", type => type.MaxRideTime is null ? type : type with { MaxRideTime = null, KeepsCargo = false });
}
