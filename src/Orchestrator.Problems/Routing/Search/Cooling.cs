using Orchestrator.Optimization;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>A heat that falls geometrically, and is cold after the given steps or at the deadline, whichever comes first.</summary>
internal sealed class Cooling(double hot, double steps, Deadline deadline)
{
    public const double Hot = 0.8;
    public const double Warm = 0.2;
    public const double Mild = 0.06;
    public const double Cold = 0.02;

    private readonly double seconds = deadline.SecondsLeft;
    private long taken;

    public Deadline Deadline => deadline;

    /// <summary>Counts a batch of steps and gives its heat, or null at the end. Several threads may share one cooling.</summary>
    public double? Next()
    {
        var progress = Math.Max(Interlocked.Add(ref taken, Annealer.StepsInBatch) / steps, 1 - (deadline.SecondsLeft / seconds));
        return progress < 1 ? hot * Math.Pow(Cold / hot, progress) : null;
    }
}
