using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Proof;
using Orchestrator.Problems.Inventory.Proof.Cuts;

namespace Orchestrator.Problems.CyclicInventory.Patterns;

/// <summary>Separates one solution. Constants are put on a supplier's patterns, so that no cut needs an artificial column.</summary>
internal sealed class PatternCuts(PatternFormulation formulation, CyclicInstance instance, Flow flow)
{
    private readonly ILookup<int, (Pattern Pattern, double Share)> chosen = Pattern.ChosenIn(flow);

    public List<MasterRow> Separate()
    {
        var cuts = new List<MasterRow>();
        foreach (var days in formulation.Layers)
        {
            var day = FlowView.Day(flow, days);
            cuts.AddRange(ConnectionCuts.Subtours(day).Select(found => Demand(day, days, found.Set, [found.Site], (_, gap) => gap > 0 ? 1 : 0)));
            if (ConnectionCuts.Overloaded(day, supplier => Loads(supplier, days, gap => gap).Sum(entry => entry.Load * entry.Share)) is { } set)
            {
                cuts.Add(Demand(day, days, set, set, Load));
            }

            cuts.AddRange(Violated.Worst(BlossomCuts.Find(day), day.MostCuts));
            cuts.AddRange(DurationCuts.Find(day));
            cuts.AddRange(Rounded(day, days, gap => gap, day.MostCuts));
            if (formulation.ByDay && instance.Days > 2)
            {
                // The other days collect whatever this one does not.
                cuts.AddRange(Rounded(FlowView.Total(flow, formulation.AllDays & ~days), days, gap => instance.Days - gap, day.MostCuts));
            }
        }

        var cycle = FlowView.Total(flow, formulation.AllDays);
        cuts.AddRange(Rounded(cycle, VisitPattern.Only(0), _ => instance.Days, 2 * cycle.MostCuts));
        return cuts;
    }

    /// <summary>Suppliers that overload a vehicle need two if each has as much again. This holds however slight the overload.</summary>
    public MasterRow Overload(DayRoute route, Func<int, int> gapOf)
    {
        var day = VisitPattern.Only(route.Day);
        return Demand(FlowView.Day(flow, day), day, route.Stops, route.Stops, (supplier, gap) =>
            (supplier == route.Stops[0] ? 2 : 0) - (gap < gapOf(supplier) ? 1 : 0));
    }

    private double Load(int supplier, int daysOfStock) => daysOfStock * instance.Daily[supplier] / instance.Capacity;

    /// <summary>A supplier's vehicle loads on the mean of some days, with their shares.</summary>
    private IEnumerable<(double Load, double Share)> Loads(int supplier, uint days, Func<int, int> daysOfStock)
    {
        foreach (var (pattern, share) in chosen[supplier])
        {
            for (var rest = days; rest != 0; rest &= rest - 1)
            {
                yield return (Load(supplier, daysOfStock(pattern.Gaps[VisitPattern.First(rest)])), share / VisitPattern.Count(days));
            }
        }
    }

    /// <param name="daysOfStock">What the view's drives collect, given the gap on the visit days.</param>
    private IEnumerable<MasterRow> Rounded(FlowView view, uint visitDays, Func<int, int> daysOfStock, int most) =>
        new RoundedCapacityCuts(view, supplier => Loads(supplier, visitDays, daysOfStock))
            .Find()
            .OrderByDescending(found => found.By)
            .Take(most)
            .Select(found =>
            Demand(view, visitDays, found.Set, found.Set, (supplier, gap) =>
                (supplier == found.Set[0] ? found.Vehicles : 0) + found.Added(supplier, Load(supplier, daysOfStock(gap)))));

    /// <summary>The cut that routes enter a set at least as often as the gaps of some suppliers demand.</summary>
    private MasterRow Demand(FlowView view, uint visitDays, int[] set, int[] suppliers, Func<int, int, double> demand) =>
        view.Enter(set, 0) with
        {
            VisitDays = visitDays,
            Visits = [.. suppliers.Order().Select(supplier => formulation.Term(supplier, gap => -demand(supplier, gap)))],
        };
}
