using System.Runtime.CompilerServices;

namespace Orchestrator.Problems.WeeklyFleet.Model;

/// <summary>
/// The times of a run of stops. Begun at any time up to <paramref name="LatestStart"/>, it ends <paramref name="Busy"/>
/// later, or at <paramref name="EarliestEnd"/> if a window makes it wait.
/// </summary>
internal readonly record struct Timing(double Busy, double EarliestEnd, double LatestStart)
{
    /// <summary>A time may pass its limit by this much: half of what the checker allows.</summary>
    public const double Tolerance = 5e-7;

    public static Timing Impossible => new(double.PositiveInfinity, double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>The least time from start to end, with the waiting that no start avoids.</summary>
    public double Duration => Math.Max(Busy, EarliestEnd - LatestStart);

    /// <summary>The first start that achieves <see cref="Duration"/>. An earlier one ends no sooner.</summary>
    public double EarliestStart => Math.Min(LatestStart, EarliestEnd - Busy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Timing Then(double leg, in Timing next)
    {
        var arrival = EarliestEnd + leg;
        return arrival <= next.LatestStart + Tolerance && arrival < double.PositiveInfinity
            ? new(Busy + leg + next.Busy, double.MaxNative(arrival + next.Busy, next.EarliestEnd), double.MinNative(LatestStart, next.LatestStart - leg - Busy))
            : Impossible;
    }
}
