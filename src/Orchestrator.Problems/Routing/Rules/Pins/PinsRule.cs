using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A route has all of a pin's stops or none, of the pin's type and in its sequence if it has them.</summary>
internal sealed class PinsRule : RoutingRule
{
    private const int MostPinsTried = 3;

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

    public override bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to) =>
        instance.Ties.PinOf[from] is { IsSequence: true } pin
            && pin == instance.Ties.PinOf[to]
            && Array.IndexOf(pin.Stops, to) != Array.IndexOf(pin.Stops, from) + 1;

    public override string? Obstacle(Reach reach)
    {
        var (instance, vehicle) = (reach.Instance, reach.Vehicle);
        if (instance.Ties.PinOf[reach.Customer] is not { } pin)
        {
            return null;
        }

        var loadsOnce = instance.Days == 1 && (vehicle.ReloadAt.Length == 0 || reach.Type.MaxTrips == 1);
        bool IsOverloaded() => instance.Loads.Index().Any(load => pin.Stops.Sum(stop => load.Item.Delivery[stop]) > vehicle.Capacities[load.Index]);
        bool IsDeliveredFirst() => instance.Ties.IsOrigin(reach.Customer)
            && Array.IndexOf(pin.Stops, instance.Ties.Partner[reach.Customer]) is >= 0 and var delivery && delivery < Array.IndexOf(pin.Stops, reach.Customer);

        return (pin.VehicleType ?? reach.Type.Id) != reach.Type.Id ? "its pin asks for another type: change the pin's vehicleType."
            : pin.Stops.Length > (long?)reach.Type.MaxStops * instance.Days
                ? $"its pin has {pin.Stops.Length} stops, and maxStops is {reach.Type.MaxStops}: raise that."
                : loadsOnce && IsOverloaded() ? "the orders of its pin are over the capacity together: let the vehicle reload, or pin fewer."
                : pin.IsSequence && IsDeliveredFirst() ? "its pin has the shipment delivered before it is picked up: change the sequence."
                : null;
    }

    /// <summary>The pins of the suspects, and failing that all: first without their sequence, and then not at all.</summary>
    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen)
    {
        var pins = loosen.Problem.Pins ?? [];
        var pickups = (loosen.Problem.Shipments ?? []).ToDictionary(shipment => shipment.Id, shipment => shipment.Pickup.Id);
        var suspected = pins.Index().Where(pin => pin.Item.Stops.Any(id => loosen.IsSuspected(pickups.GetValueOrDefault(id, id)))).Take(MostPinsTried);
        Remedy With(string path, string change, IEnumerable<RoutePin> changed) => new(path, change, loosen.Problem with { Pins = [.. changed] });

        IEnumerable<Remedy> Loosened(int index, RoutePin pin) =>
        [
            .. pin.Sequence == true
                ? [With(
                    $"problem.pins[{index}].sequence",
                    "if this pin's stops may come in any order",
                    pins.Select(other => other == pin ? pin with { Sequence = null } : other))]
                : Array.Empty<Remedy>(),
            With($"problem.pins[{index}]", "without this pin", pins.Where(other => other != pin)),
        ];

        return pins.Count == 0 ? [] : [[.. suspected.SelectMany(pin => Loosened(pin.Index, pin.Item)), With("problem.pins", "without any pin", [])]];
    }
}
