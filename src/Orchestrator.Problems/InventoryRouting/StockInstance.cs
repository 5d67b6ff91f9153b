using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;
using Orchestrator.Problems.Inventory.Quantities;
using Orchestrator.Problems.Inventory.Replenishing;

namespace Orchestrator.Problems.InventoryRouting;

/// <summary>
/// The problem as the solvers see it. Stock that no plan can use, and room that no best plan fills, are left out, so that a vast tank or
/// store does not set the scale of the rest. Every customer is a site, since one that needs nothing may still lie on the way.
/// </summary>
internal sealed class StockInstance : QuantityModel
{
    // Covers the error of adding decimals as doubles.
    private const double Slack = 1e-13;

    private readonly Scoreboard scoreboard;
    private readonly string[] ids;

    public StockInstance(InventoryRoutingProblem problem, Scoreboard scoreboard)
        : base(RouteTerms.Of(problem.Vehicles).ToNetwork(problem.Travel, [problem.Supplier, .. problem.Customers]), problem.Days)
    {
        (Problem, this.scoreboard, ids) = (problem, scoreboard, [problem.Supplier.Id, .. problem.Customers.Select(customer => customer.Id)]);
        (Rules, FixedCost) = StockLimits.Of(problem);
        var (tanks, goods) = (Rules.Tanks[1..], Rules.Production.Sum());
        Capacity = Math.Min((double)problem.Vehicles.Capacity, goods > 0 ? goods : 1) * (1 + Slack);
        MostGoods = tanks.Select(tank => tank.Room - Math.Min(0, tank.Opening)).Append(goods).Append(Capacity).Max();

        // A best plan needs no more routes a day than one for each customer, and those that are full.
        Vehicles = (int)Math.Min(problem.Vehicles.Count ?? int.MaxValue, tanks.Length + (problem.SplitDeliveries ? goods / Capacity : 0));
        MostVisits = problem.SplitDeliveries ? Vehicles : 1;

        static double Priced(double cost, double quantity) => double.IsFinite(cost) ? cost * quantity : 0;
        CostCeiling = CeilingOver(FixedCost + (Days * Rules.SupplierHoldingCost * goods) + tanks.Sum(tank =>
            (tank.HoldingCost * tank.Limit.Sum()) + Priced(tank.ShortageCost, Math.Max(0, -tank.Idle(Days - 1))) + Priced(tank.ClosingCost, tank.Closing)));
    }

    public InventoryRoutingProblem Problem { get; }

    public Replenishment Rules { get; }

    /// <summary>What every plan pays for the stock and the shortages that <see cref="Rules"/> leave out.</summary>
    public double FixedCost { get; }

    public override int Vehicles { get; }

    public override int MostVisits { get; }

    public override double Capacity { get; }

    public override double CostCeiling { get; }

    public override double MostGoods { get; }

    public override double LeastTotal(int site) => Rules.Tanks[site].Need(0, Days - 1);

    public override IEnumerable<(uint Days, double[] Needs)> Spells() =>
        from first in Enumerable.Range(0, Days)
        from last in Enumerable.Range(first, Days - first)
        where first == 0 || last - first < StockRows.LongestSpell
        let needs = Rules.Tanks.Select((tank, site) => site == Network.Depot ? 0 : tank.Need(first, last)).ToArray()
        where needs.Sum() > 0
        select (VisitPattern.Every(last + 1) & ~VisitPattern.Every(first), needs);

    public override double? Most(int site, int day) =>
        Rules.Tanks[site] is var tank ? Math.Max(0, tank.Limit[day] + tank.Use[day] - tank.Least(day - 1)) : null;

    public override void AddStock(StockProgram program) => new StockRows(this, program).Add();

    public override object ToPlan(IReadOnlyList<LoadedRoute> routes) => StockPlans.Of(Problem, PlanDays.Of(routes, Days, ids));

    public override List<DayRoute>? BestRoutes() => PlanDays.ToRoutes(scoreboard.BestPlan<InventoryRoutingPlan>()?.Days, ids);
}
