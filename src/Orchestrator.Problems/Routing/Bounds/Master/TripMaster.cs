using System.Runtime.InteropServices;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Lagrangian;
using Orchestrator.Problems.Routing.Bounds.Cuts;
using Orchestrator.Problems.Routing.Bounds.Pricing;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds.Master;

/// <summary>A lower bound on the cost of a plan, as a linear function of the vehicles that it uses of each group.</summary>
internal sealed record FleetBound(double Constant, double[] Slopes);

/// <summary>
/// Set partitioning over trips, with a variable for each group's vehicles. Its first rows cover the errands, in order; each class's
/// <see cref="FleetRows"/> and the cuts follow.
/// </summary>
internal sealed class TripMaster
{
    // Prices start this far up to their guesses, since a price that is too high draws walks into circles.
    private const double StartingShare = 0.9;

    // A customer falls short for want of columns as often as for a low price, so its steps are hardly lengthened.
    private const double CoverBoost = 2;

    // The scale of a price on vehicles, in typical trips' costs divided by their number.
    private const double FleetScale = 10;

    // Covers the rounding of the shifts' entries to single precision, and that of sums.
    private const double EntryError = 1e-6;
    private const double SumError = 1e-11;

    private readonly Instance instance;
    private readonly PricedRow total;

    // The longest workday is paid for up to the length that some customer needs. Its row charges what the mean workday has beyond that.
    private readonly double surePay;
    private readonly WorkRow? longest;
    private ColumnFiller filler = null!;

    private TripMaster(Instance instance, VehicleGroup[] groups, TripClass[] classes, bool paysPenalties)
    {
        (this.instance, Groups, Classes, Cuts) = (instance, groups, classes, new CutPool(instance.CustomerCount));
        var (guesses, trips) = FirstPrices.Of(instance, classes);
        double Penalty(int errand) => paysPenalties || !instance.IsOptional(errand) ? VehicleGroups.PenaltyOf(instance, errand) : 0;
        var mean = instance.Errands.Average(errand => Math.Min(guesses[errand], Penalty(errand)));
        (TypicalPrice, TypicalTrips, Covers) = (mean > 0 ? mean : 1, trips, new PricedRow[instance.CustomerCount]);
        foreach (var errand in instance.Errands)
        {
            var guess = Math.Min(guesses[errand], Penalty(errand));
            var row = new PricedRow(1, double.NegativeInfinity, Penalty(errand), (TypicalPrice + guess) / 2)
            {
                Centre = StartingShare * guess,
                MostBoost = CoverBoost,
            };
            Array.ForEach(instance.Ways(errand), way => Covers[way] = row);
        }

        total = PricedRow.EqualTo(0, FleetScale * TypicalPrice * instance.Errands.Length / trips / trips);
        Vehicles = Array.ConvertAll(groups, group => new PricedColumn { Cost = group.FixedCost });
        if (paysPenalties && instance.LongestWorkdayCost > 0)
        {
            var workdays = (double)instance.Days * Math.Min(MostVehicles, groups.Sum(group => group.Count));
            var sure = VehicleGroups.LongestWorkday(instance, groups);
            var unit = Math.Max(Instance.TimeTolerance, Math.Max(sure, classes.Max(one => one.Stops.Sum(stop => one.NearGap[stop])) / trips));
            surePay = instance.LongestWorkdayCost * sure;
            longest = new WorkRow(new PricedRow(-sure * workdays / unit, 0, instance.LongestWorkdayCost * unit / workdays, total.Scale), unit, 0);
        }
    }

    public VehicleGroup[] Groups { get; }

    public TripClass[] Classes { get; }

    /// <summary>By customer, the row that covers it.</summary>
    public PricedRow[] Covers { get; }

    public CutPool Cuts { get; }

    /// <summary>Of a customer.</summary>
    public double TypicalPrice { get; }

    /// <summary>In a plan.</summary>
    public double TypicalTrips { get; }

    public ProximalMaster<TripColumn> Solution { get; } = new();

    /// <summary>By group.</summary>
    public PricedColumn[] Vehicles { get; }

    public PricedColumn AllVehicles { get; } = new();

    /// <summary>No plan has more routes.</summary>
    public int MostVehicles => Math.Min(instance.Problem.MaxVehicles ?? int.MaxValue, instance.CustomerCount);

    /// <summary>The rows that depend only on the instance and the grids' axes.</summary>
    public IEnumerable<PricedRow> LastingRows =>
    [
        .. instance.Errands.Select(errand => Covers[errand]), total, .. Classes.SelectMany(trips => trips.Rows.All),
        .. longest is null ? [] : new[] { longest.Row },
    ];

