namespace Orchestrator.Problems.Inventory.Model;

/// <summary>A model in which a site's visit days settle its quantities and its holding cost.</summary>
internal abstract class VisitModel(Network network, int days) : InventoryModel(network, days)
{
    /// <summary>By site, the mean quantity a day.</summary>
    public abstract double[] Daily { get; }

    /// <summary>By site, the most days that can lie between two visits.</summary>
    public abstract int[] MostGap { get; }

    /// <summary>The quantity of a visit that comes so many days after the one before.</summary>
    public abstract double Quantity(int site, int day, int gap);

    /// <summary>The holding cost of such a visit's gap. Infinite where the visit is not allowed.</summary>
    public abstract double VisitCost(int site, int day, int gap);

    /// <summary>The holding cost that depends on the longest gap alone.</summary>
    public virtual double LongestGapCost(int site, int gap) => 0;

    /// <summary>The holding cost that depends on each day's total quantity.</summary>
    public virtual double DayTotalsCost(ReadOnlySpan<double> totals) => 0;

    public double HoldingCost(int site, uint pattern)
    {
        var (cost, longest) = (0.0, 1);
        for (var rest = pattern; rest != 0; rest &= rest - 1)
        {
            var day = VisitPattern.First(rest);
            var gap = VisitPattern.Gap(pattern, day, Days);
            cost += VisitCost(site, day, gap);
            longest = Math.Max(longest, gap);
        }

        return cost + LongestGapCost(site, longest);
    }
}
