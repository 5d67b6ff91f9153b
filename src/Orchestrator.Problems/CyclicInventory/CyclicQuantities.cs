using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;
using Orchestrator.Problems.Inventory.Quantities;

namespace Orchestrator.Problems.CyclicInventory;

/// <summary>The variants that patterns do not cover: no cycle, no clearing, split collection.</summary>
internal sealed class CyclicQuantities(CyclicInstance instance, Scoreboard scoreboard) : RestrictedModel(instance)
{
    private readonly CyclicInstance instance = instance;
    private readonly bool cyclic = instance.Problem.Cyclic;

    public override double Capacity { get; } = Math.Min(instance.Capacity, instance.MostMoved * (1 + CyclicInstance.Slack));

    public override double MostGoods { get; } = Math.Max(instance.MostMoved, instance.Sites.Max(site => instance.At(site).OpeningTotal));

    public override bool Clears => instance.Problem.Clearing;

    public override double LeastTotal(int site) => instance.LeastTotal(site);

    public override double? Most(int site, int day) =>
        VisitPattern.Has(instance.At(site).ClosedDays, day) ? null : MostHeld(instance.At(site), day - 1) + instance.Daily[site];

    public override void AddStock(StockProgram program)
    {
        program.AddFixedCost(instance.IdleCost);
        foreach (var site in Sites)
        {
            var component = instance.At(site);
            var daily = component.Daily;
            int[] Store(StockPoint point, int sign) =>
                program.AddStore(new Store(point.HoldingCost, _ => -sign * daily, [site], sign, cyclic ? null : point.Opening, _ => point.Limit));
            var (source, sink) = (Store(component.Source, -1), Store(component.Sink, 1));
            program.HoldPastOutput(site, source, _ => daily, cyclic);
            program.CoverComingUse(site, sink, _ => daily, cyclic);
            for (var day = 0; Clears && day < Days; day++)
            {
                program.EmptyOnVisit(site, day, source[day], MostHeld(component, day));
            }

            if (cyclic)
            {
                program.NeedByVisitDays(site, source, visitDays => daily * program.LeastWaiting(visitDays));
                program.NeedByVisitDays(site, sink, visitDays => daily * program.LeastWaiting(visitDays));
                program.NeedByVisitDays(site, [source[0], sink[0]], visitDays => daily * ((Days - 1) / visitDays));
            }
        }
    }

    public override object ToPlan(IReadOnlyList<LoadedRoute> routes) => CyclicPlans.Of(instance, routes);

    public override List<DayRoute>? BestRoutes() => CyclicPlans.RoutesOf(instance, scoreboard.BestPlan<CyclicInventoryPlan>());

    /// <summary>The most that the source holds at the end of a day. On a cycle, a best plan empties it at some time.</summary>
    private double MostHeld(Component component, int day) => Math.Min(
        component.Source.Limit,
        cyclic
            ? Math.Min((Days - 1) * component.Daily, component.Sink.Limit)
            : Math.Min(component.OpeningTotal, component.Source.Opening + ((day + 1) * component.Daily)));
}
