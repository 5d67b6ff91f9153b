using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>
/// How far a trip's ride is over the limit, charged as time warp. The vehicle may wait at the depot, so the ride is the drive's
/// least duration, less the last service and the way back.
/// </summary>
internal sealed class RideExcess(Vehicle vehicle) : ITripCharge
{
    public (double Cost, Excess Excess) Of(in Draft trip, in Segment drive)
    {
        var last = trip[trip.Count];
        return (0, new Excess(TimeWarp: Excess.Beyond(drive.Time.Duration - (vehicle.Service[last.Node] + last.Leg.Duration) - vehicle.MaxRideTime)));
    }
}