    /// <summary>Null if time ran out, or no vehicle can serve anyone. Each class needs a grid before it is used.</summary>
    /// <param name="paysPenalties">False where what is no cost of a route is free: leaving an optional customer out, and the longest workday.</param>
    public static TripMaster? Of(Instance instance, VehicleGroup[] groups, bool paysPenalties, Deadline deadline)
    {
        // Days with the same customers are priced as one, and so are all days where there are too many sorts.
        int[] customers = [.. Enumerable.Range(0, instance.CustomerCount)];
        var sorts = Enumerable.Range(0, instance.Days)
            .Select(day => Array.FindAll(customers, customer => instance.IsDue(customer, day, day)))
            .GroupBy(due => string.Join(' ', due), (_, alike) => (Due: alike.First(), Days: alike.Count()))
            .ToList();
        sorts = sorts.Count * groups.Length <= VehicleGroups.Affordable(instance) ? sorts : [(customers, instance.Days)];
        TripClass[] classes =
        [
            .. groups.SelectMany(_ => sorts, (group, sort) => (Group: group, sort.Days, Stops: Array.FindAll(sort.Due, customer => group.Serves[customer])))
                .Where(one => one.Stops.Length > 0)
                .Select((one, index) => new TripClass(index, one.Group, one.Days, one.Stops, deadline)),
        ];
        return deadline.Passed || classes.Length == 0 ? null : new TripMaster(instance, groups, classes, paysPenalties);
    }

    /// <summary>Drops the columns that the grid or the class's memories may not allow. <see cref="Rebuild"/> must follow.</summary>
    public void PriceOn(TripClass trips, TripGrid grid)
    {
        Solution.Columns.RemoveAll(column => column.Class == trips && (grid != trips.Pricer.Grid || !trips.Memories.Allow(column.Walk)));
        trips.PriceOn(grid, total.Scale);
    }

    public void Rebuild(IEnumerable<BorderCut> cuts)
    {
        Cuts.Replace(cuts);
        Solution.SetRows([.. LastingRows, .. Cuts.All.Select(cut => cut.Row)]);
        filler = new ColumnFiller(Solution.Rows.Count, Covers, total, longest, Cuts);
        foreach (var (column, group) in Vehicles.Zip(Groups))
        {
            filler.FillVehicles(column, Classes.Where(trips => trips.Group == group));
        }

        (AllVehicles.Rows, AllVehicles.Entries) = ([total.Index], [-1]);
        Array.ForEach(Classes, trips => trips.Rows.FillShifts());
        Solution.Permanent.Clear();
        Solution.Permanent.AddRange([.. Classes.SelectMany(trips => trips.Rows.ShiftColumns), .. Vehicles, AllVehicles]);
        Solution.Columns.ForEach(filler.Fill);
        Solution.Refresh();
    }

    public TripPrices PricesOf(TripClass trips, double[] prices) => new(trips, Covers, longest, Cuts, prices);

    public TripColumn NewColumn(TripClass trips, Walk walk)
    {
        var group = trips.Group;
        var cost = trips.OverLegs(walk, group.Cost) + walk.Lateness + (group.Wage > 0 ? group.Wage * trips.WorkOf(walk) : 0);
        foreach (var stop in walk.Stops)
        {
            cost += group.VisitCost[stop];
        }

        var column = new TripColumn(trips, walk) { Cost = cost };
        filler.Fill(column);
        return column;
    }

    /// <summary>How much each class drives each leg in the solution, with the legs' ends renamed and their direction left out.</summary>
    public IEnumerable<(TripClass Class, int From, int To, double Value)> Flow(Func<int, int> leaving, Func<int, int> arriving, int depot)
    {
        var flow = new Dictionary<(int Class, int From, int To), double>();
        foreach (var column in Solution.Columns.Where(column => column.Value > 0))
        {
            var stops = column.Walk.Stops;
            for (var at = 0; at <= stops.Length; at++)
            {
                var (from, to) = (at > 0 ? leaving(stops[at - 1]) : depot, at < stops.Length ? arriving(stops[at]) : depot);
                CollectionsMarshal.GetValueRefOrAddDefault(flow, (column.Class.Index, Math.Min(from, to), Math.Max(from, to)), out _) += column.Value;
            }
        }

        return flow.Select(leg => (Classes[leg.Key.Class], leg.Key.From, leg.Key.To, leg.Value));
    }

    /// <summary>The Lagrangian bound at these prices, if no walk has a negative reduced cost under them.</summary>
    public FleetBound BoundAt(double[] prices)
    {
        // Two sorts of price do not touch the walks, and are set at their best: the tree keeps the total, and no shift may earn.
        prices = [.. prices];
        prices[total.Index] = 0;
        foreach (var rows in Classes.Select(trips => trips.Rows).Where(rows => rows.Shifts is not null))
        {
            prices[rows.Shifts!.Index] = 0;
            prices[rows.Shifts.Index] = -rows.ShiftColumns.Min(shift => shift.ReducedCost(prices)) + (EntryError * rows.Periods.Sum(row => prices[row.Index]));
        }

        var error = SumError * Solution.Rows.Sum(row => Math.Abs(prices[row.Index]) * Math.Max(1, Math.Abs(row.RightSide)));
        var constant = ((1 - SumError) * surePay) + Solution.Rows.Sum(row => row.RightSide * prices[row.Index]) - error;
        return new FleetBound(constant, Array.ConvertAll(Vehicles, column => column.ReducedCost(prices) - error));
    }
}
