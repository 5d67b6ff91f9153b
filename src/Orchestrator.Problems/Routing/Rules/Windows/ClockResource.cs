using System.Runtime.CompilerServices;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>
/// Forward, the earliest time to drive on. Backward, minus the latest time to arrive, so that less is better and both directions share
/// their formulas. Where days have a length it runs on through the night, which keeps a workday from starting before the last has ended.
/// </summary>
internal readonly struct ClockResource
{
    private readonly double[] closing;
    private readonly double dayLength;

    public ClockResource(ResourceList list)
    {
        var (windows, vehicle) = (list.Network.Windows, list.Network.Vehicle);
        (closing, dayLength) = (windows.Closes, windows.DayLength);
        var binds = vehicle.HasTimetable || closing.Any(double.IsFinite);
        Slot = list.Declare(binds || double.IsFinite(vehicle.MaxDuration) || double.IsFinite(vehicle.MaxRideTime), new Resource
        {
            Start = double.NegativeInfinity,
            PerTime = 1,
            JoinLimit = 0,
            ResetBy = dayLength > 0 ? 0 : Resets.Night,

            // Or else the labels that put a break off would beat all that take it.
            ComparedFrom = vehicle.Workdays.Breaks.Length > 0 ? Effort.Quick : binds || double.IsFinite(vehicle.MaxDuration) ? Effort.Thorough : null,
        });
    }

    public int Slot { get; }

    public bool IsUsed => Slot != ResourceList.None;

    public double Midnight(int day) => day * dayLength;

    /// <summary>When a stay may start, on the clock of its direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Opens, double Closes) Window(in Vertex stop, double opensToday, double length, bool backward) =>
        Window(stop.Day, opensToday, closing[stop.Node], length, backward);

    /// <inheritdoc cref="Window(in Vertex, double, double, bool)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Opens, double Closes) Window(int day, double opensToday, double closesToday, double length, bool backward)
    {
        var (opens, closes) = (Midnight(day) + opensToday, Midnight(day) + closesToday);
        return backward ? (-(closes + length), -(opens + length)) : (opens, closes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Stay(Span<double> used, double opens, double closes, double length)
    {
        var arrival = used[Slot];
        used[Slot] = double.MaxNative(arrival, opens) + length;
        return arrival <= closes;
    }
}
