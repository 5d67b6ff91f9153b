using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>
/// Driving and service in a label's open trip: forward since it left, backward up to the start of its last service. A backward label also
/// keeps the earliest start of that service, and so knows the waiting that leaving late cannot avoid.
/// </summary>
internal readonly struct RideTimeResource
{
    private readonly Windows windows;
    private readonly double limit;
    private readonly int ride;
    private readonly int lastService;

    public RideTimeResource(ResourceList list)
    {
        windows = list.Network.Windows;
        limit = list.Network.Vehicle.MaxRideTime + windows.Tolerance;
        var driving = new Resource { PerTime = 1, JoinLimit = limit, ResetBy = Resets.Loading };
        ride = list.Declare(double.IsFinite(limit), driving with { Start = double.NegativeInfinity }, forward: driving);
        lastService = list.DeclareBackward(double.IsFinite(limit), new Resource { Start = double.NegativeInfinity, ResetBy = Resets.Loading });
    }

    public bool IsUsed => ride != ResourceList.None;

    /// <param name="clock">Its slot.</param>
    public bool Serve(Span<double> used, in Vertex stop, double service, int clock, bool backward)
    {
        var (customer, before) = (stop.Node, used[ride]);
        used[ride] = double.MaxNative(0, before + service);
        if (!backward)
        {
            return before <= limit;
        }

        used[lastService] = double.MaxNative(used[lastService], (stop.Day * windows.DayLength) + windows.Opens[customer] + used[ride]);
        return Least(used, clock) + windows.Lead[customer] <= limit;
    }

    /// <summary>A stop that serves nobody.</summary>
    public void Wait(Span<double> used, double time)
    {
        if (IsUsed)
        {
            used[ride] += time;
        }
    }

    /// <summary>Whether a backward label that has reached its depot keeps the limit.</summary>
    public bool Fits(ReadOnlySpan<double> used, int clock) => !IsUsed || Least(used, clock) <= limit;

    // A vehicle may wait at the depot after loading, so it can leave as late as the windows allow.
    private double Least(ReadOnlySpan<double> used, int clock) => double.MaxNative(used[ride], used[lastService] + used[clock]);
}
