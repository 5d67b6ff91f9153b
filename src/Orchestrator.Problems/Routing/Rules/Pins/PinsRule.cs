using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A route has all of a pin's stops or none, of the pin's type and in its sequence if it has them.</summary>
internal sealed class PinsRule : RoutingRule
{
    public override void Validate(RoutingProblem problem, RequestValidation request)
    {
        if (problem.Pins is null)
        {
            return;
        }

        var (names, pinnedAt) = (new OrderNames(problem, request), new Dictionary<string, string>());
        foreach (var (path, pin) in problem.Pins.At("problem.pins"))
        {
            if (pin.VehicleType is { } type)
            {
                request.VehicleType($"{path}.vehicleType", type);
            }

            if (pin.Stops.Count == 0)
            {
                request.Issues.Add($"{path}.stops", "The pin has no stop. List one, or remove the pin.");
            }

            foreach (var (idPath, id) in pin.Stops.At($"{path}.stops"))
            {
                foreach (var stop in names.StopsOf(idPath, id))
                {
                    if (!pinnedAt.TryAdd(stop, idPath))
                    {
                        request.Issues.Add(idPath, $"'{stop}' is also pinned at {pinnedAt[stop]}. Name each stop once, and join pins that share one.");
                    }
                }
            }
        }
    }
}
