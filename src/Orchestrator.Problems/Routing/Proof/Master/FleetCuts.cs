using Orchestrator.Problems.Routing.Proof.Fleet;

namespace Orchestrator.Problems.Routing.Proof.Master;

/// <summary>A stretch of time for the vehicles of one type.</summary>
internal readonly record struct Stretch(int Vehicle, double From, double To)
{
    /// <summary>The share of it for which a trip is under way, whenever the trip starts.</summary>
    public double ShareOf(in TripTimes times)
    {
        var overlap = double.MinNative(double.MinNative(To - From, times.Length), double.MinNative(times.EarliestEnd - From, To - times.LatestStart));
        return overlap > 0 ? overlap / (To - From) : 0;
    }
}

/// <summary>A fleet-overlap cut: within a stretch of time, trips cannot be under way for longer than the vehicles together have.</summary>
internal sealed class OverlapCut(Stretch stretch) : MasterRow
{
    public Stretch Stretch => stretch;

    public override void Charge(double dual, Prices prices) => prices.ChargeOverlap(stretch, -dual);

    public override double Entry(MasterColumn column) =>
        column is RouteColumn driven && driven.Route.Vehicle == stretch.Vehicle ? stretch.ShareOf(driven.Times) : 0;
}

/// <summary>
/// A fleet-feasibility cut. Each class is the trips that serve some customer and are at least as hard to fit in as some times,
/// so a plan has at most one trip of each, and the fleet cannot drive one of every class. Only a pool can price it.
/// </summary>
internal sealed class ClashCut(int vehicle, (int Customer, TripTimes Times)[] classes) : MasterRow
{
    public (int Vehicle, (int Customer, TripTimes Times)[] Classes) Contents => (vehicle, classes);

    public bool Covers(int type, ReadOnlySpan<int> stops, in TripTimes times)
    {
        foreach (var (customer, least) in type == vehicle ? classes : [])
        {
            if (times.IsAsTightAs(least) && stops.Contains(customer))
            {
                return true;
            }
        }

        return false;
    }

    public override void Charge(double dual, Prices prices) => prices.Clashes.Add((this, -dual));

    public override double Entry(MasterColumn column) =>
        column is RouteColumn driven && Covers(driven.Route.Vehicle, driven.Route.Stops, driven.Times) ? 1 : 0;
}
