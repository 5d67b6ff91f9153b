using System.Runtime.CompilerServices;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Proof.Fleet;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>
/// The least time that a label's open workday takes, with the waiting that no start avoids. Its anchor is, forward, minus the latest start
/// of that workday and, backward, its earliest end. Wages, and trips that are put on vehicles afterwards, need both even without a limit.
/// </summary>
internal readonly struct DurationResource
{
    public DurationResource(ResourceList list)
    {
        var network = list.Network;
        Limit = network.Vehicle.MaxDuration + network.Windows.Tolerance;
        var binds = double.IsFinite(Limit) || network.Instance.LongestWorkdayCost > 0;
        var needed = binds || network.Vehicle.HasTimetable || (network.ByTrip && network.Windows.Closes.Any(double.IsFinite));
        var daily = new Resource { ResetBy = Resets.Night, ComparedFrom = binds ? Effort.Exact : null };
        Slot = list.Declare(needed, daily with { PerTime = 1, Limit = Limit });
        AnchorSlot = list.Declare(needed, daily with { Start = double.NegativeInfinity });
    }

    public int Slot { get; }

    public int AnchorSlot { get; }

    public double Limit { get; }

    public bool IsUsed => Slot != ResourceList.None;

    /// <param name="leaves">The clock after the stay.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Stay(Span<double> used, double closes, double length, double leaves)
    {
        var anchor = double.MaxNative(used[AnchorSlot], used[Slot] - closes);
        var duration = double.MaxNative(used[Slot] + length, leaves + anchor);
        (used[AnchorSlot], used[Slot]) = (anchor, duration);
        return duration <= Limit;
    }

    /// <param name="clock">Its slot.</param>
    public TripTimes Join(ReadOnlySpan<double> forward, ReadOnlySpan<double> backward, int clock) => new(
        -double.MaxNative(forward[AnchorSlot], forward[Slot] + backward[clock]),
        double.MaxNative(backward[AnchorSlot], backward[Slot] + forward[clock]),
        forward[Slot] + backward[Slot]);
}
