using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;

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

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) =>
        [loosen.Stops("setupTime", customer => customer with { SetupTime = null }, end => end with { SetupTime = null })];
}
