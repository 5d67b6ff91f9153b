using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A drone's battery lasts for one trip, and drains faster the more it carries.</summary>
internal sealed class BatteryRule : RoutingRule
{
    // Keeps the power model's products and quotients well inside a double.
    private const double LeastConstant = 1e-9;
    private const double RoundingError = 1e-9;
    private const double LegsPerBatteryOver = 20;

    /// <summary>A drone has its own unit of time, which the problem's does not set.</summary>
    public override IEnumerable<Issue> Warnings(RoutingProblem problem)
    {
        var seconds = (decimal?)TimeUnits.SecondsOf(problem);
        return problem.VehicleTypes.Index()
            .Where(type => seconds is not null && type.Item.Drone is { } drone && drone.SecondsPerTimeUnit != seconds)
            .Select(type => new Issue(
                $"problem.vehicleTypes[{type.Index}].drone.secondsPerTimeUnit",
                $"The energy was worked out with {type.Item.Drone!.SecondsPerTimeUnit} s to a unit of time, but the timeUnit has {seconds}. Set it to that."));
    }

    public override void Validate(VehicleType type, string path, RequestValidation request)
    {
        if (type.Drone is { } drone)
        {
            request.Issues.Positive($"{path}.drone.batteryCapacity", drone.BatteryCapacity);
            request.Issues.NotNegative($"{path}.drone.energyCost", drone.EnergyCost);
            request.Issues.NotNegative($"{path}.drone.frameWeight", drone.FrameWeight);
            request.Issues.NotNegative($"{path}.drone.batteryWeight", drone.BatteryWeight);
            request.Issues.Positive($"{path}.drone.rotors", drone.Rotors);
            request.Issues.Between($"{path}.drone.rotorArea", drone.RotorArea, LeastConstant, Limits.Magnitude);
            request.Issues.Between($"{path}.drone.airDensity", drone.AirDensity, LeastConstant, Limits.Magnitude);
            request.Issues.Positive($"{path}.drone.gravity", drone.Gravity);
            request.Issues.Positive($"{path}.drone.secondsPerTimeUnit", drone.SecondsPerTimeUnit);
        }
    }

    public override IEnumerable<ITripCharge> Charges(Instance instance, Vehicle vehicle) =>
        vehicle.Battery is { } battery ? [new EnergyUse(instance, battery, refuels: double.IsFinite(vehicle.Range))] : [];

    public override Excess Weights(Instance instance, TypicalLeg leg) =>
        new(Energy: LegsPerBatteryOver * leg.Cost / (instance.Vehicles.Min(vehicle => vehicle.Battery?.Capacity) ?? 1));

    public override string? Obstacle(Reach reach)
    {
        if (reach.Vehicle.Battery is not { } battery)
        {
            return null;
        }

        var outward = (reach.MayBeOnBoardAtDawn ? reach.Docks.Append(reach.Vehicle.Home) : reach.Docks).Min(reach.TimeFrom);
        var collected = reach.Instance.Collects[reach.Customer] ? reach.Instance.Loads[0].Pickup[reach.Customer] : 0;
        var energy = (battery.Power(reach.Instance.Demand[reach.Customer]) * outward)
            + (battery.Power(collected) * reach.Docks.Concat(reach.Ends).Min(reach.TimeTo));
        return energy > battery.Capacity * (1 + RoundingError)
            ? $"the flight takes at least {energy:G6} kWh, and batteryCapacity is {reach.Type.Drone!.BatteryCapacity}: use a larger battery or a nearer depot."
            : null;
    }

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) => loosen.EachType(
        "drone.batteryCapacity",
        type => $"with twice the batteryCapacity of '{type.Id}'",
        type => type.Drone is { } drone ? type with { Drone = drone with { BatteryCapacity = 2 * drone.BatteryCapacity } } : type);
}
