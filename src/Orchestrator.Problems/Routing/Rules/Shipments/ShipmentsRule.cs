using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A shipment is picked up and then delivered on one trip, within its time on board.</summary>
internal sealed class ShipmentsRule : RoutingRule
{
    public override void Validate(Shipment shipment, string path, RequestValidation request) =>
        request.Issues.NotNegative($"{path}.maxRideTime", shipment.MaxRideTime);

    public override void Validate(RoutingProblem problem, RequestValidation request) =>
        request.Issues.UniqueIds((problem.Shipments ?? []).Select((shipment, index) => ($"problem.shipments[{index}].id", shipment.Id)));

    public override bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to)
    {
        var (ties, leg) = (instance.Ties, vehicle.Legs.Duration(from, to));
        return (ties.IsDestination(from) && ties.Partner[from] == to)
            || (ties.IsOrigin(from) && Reach.Exceeds(leg, instance.Timing.MaxRide[from]))
            || (ties.IsDestination(to) && Reach.Exceeds(leg, instance.Timing.MaxRide[to]));
    }

    public override string? Obstacle(Reach reach)
    {
        var (instance, pickup) = (reach.Instance, reach.Customer);
        if (!instance.Ties.IsOrigin(pickup))
        {
            return null;
        }

        var delivery = instance.Ties.Partner[pickup];
        if ((instance.DayMask[pickup] & instance.DayMask[delivery]) == 0)
        {
            return $"it has no day in common with its delivery at '{reach.Id(delivery)}': give both ends a day that they share.";
        }

        // The quickest way takes a search of all legs, and cannot fail where the direct one does not.
        return RideObstacle(reach, delivery, reach.Vehicle.Legs.Duration(pickup, delivery)) is null
            ? null
            : RideObstacle(reach, delivery, reach.Ways.Times(reach.Vehicle, pickup, outward: true)[delivery]);
    }

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) =>
        [loosen.Orders("maxRideTime", ofCustomer: null, shipment => shipment with { MaxRideTime = null })];

    private static string? RideObstacle(Reach reach, int delivery, double driving)
    {
        var (instance, pickup, id) = (reach.Instance, reach.Customer, reach.Id(delivery));
        var arrival = reach.Arrival(reach.Start(reach.Arrival(reach.Dawn, reach.TimeFrom(reach.Vehicle.Home))) + reach.Service, driving);
        var ride = Math.Max(driving, instance.Opens[delivery] - (instance.Closes[pickup] + reach.Service + instance.Timing.SharedSetup[pickup]));
        return double.IsInfinity(driving) ? $"no road leads from it to '{id}': add the missing legs to travel."
            : Reach.Exceeds(ride, instance.Timing.MaxRide[pickup])
                ? $"the ride to '{id}' takes at least {ride:G12}, and the shipment's maxRideTime is {instance.Timing.MaxRide[pickup]:G12}: raise that."
            : Reach.Exceeds(arrival, instance.Closes[delivery])
                ? $"its goods reach '{id}' at {arrival:G12} at the earliest, and that window closes at {instance.Closes[delivery]:G12}: "
                    + $"keep it open until then."
            : null;
    }
}
