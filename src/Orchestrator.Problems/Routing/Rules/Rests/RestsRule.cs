using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A driver rests after so much driving.</summary>
internal sealed class RestsRule : RoutingRule
{
    public override void Validate(VehicleType type, string path, RequestValidation request)
    {
        request.Issues.Positive($"{path}.drivingRest.after", type.DrivingRest?.After);
        request.Issues.Positive($"{path}.drivingRest.duration", type.DrivingRest?.Duration);
    }
}
