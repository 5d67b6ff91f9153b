namespace Orchestrator.Optimization.Tree;

/// <summary>How far branching on each thing has raised the bound, per unit moved. Shared by a tree's threads.</summary>
internal sealed class PseudoCosts<TKey>
    where TKey : notnull
{
    private readonly Lock gate = new();
    private readonly Dictionary<(TKey, bool Up), (double Sum, int Count)> gains = [];
    private double totalSum;
    private int totalCount;

    /// <summary>The product rule: a split is good when both sides rise.</summary>
    public static double Score(double downGain, double upGain) => Math.Max(downGain, 1e-6) * Math.Max(upGain, 1e-6);

    public void Record(TKey key, bool up, double gain, double distance)
    {
        var perUnit = Math.Max(0, gain) / Math.Max(distance, 1e-3);
        lock (gate)
        {
            var (sum, count) = gains.GetValueOrDefault((key, up));
            gains[(key, up)] = (sum + perUnit, count + 1);
            totalSum += perUnit;
            totalCount++;
        }
    }

    /// <summary>The expected score of a split at this fractional part, and how often its less-known side was seen.</summary>
    public (double Score, int Seen) Estimate(TKey key, double fraction)
    {
        lock (gate)
        {
            var down = gains.GetValueOrDefault((key, false));
            var up = gains.GetValueOrDefault((key, true));
            return (Score(Mean(down) * fraction, Mean(up) * (1 - fraction)), Math.Min(down.Count, up.Count));
        }
    }

    private double Mean((double Sum, int Count) seen) => seen.Count > 0 ? seen.Sum / seen.Count : totalCount > 0 ? totalSum / totalCount : 1;
}
