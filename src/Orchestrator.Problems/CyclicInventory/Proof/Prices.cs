using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Proof;

/// <summary>The LP's duals, turned into the reduced cost of each link, each bit of room on a route and each visit.</summary>
internal sealed class Prices
{
    private readonly CyclicInstance instance;
    private readonly int gaps;
    private readonly double[] links;
    private readonly double[] ends;
    private readonly double[] leaving;
    private readonly double[] rooms;
    private readonly List<(Rule Rule, double[]? ByGap, double Dual)>[] bySupplier;
    private List<(Rule Row, double Dual)> duals = [];

    public Prices(CyclicInstance instance)
    {
        this.instance = instance;
        gaps = instance.Days + 1;
        links = new double[instance.Legs.Length];
        ends = new double[instance.Size];
        leaving = new double[instance.Size];
        rooms = new double[instance.Size * gaps];
        bySupplier = [.. Enumerable.Range(0, instance.Size).Select(_ => new List<(Rule, double[]?, double)>())];
    }

    /// <summary>For the day last chosen, at <c>from * Size + to</c>.</summary>
    public ReadOnlySpan<double> Links => links;

    /// <summary>For the day last chosen.</summary>
    public double Room(int supplier, int gap) => rooms[(supplier * gaps) + gap];

    public void Load(List<(Rule Row, double Dual)> priced)
    {
        duals = priced;
        Array.ForEach(bySupplier, terms => terms.Clear());
        foreach (var (rule, dual) in priced)
        {
            foreach (var term in rule.Visits)
            {
                bySupplier[term.Supplier].Add((rule, term.ByGap, dual));
            }

            if (rule.LongestGap is { } longest)
            {
                bySupplier[longest.Supplier].Add((rule, null, dual));
            }
        }
    }

    public void ChooseDay(int day)
    {
        var size = instance.Size;
        instance.Legs.CopyTo(links, 0);
        Array.Clear(ends);
        Array.Clear(leaving);
        Array.Clear(rooms);
        foreach (var (rule, dual) in duals)
        {
            if (VisitPattern.Has(rule.DriveDays, day))
            {
                ChargeDriving(rule, dual);
            }
        }

        for (var from = 0; from < size; from++)
        {
            var row = links.AsSpan(from * size, size);
            for (var to = 0; to < size; to++)
            {
                row[to] -= leaving[from] + ends[from] + ends[to];
            }

            row[from] = double.PositiveInfinity;
        }
    }

    /// <summary>Sets the chooser's costs to the reduced costs of a supplier's patterns.</summary>
    public void Prepare(PatternChooser chooser, int supplier)
    {
        var mostGap = instance.MostGap[supplier];
        chooser.Reset(instance, supplier);
        foreach (var (rule, byGap, dual) in bySupplier[supplier])
        {
            // A term's weight without a visit is paid by every pattern, and a visit pays the difference.
            var (fromGap, always) = byGap is null ? (rule.LongestGap!.Value.Gap, dual) : (1, dual * byGap[0] * VisitPattern.Count(rule.VisitDays));
            for (var gap = fromGap; gap <= mostGap; gap++)
            {
                chooser.LongestGapCosts[gap] -= always;
            }

            for (var rest = byGap is null ? 0 : rule.VisitDays; rest != 0; rest &= rest - 1)
            {
                var costs = chooser.VisitCosts(VisitPattern.First(rest));
                for (var gap = 1; gap <= mostGap; gap++)
                {
                    costs[gap] -= dual * (byGap![gap] - byGap[0]);
                }
            }
        }
    }

    private void ChargeDriving(Rule rule, double dual)
    {
        var size = instance.Size;

        // A link counts a half for each end in the set, unless both are in it.
        foreach (var place in rule.Set)
        {
            ends[place] += dual / 2;
            foreach (var other in rule.Set)
            {
                links[(place * size) + other] += dual;
            }
        }

        foreach (var (from, to, weight, oneWay) in rule.Links)
        {
            links[(from * size) + to] -= dual * weight;
            links[(to * size) + from] -= oneWay ? 0 : dual * weight;
        }

        if (rule.Leaving is { } left)
        {
            leaving[left] += dual;
        }

        if (rule.Room is var (supplier, gap))
        {
            rooms[(supplier * gaps) + gap] -= dual;
        }
    }
}
