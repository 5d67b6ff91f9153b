namespace Orchestrator.Problems.Inventory.Model;

/// <summary>
/// Finds a site's cheapest visit pattern without listing all of them: it fixes the longest gap and the day on
/// which that ends, then takes a shortest path round the rest of the cycle.
/// </summary>
internal sealed class PatternChooser(int days)
{
    private readonly double[] visitCosts = new double[days * (days + 1)];
    private readonly double[] reach = new double[days];
    private readonly uint[] visits = new uint[days];

    /// <summary>By the length of the longest gap. Infinity rules a length out.</summary>
    public double[] LongestGapCosts { get; } = new double[days + 1];

    /// <summary>The cost of a visit on this day, by the days of stock that it collects.</summary>
    public Span<double> VisitCosts(int day) => visitCosts.AsSpan(day * (days + 1), days + 1);

    /// <summary>Starts from the site's holding costs, for the caller to add its own to.</summary>
    /// <param name="forbidden">The cost of a visit that is not allowed.</param>
    public void Reset(VisitModel model, int site, double holdingWeight = 1, double forbidden = double.PositiveInfinity)
    {
        for (var gap = 1; gap <= model.MostGap[site]; gap++)
        {
            LongestGapCosts[gap] = holdingWeight * model.LongestGapCost(site, gap);
            for (var day = 0; day < days; day++)
            {
                visitCosts[(day * (days + 1)) + gap] = double.MinNative(forbidden, holdingWeight * model.VisitCost(site, day, gap));
            }
        }
    }

    public (uint Pattern, double Cost) Cheapest(int mostGap)
    {
        var best = (Pattern: 0u, Cost: double.PositiveInfinity);
        for (var longest = 1; longest <= mostGap; longest++)
        {
            var found = CheapestWithLongestGap(longest);
            best = found.Cost < best.Cost ? found : best;
        }

        return best;
    }

    public (uint Pattern, double Cost) CheapestWithLongestGap(int longest)
    {
        var best = (Pattern: 0u, Cost: double.PositiveInfinity);
        var ends = double.IsPositiveInfinity(LongestGapCosts[longest]) ? 0 : longest == 1 ? 1 : days;
        for (var end = 0; end < ends; end++)
        {
            reach[0] = LongestGapCosts[longest] + visitCosts[(end * (days + 1)) + longest];
            visits[0] = VisitPattern.Only(end);
            for (var step = 1; step <= days - longest; step++)
            {
                var day = end + step < days ? end + step : end + step - days;
                var (cheapest, from) = (double.PositiveInfinity, 0);
                for (var gap = Math.Min(step, longest); gap >= 1; gap--)
                {
                    var cost = reach[step - gap] + visitCosts[(day * (days + 1)) + gap];
                    if (cost < cheapest)
                    {
                        (cheapest, from) = (cost, step - gap);
                    }
                }

                reach[step] = cheapest;
                visits[step] = visits[from] | VisitPattern.Only(day);
            }

            if (reach[days - longest] < best.Cost)
            {
                best = (visits[days - longest], reach[days - longest]);
            }
        }

        return best;
    }
}
