using System.Runtime.CompilerServices;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A run of stops that begins at a known time. It gives a trip's time warp with fewer steps than joining segments takes.</summary>
/// <param name="Time">When its last stop is left.</param>
internal readonly record struct EarliestRun(double Time, double TimeWarp = 0)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EarliestRun Then(in TimeSegment next, double travel = 0)
    {
        var start = double.MaxNative(Time + travel, next.Earliest);
        return new(double.MinNative(start, next.Latest) + next.Duration, TimeWarp + next.TimeWarp + double.MaxNative(start - next.Latest, 0));
    }
}
