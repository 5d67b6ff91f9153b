using System.Diagnostics;
using Orchestrator.Solvers;

namespace Orchestrator.Optimization;

/// <summary>When work must stop: at a time, or as soon as it is cancelled. Cheap enough to poll in a hot loop.</summary>
internal readonly struct Deadline
{
    private readonly long end;

    private Deadline(double seconds, CancellationToken cancellation)
    {
        end = Stopwatch.GetTimestamp() + (long)(seconds * Stopwatch.Frequency);
        Cancellation = cancellation;
    }

    public CancellationToken Cancellation { get; }

    public bool Passed => Cancellation.IsCancellationRequested || Stopwatch.GetTimestamp() >= end;

    public double SecondsLeft => Cancellation.IsCancellationRequested ? 0 : Math.Max(0, (end - Stopwatch.GetTimestamp()) / (double)Stopwatch.Frequency);

    public LpOptions ForLp => new(TimeSpan.FromSeconds(SecondsLeft), Cancellation);

    public MipOptions ForMip => new(TimeSpan.FromSeconds(SecondsLeft), Cancellation);

    public static Deadline After(double seconds, CancellationToken cancellation = default) => new(seconds, cancellation);

    /// <summary>An earlier deadline that takes this fraction of the time left.</summary>
    public Deadline Share(double fraction) => AtMost(SecondsLeft * fraction);

    public Deadline AtMost(double seconds) => new(Math.Min(seconds, SecondsLeft), Cancellation);

    /// <summary>The same time with another token, which the caller has linked to this one's.</summary>
    public Deadline With(CancellationToken linked) => new(SecondsLeft, linked);
}
