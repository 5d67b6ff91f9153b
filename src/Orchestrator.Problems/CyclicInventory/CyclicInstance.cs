using System.Runtime.CompilerServices;
using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.CyclicInventory;

/// <summary>
/// The problem as the solvers see it, with every visit clearing the stock. Place 0 is the plant, and the others are
/// the suppliers with something to move.
/// </summary>
internal sealed class CyclicInstance : VisitModel
{
    /// <summary>Covers the error of adding decimals as doubles, and stays inside what the checker allows.</summary>
    public const double Slack = 1e-13;

    private static readonly ConditionalWeakTable<CyclicInventoryProblem, CyclicInstance> Built = [];

    private readonly Component[] components;
    private readonly bool cyclic;
    private readonly int[] mostStoredGap;

    public CyclicInstance(CyclicInventoryProblem problem)
        : this(
            problem,
            [.. problem.Suppliers.Select((supplier, index) => new Component(supplier, index, problem.Direction)).Where(component => component.Daily > 0)])
    {
    }

    private CyclicInstance(CyclicInventoryProblem problem, Component[] components)
        : base(RouteTerms.Of(problem.Vehicles).ToNetwork(problem.Travel, [problem.Plant, .. components.Select(each => each.Supplier)]), problem.Days)
    {
        (Problem, this.components, cyclic) = (problem, components, problem.Cyclic);
        Ids = [problem.Plant.Id, .. components.Select(component => component.Supplier.Id)];
        Daily = [0, .. components.Select(component => component.Daily)];
        Capacity = (double)problem.Vehicles.Capacity * (1 + Slack);
        MostMoved = components.Sum(component => (Days * component.Daily) + component.Source.Opening);

        // A best plan needs no more routes a day than one for each supplier, and those that are full.
        Vehicles = (int)Math.Min(problem.Vehicles.Count, components.Length + (problem.SplitCollection ? MostMoved / Capacity : 0));
        MostVisits = problem.SplitCollection ? Vehicles : 1;
        VisitsSettleQuantities = problem.Cyclic && problem.Clearing && !problem.SplitCollection;
        Rotatable = cyclic && Array.TrueForAll(components, component => component.ClosedDays == 0);
        mostStoredGap =
        [
            Days,
            .. components.Select(component =>
                (int)Math.Min(Days, 1 + (Math.Min(component.Source.Limit, component.Sink.Limit) * (1 + Slack) / component.Daily))),
        ];
        MostGap = [.. mostStoredGap.Select((stored, site) => VisitsSettleQuantities ? (int)Math.Min(stored, Capacity / Daily[site]) : Days)];
        IdleCost = Days * problem.Suppliers
            .Where(supplier => supplier.DailyQuantity == 0)
            .Select(supplier => new Component(supplier, 0, problem.Direction))
            .Sum(idle => idle.NightCost(idle.Source.Opening));
        CostCeiling = CeilingOver(
            IdleCost + (Days * components.Sum(component =>
                (component.Source.HoldingCost + component.Sink.HoldingCost) * ((Days * component.Daily) + component.OpeningTotal))));
    }

    public CyclicInventoryProblem Problem { get; }

    /// <summary>By place.</summary>
    public string[] Ids { get; }

    /// <summary>Whether this model is the whole problem. Otherwise it is a restriction, or lacks the plans that never visit a supplier.</summary>
    public bool VisitsSettleQuantities { get; }

    /// <summary>All the goods that there are to move.</summary>
    public double MostMoved { get; }

    /// <summary>Holding the opening stock of the suppliers that are not visited.</summary>
    public double IdleCost { get; }

    public override int Vehicles { get; }

    public override int MostVisits { get; }

    public override double Capacity { get; }

    public override double CostCeiling { get; }

    public override bool Rotatable { get; }

    public override double[] Daily { get; }

    public override int[] MostGap { get; }

    /// <summary>Phases that run in one process on the same problem share its legs.</summary>
    public static CyclicInstance Of(CyclicInventoryProblem problem) => Built.GetValue(problem, static problem => new CyclicInstance(problem));

    public Component At(int site) => components[site - 1];

    /// <summary>What must be moved: a cycle's output, or else enough to keep the sink supplied and the source within its limit.</summary>
    public double LeastTotal(int site)
    {
        var component = At(site);
        var spare = cyclic ? 0 : Math.Min(component.Sink.Opening, component.Source.Limit - component.Source.Opening) * (1 + Slack);
        return Math.Max(0, (Days * component.Daily) - spare);
    }

    public Granularity FindGranularity() => Granularity.Of(components
        .SelectMany(component => new[] { component.Daily * component.Source.HoldingCost, component.Daily * component.Sink.HoldingCost })
        .Concat(Network.Legs));

    /// <summary>With no cycle, a gap that reaches back past day 0 marks the first visit, which takes the opening stock too.</summary>
    public override double Quantity(int site, int day, int gap) =>
        cyclic || gap <= day ? gap * Daily[site] : At(site).Source.Opening + ((day + 1) * Daily[site]);

    /// <summary>On a cycle, the stock of a gap waits at the source and not at the sink.</summary>
    public override double VisitCost(int site, int day, int gap)
    {
        var component = At(site);
        return VisitPattern.Has(component.ClosedDays, day) ? double.PositiveInfinity
            : !cyclic ? NightsCost(component, day, gap)
            : gap > mostStoredGap[site] ? double.PositiveInfinity
            : (component.Source.HoldingCost - component.Sink.HoldingCost) * component.Daily * (gap * (gap - 1) / 2);
    }

    /// <summary>On a cycle, source and sink together hold what bridges the longest gap.</summary>
    public override double LongestGapCost(int site, int gap) => cyclic ? At(site).Sink.HoldingCost * Daily[site] * Days * (gap - 1) : 0;

    /// <summary>The nights since the visit before. For the first visit, that includes the nights after the last.</summary>
    private static double NightsCost(Component component, int day, int gap)
    {
        var cost = component.NightCost(0);
        for (var waited = 1; waited < gap; waited++)
        {
            var night = day - gap + waited;
            cost += component.NightCost(gap > day && night >= 0 ? component.Source.Opening + ((night + 1) * component.Daily) : waited * component.Daily);
        }

        return cost;
    }
}
