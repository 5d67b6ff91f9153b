namespace Orchestrator.Optimization.Tree;

/// <summary>How far branching on each thing has raised the bound, per unit moved. Shared by a tree's threads.</summary>
internal sealed class PseudoCosts
{
    // A side that gains nothing must not erase the other's gain, nor a tiny move blow a gain up.
    private const double LeastGain = 1e-6;
    private const double LeastDistance = 1e-3;

    private readonly Lock gate = new();
    private readonly Dictionary<(object, bool Up), (double Sum, int Count)> gains = [];
    private double totalSum;
    private int totalCount;

    /// <summary>The product rule: a branch is good when both sides rise.</summary>
    public static double Score(double downGain, double upGain) => Math.Max(downGain, LeastGain) * Math.Max(upGain, LeastGain);

    public void Record(object key, bool up, double gain, double distance)
    {
        var perUnit = Math.Max(0, gain) / Math.Max(distance, LeastDistance);
        lock (gate)
        {
            var (sum, count) = gains.GetValueOrDefault((key, up));
            gains[(key, up)] = (sum + perUnit, count + 1);
            totalSum += perUnit;
            totalCount++;
        }
    }

    /// <summary>The expected score of a branch at this fractional part, and how often its less-known side was seen.</summary>
    public (double Score, int Seen) Estimate(object key, double fraction)
    {
        lock (gate)
        {
            var down = gains.GetValueOrDefault((key, false));
            var up = gains.GetValueOrDefault((key, true));
            return (Score(Mean(down) * fraction, Mean(up) * (1 - fraction)), Math.Min(down.Count, up.Count));
        }
    }

    public List<(TKey Key, bool Up, double Sum, int Count)> Export<TKey>()
    {
        lock (gate)
        {
            return [.. gains.Where(seen => seen.Key.Item1 is TKey).Select(seen => ((TKey)seen.Key.Item1, seen.Key.Up, seen.Value.Sum, seen.Value.Count))];
        }
    }

    /// <summary>Takes over what another worker has seen more often. The two may have learnt from each other, so their counts do not add up.</summary>
    public void Import<TKey>(List<(TKey Key, bool Up, double Sum, int Count)> others)
        where TKey : notnull
    {
        lock (gate)
        {
            foreach (var (key, up, sum, count) in others)
            {
                if (gains.GetValueOrDefault((key, up)) is var own && count > own.Count)
                {
                    gains[(key, up)] = (sum, count);
                    (totalSum, totalCount) = (totalSum + sum - own.Sum, totalCount + count - own.Count);
                }
            }
        }
    }

    private double Mean((double Sum, int Count) seen) => seen.Count > 0 ? seen.Sum / seen.Count : totalCount > 0 ? totalSum / totalCount : 1;
}
