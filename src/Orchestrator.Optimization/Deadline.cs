using Orchestrator.Solvers;

namespace Orchestrator.Optimization;

/// <summary>
/// When work must stop: at a time on its <see cref="Clock"/>, or as soon as it is cancelled. Cheap enough to poll in a hot
/// loop. Solvers read no other clock, so on one that counts work they repeat exactly.
/// </summary>
internal readonly struct Deadline
{
    // Every look counts as some work, so that any loop that polls comes to an end.
    private const double PollSeconds = 4e-6;

    private readonly Clock clock;
    private readonly double end;

    private Deadline(Clock clock, double end, CancellationToken cancellation) => (this.clock, this.end, Cancellation) = (clock, end, cancellation);

    public CancellationToken Cancellation { get; }

    public bool Passed => PassedAfter(PollSeconds);

    public double SecondsLeft => Passed ? 0 : Math.Max(0, end - clock.Now);

    public LpOptions ForLp => new(TimeSpan.FromSeconds(SecondsLeft), Cancellation) { Clock = clock };

    public MipOptions ForMip => new(TimeSpan.FromSeconds(SecondsLeft), Cancellation) { Clock = clock };

    public static Deadline After(double seconds, CancellationToken cancellation = default) => After(seconds, default, cancellation);

    public static Deadline After(double seconds, Clock clock, CancellationToken cancellation) => new(clock, clock.Now + seconds, cancellation);

    /// <summary>Counts work that usually takes this many seconds. A loop whose turns take much longer than a poll must say so.</summary>
    public void Spend(double seconds) => clock.Spend(seconds);

    /// <summary>Spends, then polls.</summary>
    public bool PassedAfter(double seconds)
    {
        clock.Spend(seconds);
        return Cancellation.IsCancellationRequested || clock.Now >= end;
    }

    /// <summary>An earlier deadline that takes this fraction of the time left.</summary>
    public Deadline Share(double fraction) => AtMost(SecondsLeft * fraction);

    public Deadline AtMost(double seconds) => new(clock, Math.Min(end, clock.Now + seconds), Cancellation);

    /// <summary>A deadline on the same clock that owes nothing to this one's end or token.</summary>
    public Deadline Anew(double seconds, CancellationToken cancellation = default) => After(seconds, clock, cancellation);

    /// <summary>The same time with another token, which the caller has linked to this one's.</summary>
    public Deadline With(CancellationToken linked) => new(clock, end, linked);
}
