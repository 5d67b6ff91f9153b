using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.SplitDelivery;

/// <summary>A customer with some demand.</summary>
/// <param name="Limit">Its capacity, or infinity.</param>
internal sealed record Outlet(DeliveryCustomer Customer, string Path, double[] Demand, double HoldingCost, double Limit);

/// <summary>
/// The problem as the solvers see it, in costs a day. As a visit model, each delivery lasts exactly until the next.
/// That model's days run backwards, because it takes a visit's quantity from the gap before it.
/// </summary>
internal sealed class DeliveryInstance : VisitModel
{
    // Covers the error of adding decimals as doubles.
    private const double Slack = 1e-13;

    private readonly Outlet[] outlets;
    private readonly (double Quantity, double Cost)[] deliveries;

    public DeliveryInstance(SplitDeliveryProblem problem)
        : this(problem, [.. problem.Customers.Select((customer, index) => OutletOf(problem, customer, index)).Where(outlet => outlet.Demand.Sum() > 0)])
    {
    }

    private DeliveryInstance(SplitDeliveryProblem problem, Outlet[] outlets)
        : base(
            RouteTerms.Of(problem.Vehicles).ToNetwork(problem.Travel, [problem.Supplier, .. outlets.Select(outlet => outlet.Customer)], problem.Days),
            problem.Days)
    {
        (Problem, this.outlets, SupplierHoldingCost) = (problem, outlets, (double)problem.Supplier.HoldingCost);
        Ids = [problem.Supplier.Id, .. outlets.Select(outlet => outlet.Customer.Id)];
        Daily = [0, .. outlets.Select(outlet => outlet.Demand.Average())];
        Output = Daily.Sum();
        MostGap = [.. Daily.Select(_ => Days)];
        Capacity = Math.Min((double)problem.Vehicles.Capacity, outlets.Length == 0 ? 1 : Days * Output) * (1 + Slack);

        // A best plan needs no more routes a day than one for each customer, and those that are full.
        Vehicles = (int)Math.Min(problem.Vehicles.Count ?? int.MaxValue, outlets.Length + (Days * Output / Capacity));
        Rotatable = Array.TrueForAll(outlets, outlet => outlet.Demand.Distinct().Count() == 1);
        CostCeiling = CeilingOver((Days + 1) * outlets.Sum(outlet => (outlet.HoldingCost + SupplierHoldingCost) * outlet.Demand.Average()));
        deliveries = [.. outlets.SelectMany(outlet => Enumerable.Range(0, Days).SelectMany(day => Deliveries(outlet, Days - 1 - day)))];

        var siteOf = Ids.Positions();
        OwnRoutes =
        [
            .. (problem.Routes ?? []).Select(route => route.Where(siteOf.ContainsKey).Select(id => siteOf[id]).ToArray()).Where(stops => stops.Length > 0),
        ];
    }

    public SplitDeliveryProblem Problem { get; }

    /// <summary>By place.</summary>
    public string[] Ids { get; }

    public int[][] OwnRoutes { get; }

    /// <summary>What the supplier makes each day.</summary>
    public double Output { get; }

    public double SupplierHoldingCost { get; }

    /// <summary>Each day's output is held for a night, whatever the plan.</summary>
    public double OutputHoldingCost => SupplierHoldingCost * Output;

    public override int Vehicles { get; }

    public override int MostVisits => Vehicles;

    public override double Capacity { get; }

    public override double CostCeiling { get; }

    public override bool Rotatable { get; }

    public override double[] Daily { get; }

    public override int[] MostGap { get; }

    public Outlet At(int site) => outlets[site - 1];

    public override double Quantity(int site, int day, int gap) => deliveries[((((site - 1) * Days) + day) * Days) + gap - 1].Quantity;

    public override double VisitCost(int site, int day, int gap) => deliveries[((((site - 1) * Days) + day) * Days) + gap - 1].Cost;

    public override double DayTotalsCost(ReadOnlySpan<double> totals)
    {
        var (stock, lowest, sum) = (0.0, 0.0, 0.0);
        for (var day = totals.Length - 1; day >= 0; day--)
        {
            stock += Output - totals[day];
            (lowest, sum) = (Math.Min(lowest, stock), sum + stock);
        }

        return SupplierHoldingCost * ((sum / Days) - lowest);
    }

    private static Outlet OutletOf(SplitDeliveryProblem problem, DeliveryCustomer customer, int index) => new(
        customer,
        $"problem.customers[{index}]",
        [.. (customer.DemandByDay ?? Enumerable.Repeat(customer.DailyDemand!.Value, problem.Days)).Select(demand => (double)demand)],
        (double)(customer.HoldingCost ?? problem.Supplier.HoldingCost),
        (double?)customer.Capacity ?? double.PositiveInfinity);

    /// <summary>A delivery on a real day that lasts one day, two days and so on.</summary>
    private IEnumerable<(double Quantity, double Cost)> Deliveries(Outlet outlet, int day)
    {
        var (quantity, nights) = (0.0, 0.0);
        for (var ahead = 0; ahead < Days; ahead++)
        {
            var demand = outlet.Demand[(day + ahead) % Days];
            (quantity, nights) = (quantity + demand, nights + (ahead * demand));
            yield return (quantity, quantity <= outlet.Limit * (1 + Slack) ? outlet.HoldingCost * nights / Days : double.PositiveInfinity);
        }
    }
}
