using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A drone's energy on a trip. Power is not linear in the load, so no segment can hold it, and the trip is walked.</summary>
internal sealed class EnergyUse(Instance instance, Battery battery, bool refuels) : ITripCharge
{
    private readonly long[] change = [.. instance.Loads[0].Pickup.Zip(instance.Demand, (pickup, delivery) => pickup - delivery)];

    public (double Cost, Excess Excess) Of(in Draft trip, in Segment drive)
    {
        var (load, energy, count) = (drive.Load.Delivery - trip.Trip.Cargo.Earlier.Delivery, 0.0, trip.Count);
        var hasTanks = refuels && count == trip.Trip.Count;
        for (var at = 0; at <= count; at++)
        {
            var stop = trip[at];
            load += change[stop.Node];
            energy += battery.Power(Math.Max(0, load)) * (hasTanks && trip.Trip.Tanks[at].Via is { } via ? via.Driving : stop.Leg.Duration);
        }

        return (energy * battery.EnergyCost, new Excess(Energy: Math.Max(0, energy - battery.Capacity)));
    }
}
