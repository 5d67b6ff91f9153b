using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A load beyond the first, which a <see cref="Segment"/> holds. Its excess is counted in as many mean orders of the first.</summary>
internal sealed class FurtherLoad(Instance instance, LoadDimension load, long capacity) : INarrowingCharge
{
    private readonly LoadSegment[] visits = [.. load.Delivery.Zip(load.Pickup, LoadSegment.Of)];
    private readonly double inFirstLoad = MeanOrder(instance.Loads[0]) / MeanOrder(load);

    public static double MeanOrder(LoadDimension load) =>
        TypicalLeg.OrOne(load.Delivery.Zip(load.Pickup, (delivery, pickup) => (double)Math.Max(delivery, Math.Abs(pickup))).Average());

    public (double Cost, Excess Excess) Of(in Draft trip, in Segment drive) => (0, new Excess(inFirstLoad * Math.Max(0, Total(trip).Peak - capacity)));

    public Opening Narrow(Opening opening, Trip trip, int customer, in Excess weights)
    {
        var total = Total(new Draft(trip, Detour.None));
        var least = Math.Max(total.Delivery + visits[customer].Delivery, instance.Collects[customer] ? total.Pickup + visits[customer].Pickup : 0);
        return opening with { Floor = opening.Floor + (weights.Load * inFirstLoad * Math.Max(0, least - Math.Max(capacity, total.Peak))) };
    }

    private LoadSegment Total(in Draft trip)
    {
        var total = default(LoadSegment);
        for (int at = 1, count = trip.Count; at <= count; at++)
        {
            total = LoadSegment.Join(total, default, visits[trip.NodeAt(at)]);
        }

        return total;
    }
}
