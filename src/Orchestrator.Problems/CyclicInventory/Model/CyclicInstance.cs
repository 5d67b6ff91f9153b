using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Problems.CyclicInventory.Model;

/// <summary>One vehicle's route on one day, without the plant.</summary>
internal readonly record struct DayRoute(int Day, int[] Stops);

/// <summary>The problem as the solvers see it. Place 0 is the plant, and the others are the suppliers with something to collect.</summary>
internal sealed class CyclicInstance
{
    public const int Plant = 0;

    private const int MostNeighbours = 64;

    // Covers the error of adding decimals as doubles, and stays inside what the checker allows.
    private const double LoadSlack = 1e-13;

    private readonly Supplier[] suppliers;
    private readonly int[] requestIndex;
    private readonly double[] nightAtSupplier;
    private readonly double[] nightAtPlant;
    private readonly int[]?[] neighbours;

    public CyclicInstance(CyclicInventoryProblem problem)
    {
        Problem = problem;
        requestIndex = [.. problem.Suppliers.Index().Where(entry => entry.Item.DailyQuantity > 0).Select(entry => entry.Index)];
        suppliers = [.. requestIndex.Select(index => problem.Suppliers[index])];
        Days = problem.Days;
        Size = suppliers.Length + 1;
        Vehicles = Math.Min(problem.Vehicles.Count, suppliers.Length);
        Capacity = (double)problem.Vehicles.Capacity * (1 + LoadSlack);
        Daily = ByPlace(supplier => supplier.DailyQuantity);
        nightAtSupplier = ByPlace(supplier => supplier.DailyQuantity * supplier.HoldingCost);
        nightAtPlant = ByPlace(supplier => supplier.DailyQuantity * (supplier.PlantHoldingCost ?? supplier.HoldingCost));
        MostGap = [.. Daily.Select(daily => (int)Math.Min(Days, Capacity / daily))];
        neighbours = new int[Size][];
        Legs = new RoadNetwork(problem.Travel, [problem.Plant, .. suppliers]).Distances();
        Symmetric = true;
        for (var from = 0; from < Size; from++)
        {
            Legs[(from * Size) + from] = 0;
            for (var to = 0; to < Size; to++)
            {
                var leg = Leg(from, to);
                Symmetric = Symmetric && (problem.Travel.Metric is not null || leg == Leg(to, from));
                HasMissingRoads |= double.IsInfinity(leg);
                LongestLeg = leg > LongestLeg && double.IsFinite(leg) ? leg : LongestLeg;
            }
        }
    }

    public CyclicInventoryProblem Problem { get; }

    public int Days { get; }

    /// <summary>Places, the plant included.</summary>
    public int Size { get; }

    public IEnumerable<int> Suppliers => Enumerable.Range(1, Size - 1);

    public int Vehicles { get; }

    public double Capacity { get; }

    public double[] Daily { get; }

    /// <summary>The most days of each supplier's stock that one visit can collect.</summary>
    public int[] MostGap { get; }

    /// <summary>At <c>from * Size + to</c>; infinite without a road.</summary>
    public double[] Legs { get; }

    public bool Symmetric { get; }

    public bool HasMissingRoads { get; }

    public double LongestLeg { get; }

    /// <summary>More than any plan can cost.</summary>
    public double CostCeiling => (1.01 * Days * ((2 * Size * LongestLeg) + (Days * (nightAtSupplier.Sum() + nightAtPlant.Sum())))) + 1e-6;

    public Granularity FindGranularity() => Granularity.Of(nightAtSupplier.Concat(nightAtPlant).Concat(Legs));

    public double Leg(int from, int to) => Legs[(from * Size) + to];

    public Supplier SupplierAt(int place) => suppliers[place - 1];

    public string PathOf(int place) => $"problem.suppliers[{requestIndex[place - 1]}]";

    /// <summary>The holding cost that one gap between visits adds: its stock waits at the supplier, not at the plant.</summary>
    public double GapCost(int supplier, int gap) => (nightAtSupplier[supplier] - nightAtPlant[supplier]) * (gap * (gap - 1) / 2);

    /// <summary>The holding cost of the stock that must be in the system to bridge the longest gap.</summary>
    public double LongestGapCost(int supplier, int gap) => nightAtPlant[supplier] * Days * (gap - 1);

    public double HoldingCost(int supplier, uint pattern)
    {
        var (cost, longest) = (0.0, 1);
        for (var rest = pattern; rest != 0; rest &= rest - 1)
        {
            var gap = VisitPattern.Gap(pattern, VisitPattern.First(rest), Days);
            cost += GapCost(supplier, gap);
            longest = Math.Max(longest, gap);
        }

        return cost + LongestGapCost(supplier, longest);
    }

    /// <summary>The nearest other suppliers, nearest first.</summary>
    public int[] Neighbours(int supplier) => neighbours[supplier] ??=
        [.. Suppliers.Where(other => other != supplier).OrderBy(other => Symmetric ? Leg(supplier, other) : Math.Min(Leg(supplier, other), Leg(other, supplier))).Take(MostNeighbours)];

    public uint[] PatternsOf(IEnumerable<DayRoute> routes)
    {
        var patterns = new uint[Size];
        foreach (var (day, stops) in routes)
        {
            Array.ForEach(stops, stop => patterns[stop] |= VisitPattern.Only(day));
        }

        return patterns;
    }

    public CyclicInventoryPlan ToPlan(IReadOnlyList<DayRoute> routes)
    {
        var patterns = PatternsOf(routes);
        InventoryStop Stop(int place, int day) => new() { Id = SupplierAt(place).Id, Quantity = SupplierAt(place).DailyQuantity * VisitPattern.Gap(patterns[place], day, Days) };
        InventoryRoute Route(DayRoute route) => new() { Stops = [.. route.Stops.Select(place => Stop(place, route.Day))] };
        return new CyclicInventoryPlan
        {
            Days = [.. Enumerable.Range(0, Days).Select(day => new CycleDay { Day = day + 1, Routes = [.. routes.Where(route => route.Day == day).Select(Route)] })],
        };
    }

    public List<DayRoute> RoutesOf(CyclicInventoryPlan? plan)
    {
        var placeOf = Suppliers.ToDictionary(place => SupplierAt(place).Id);
        return [.. (plan?.Days ?? []).SelectMany(day => day.Routes.Select(route => new DayRoute(day.Day - 1, [.. route.Stops.Select(stop => placeOf[stop.Id])])))];
    }

    private double[] ByPlace(Func<Supplier, decimal> value) => [0, .. suppliers.Select(supplier => (double)value(supplier))];
}
