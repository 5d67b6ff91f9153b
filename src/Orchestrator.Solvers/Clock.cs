using System.Diagnostics;

namespace Orchestrator.Solvers;

/// <summary>
/// What limits are measured on: the wall clock, which is the default value, or a count of work that moves only when a
/// solver spends some. Work is reckoned in the seconds that it usually takes, so the same limits serve both.
/// </summary>
internal readonly struct Clock
{
    private const double TicksPerSecond = 1e9;
    private static readonly long Origin = Stopwatch.GetTimestamp();
    private static readonly double SecondsPerStamp = 1.0 / Stopwatch.Frequency;

    private readonly Counter? work;

    private Clock(Counter work) => this.work = work;

    public bool CountsWork => work is not null;

    /// <summary>Seconds since the clock began.</summary>
    public double Now => work is null ? (Stopwatch.GetTimestamp() - Origin) * SecondsPerStamp : Volatile.Read(ref work.Ticks) / TicksPerSecond;

    public static Clock OfWork() => new(new Counter());

    /// <summary>Counts work. The wall clock moves by itself, and ignores this.</summary>
    public void Spend(double seconds)
    {
        if (work is not null)
        {
            Interlocked.Add(ref work.Ticks, (long)(seconds * TicksPerSecond));
        }
    }

    private sealed class Counter
    {
        public long Ticks;
    }
}
