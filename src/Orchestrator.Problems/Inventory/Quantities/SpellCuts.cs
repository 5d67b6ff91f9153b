using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Proof;
using Orchestrator.Problems.Inventory.Proof.Cuts;

namespace Orchestrator.Problems.Inventory.Quantities;

/// <summary>
/// Rounded capacity cuts across days. What a set of sites needs within a spell of days takes a whole number of vehicles. On a part of
/// the spell it takes as many, but for the sites that are visited in the rest.
/// </summary>
internal sealed class SpellCuts(QuantityModel model, StockProgram stock)
{
    // The parts of a spell that are tried lie within so many days of its end, and only spells that start on the first day have any.
    private const int LastDays = 3;

    private readonly (uint Days, double[] Needs)[] spells = [.. model.Spells()];

    /// <param name="values">Of the program's variables.</param>
    public IEnumerable<MasterRow> Find(Flow flow, double[] values) =>
        from spell in spells
        where flow.Formulation.ByDay || spell.Days == flow.Formulation.AllDays
        from part in flow.Formulation.ByDay && VisitPattern.Has(spell.Days, 0) ? PartsOf(spell.Days) : [spell.Days]
        from cut in Find(FlowView.Total(flow, part), spell.Days & ~part, spell.Needs, values)
        select cut;

    private static IEnumerable<uint> PartsOf(uint spell)
    {
        var end = VisitPattern.Count(spell);
        var runs = from first in Enumerable.Range(0, end).TakeLast(LastDays)
                   from after in Enumerable.Range(first + 1, end - first)
                   select VisitPattern.Every(after) & ~VisitPattern.Every(first);
        return runs.Append(spell).Distinct();
    }

    private IEnumerable<MasterRow> Find(FlowView view, uint otherDays, double[] needs, double[] values)
    {
        int[] others = [.. Enumerable.Range(0, model.Days).Where(day => VisitPattern.Has(otherDays, day))];

        // In vehicle loads: what a site gets in the part if it is visited on no other day, and the least that it gets if it is.
        (double Full, double Least, double Visited) Loads(int site)
        {
            var least = Math.Max(0, needs[site] - others.Sum(day => model.Most(site, day) ?? 0)) / model.Capacity;
            var visited = others.Sum(day => values[stock.Visited[site][day]]);
            return visited >= 1 ? (least, least, 0) : (needs[site] / model.Capacity, least, visited);
        }

        (double Full, double Least, double Visited)[] loads = [default, .. model.Sites.Select(Loads)];
        MasterRow Cut(Crowded found)
        {
            double Relief(int site) => found.Added(site, loads[site].Full) - found.Added(site, loads[site].Least);
            return view.Enter(found.Set, found.Vehicles + found.Set.Sum(site => found.Added(site, loads[site].Full))) with
            {
                Numbered = found.Set
                    .Where(site => Relief(site) > 0)
                    .SelectMany(site => others.Select(day => (stock.Visited[site][day], Relief(site))))
                    .ToDictionary(),
            };
        }

        return new RoundedCapacityCuts(view, site => [(loads[site].Full, 1 - loads[site].Visited), (loads[site].Least, loads[site].Visited)])
            .Find()
            .OrderByDescending(found => found.By)
            .Take(otherDays == 0 ? 2 * view.MostCuts : view.MostCuts)
            .Select(Cut);
    }
}
