using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>Counts a fault for each delivery that follows a pickup, and for a trip that delivers nothing, where the vehicle forbids those.</summary>
internal sealed class BackhaulOrder(Instance instance, Vehicle vehicle) : INarrowingCharge
{
    public (double Cost, Excess Excess) Of(in Draft trip, in Segment drive)
    {
        var (delivers, hasCollected, faults, count) = (!trip.Trip.Loads || trip.Trip.Cargo.Later.Delivery > 0, false, 0, trip.Count);
        for (var at = 1; at <= count; at++)
        {
            var node = trip.NodeAt(at);
            faults += vehicle.DeliveriesFirst && hasCollected && instance.Delivers[node] ? 1 : 0;
            (delivers, hasCollected) = (delivers || instance.Delivers[node], hasCollected || instance.Collects[node]);
        }

        return (0, new Excess(Faults: faults + (vehicle.MustDeliver && !delivers && count > 0 ? 1 : 0)));
    }

    public Opening Narrow(Opening opening, Trip trip, int customer, in Excess weights)
    {
        var (lastDelivery, firstPickup) = (0, trip.Count + 1);
        for (var at = 1; at <= trip.Count; at++)
        {
            (lastDelivery, firstPickup) =
                (instance.Delivers[trip[at]] ? at : lastDelivery, instance.Collects[trip[at]] ? Math.Min(at, firstPickup) : firstPickup);
        }

        var delivers = instance.Delivers[customer];
        return new Opening(
            vehicle.DeliveriesFirst && instance.Collects[customer] ? Math.Max(opening.First, lastDelivery) : opening.First,
            vehicle.DeliveriesFirst && delivers ? Math.Min(opening.Last, firstPickup - 1) : opening.Last,
            opening.Floor - (vehicle.MustDeliver && delivers && lastDelivery == 0 ? weights.Faults : 0));
    }
}
