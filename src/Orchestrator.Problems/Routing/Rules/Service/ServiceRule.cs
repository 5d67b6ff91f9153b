using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>How long a stop takes: its service time, which may depend on the vehicle type, and its setup.</summary>
internal sealed class ServiceRule : RoutingRule
{
    public override void ValidateStop(Customer stop, string path, RequestValidation request)
    {
        request.Issues.NotNegative($"{path}.serviceTime", stop.ServiceTime);
        request.Issues.NotNegative($"{path}.setupTime", stop.SetupTime);
        foreach (var (type, time) in stop.ServiceTimes ?? new Dictionary<string, decimal>())
        {
            request.VehicleType($"{path}.serviceTimes.{type}", type);
            request.Issues.NotNegative($"{path}.serviceTimes.{type}", time);
        }
    }
}
