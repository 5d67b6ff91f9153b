using Orchestrator.Optimization;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>A heat that falls geometrically, and is cold after the given steps or at the deadline, whichever comes first.</summary>
internal sealed class Cooling(double hot, double steps, Deadline deadline)
{
    public static readonly double Hot = Tune.Get("HOT", 0.7);
    public static readonly double Warm = Tune.Get("WARM", 0.2);
    public static readonly double Mild = Tune.Get("MILD", 0.06);
    public static readonly double Cold = Tune.Get("COLD", 0.02);

    private readonly double seconds = deadline.SecondsLeft;
    private long taken;

    public long Taken => taken;

    /// <summary>Counts a batch of steps and gives its heat, or null at the end. Several threads may share one cooling.</summary>
    public double? Next()
    {
        var progress = Math.Max(Interlocked.Add(ref taken, Annealer.StepsInBatch) / steps, 1 - (deadline.SecondsLeft / seconds));
        return progress < 1 ? hot * Math.Pow(Cold / hot, progress) : null;
    }
}
