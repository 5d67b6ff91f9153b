using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;

namespace Orchestrator.Problems.Routing.Search.Segments;

/// <summary>The segments that nearly every request needs, side by side. A rule that few use is an <see cref="ITripCharge"/> instead.</summary>
/// <param name="Faults">Missing roads, empty tanks and wrong days.</param>
internal readonly record struct Segment(TimeSegment Time, LoadSegment Load = default, ReleaseSegment Goods = default, double Distance = 0, double Faults = 0)
    : ISegment<Segment>
{
    /// <summary>A customer that is served on a day with goods that are loaded on that day.</summary>
    /// <param name="service">By node.</param>
    public static Segment Visit(Instance instance, double[] service, int customer, int day)
    {
        var (opens, closes, partner) = (instance.Opens[customer], instance.Closes[customer], instance.Ties.Partner[customer]);
        if (instance.Ties.IsOrigin(customer))
        {
            // Goods that are picked up sooner would be on board for too long.
            var stay = service[customer] + instance.Timing.SharedSetup[customer];
            opens = Math.Min(closes, Math.Max(opens, instance.Opens[partner] - instance.Timing.MaxRide[customer] - stay));
        }

        return new(
            new TimeSegment(service[customer], 0, opens, closes),
            LoadSegment.Of(instance.Demand[customer], instance.Loads[0].Pickup[customer]),
            new ReleaseSegment(instance.ReleaseOn(customer, day), instance.Loading[customer]),
            Faults: instance.IsDue(customer, day, day) ? 0 : 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Segment Join(in Segment first, in Leg leg, in Segment second) => new(
        TimeSegment.Join(first.Time, leg, second.Time),
        LoadSegment.Join(first.Load, leg, second.Load),
        ReleaseSegment.Join(first.Goods, leg, second.Goods),
        first.Distance + (leg.Distance + second.Distance),
        first.Faults + (leg.Faults + second.Faults));
}
