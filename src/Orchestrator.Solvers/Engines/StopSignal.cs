using System.Diagnostics;

namespace Orchestrator.Solvers.Engines;

/// <summary>The time limit and cancellation of one solve, cheap enough to ask at every simplex iteration.</summary>
internal readonly struct StopSignal(TimeSpan limit, CancellationToken cancellation)
{
    private readonly long started = Stopwatch.GetTimestamp();

    public double SecondsLeft => Math.Max(0, limit.TotalSeconds - Stopwatch.GetElapsedTime(started).TotalSeconds);

    public bool IsSet => cancellation.IsCancellationRequested || Stopwatch.GetElapsedTime(started) >= limit;
}
