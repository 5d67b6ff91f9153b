using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>Charges what a vehicle pays for each visit, and counts a fault for each customer whose goods are not at the trip's depot.</summary>
internal sealed class Reassignment(Instance instance, Vehicle vehicle) : INarrowingCharge
{
    public (double Cost, Excess Excess) Of(in Draft trip, in Segment drive)
    {
        double cost = 0, faults = 0;
        for (int at = 1, count = trip.Count; at <= count; at++)
        {
            var node = trip.NodeAt(at);
            (cost, faults) = (cost + (vehicle.VisitCost?[node] ?? 0), faults + (MayLoad(node, trip.Trip) ? 0 : 1));
        }

        return (cost, new Excess(Faults: faults));
    }

    public Opening Narrow(Opening opening, Trip trip, int customer, in Excess weights) =>
        opening with { Floor = opening.Floor + (vehicle.VisitCost?[customer] ?? 0) + (MayLoad(customer, trip) ? 0 : weights.Faults) };

    private bool MayLoad(int customer, Trip trip) => !trip.Loads || instance.MayLoad(customer, trip.From);
}
