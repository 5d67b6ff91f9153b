using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>
/// What the stops of a backward label's open workday cost for being late, beyond what no arrival avoids. That is a convex function of the
/// time of arrival, kept as its bends in order of time. A bend is minus its time, like the clock, and the rise in slope there.
/// </summary>
internal sealed class LatenessResource
{
    // Later bends are forgotten, which is a relaxation.
    private const int MostBends = 12;

    private readonly int first;
    private readonly int most;
    private readonly int clock;

    /// <param name="clock">Its slot.</param>
    public LatenessResource(ResourceList list, int clock)
    {
        var (due, closes) = (list.Network.Instance.Timing.Due, list.Network.Windows.Closes);
        (first, most, this.clock) = (list.Backward.Count, Math.Min(MostBends, list.Customers.Count(customer => due[customer] < closes[customer])), clock);
        var unordered = new Resource { ResetBy = Resets.Night, ComparedFrom = null };
        for (var bend = 0; bend < most; bend++)
        {
            list.DeclareBackward(needed: true, unordered with { Start = double.NegativeInfinity, PerTime = 1 });
            list.DeclareBackward(needed: true, unordered);
        }
    }

    public bool IsUsed => most > 0;

    /// <summary>How many bends a label has.</summary>
    public int Bends(ReadOnlySpan<double> used)
    {
        var count = 0;
        while (count < most && Slope(used, count) > 0)
        {
            count++;
        }

        return count;
    }

    public double TimeOf(ReadOnlySpan<double> used, int bend) => -used[first + (2 * bend)];

    /// <summary>The cost of arriving at a time.</summary>
    public double At(ReadOnlySpan<double> used, double time)
    {
        var cost = 0.0;
        for (var bend = 0; bend < most && TimeOf(used, bend) < time; bend++)
        {
            cost += Slope(used, bend) * (time - TimeOf(used, bend));
        }

        return cost;
    }

    /// <summary>Goes back over a stay, once the clock has.</summary>
    /// <returns>What it adds to the cost that no arrival avoids.</returns>
    public double Stay(Span<double> used, double opens, double length, double due, double lateCost)
    {
        Span<(double Time, double Slope)> bends = stackalloc (double, double)[MostBends + 1];
        var (count, cost, kept) = (Bends(used), 0.0, 0);
        for (var bend = 0; bend < count; bend++)
        {
            bends[bend] = (TimeOf(used, bend) - length, Slope(used, bend));
        }

        if (lateCost > 0)
        {
            var at = count++;
            for (; at > 0 && bends[at - 1].Time > due; at--)
            {
                bends[at] = bends[at - 1];
            }

            bends[at] = (due, lateCost);
        }

        foreach (var (bent, slope) in bends[..count])
        {
            var time = double.MaxNative(bent, opens);
            cost += slope * (time - bent);
            if (kept > 0 && time == TimeOf(used, kept - 1))
            {
                used[first + (2 * kept) - 1] += slope;
            }
            else if (kept < most && time < -used[clock])
            {
                Set(used, kept++, time, slope);
            }
        }

        for (; kept < Math.Min(count, most); kept++)
        {
            Set(used, kept, double.PositiveInfinity, 0);
        }

        return cost;
    }

    /// <summary>The most by which a rival costs more at any time at which this label can be reached.</summary>
    public double Surcharge(ReadOnlySpan<double> rival, ReadOnlySpan<double> used)
    {
        var (latest, worst, steeper) = (-used[clock], 0.0, 0.0);
        for (var bend = 0; bend < most && Slope(rival, bend) + Slope(used, bend) > 0; bend++)
        {
            steeper += Slope(rival, bend) - Slope(used, bend);
            worst = TimeOf(used, bend) is var time && time < latest ? Math.Max(worst, At(rival, time) - At(used, time)) : worst;
        }

        return double.IsFinite(latest) ? Math.Max(worst, At(rival, latest) - At(used, latest)) : steeper > 0 ? double.PositiveInfinity : worst;
    }

    private double Slope(ReadOnlySpan<double> used, int bend) => used[first + (2 * bend) + 1];

    private void Set(Span<double> used, int bend, double time, double slope) => (used[first + (2 * bend)], used[first + (2 * bend) + 1]) = (-time, slope);
}
