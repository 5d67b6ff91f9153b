namespace Orchestrator.Problems.WindFarm.Proof;

/// <summary>By a number of turbines from a set, the fewest hours on site that so many visits in a row can take.</summary>
/// <param name="First">Where they are the first of the set.</param>
/// <param name="Last">Where they are the last.</param>
internal sealed record SiteHours(double[] First, double[] Anywhere, double[] Last)
{
    /// <summary>For a vessel that goes string by string: a run is the end of one string, whole ones, and the start of another.</summary>
    /// <param name="strings">The hours at each string's turbines, as running totals from 0.</param>
    public static SiteHours AlongStrings(IReadOnlyList<double[]> strings)
    {
        double[] whole = [0, .. Enumerable.Repeat(double.PositiveInfinity, strings.Sum(totals => totals.Length - 1))];
        double[] first = [.. whole], anywhere = [.. whole], last = [.. whole];
        foreach (var totals in strings)
        {
            // Downward, so that each string is used once.
            var length = totals.Length - 1;
            for (var count = whole.Length - 1; count > 0; count--)
            {
                for (var taken = 1; taken <= Math.Min(length, count); taken++)
                {
                    var (rest, head, tail) = (count - taken, totals[taken], totals[length] - totals[length - taken]);
                    var all = taken == length ? head : double.PositiveInfinity;
                    anywhere[count] = Least(anywhere[count], anywhere[rest] + all, double.MinNative(last[rest] + head, first[rest] + tail));
                    first[count] = Least(first[count], first[rest] + all, whole[rest] + head);
                    last[count] = Least(last[count], last[rest] + all, whole[rest] + tail);
                    whole[count] = double.MinNative(whole[count], whole[rest] + all);
                }
            }
        }

        // A run may also lie inside one string.
        foreach (var totals in strings)
        {
            for (var from = 1; from < totals.Length; from++)
            {
                for (var to = from + 1; to < totals.Length; to++)
                {
                    anywhere[to - from] = double.MinNative(anywhere[to - from], totals[to] - totals[from]);
                }
            }
        }

        return new SiteHours(first, anywhere, last);
    }

    private static double Least(double one, double two, double three) => double.MinNative(one, double.MinNative(two, three));
}
