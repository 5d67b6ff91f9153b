using Orchestrator.Optimization.Lagrangian;
using Orchestrator.Problems.Routing.Bounds.Pricing;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds.Master;

/// <summary>A row that limits the work of trips. Where its price has a cap, work beyond the limit is paid for.</summary>
/// <param name="Unit">The work that has an entry of 1.</param>
/// <param name="PerWorkday">What each workday allows, in those units.</param>
internal sealed record WorkRow(PricedRow Row, double Unit, double PerWorkday);

/// <summary>The rows that tie a class of trips to the number of its vehicles. A row that cannot bind is null.</summary>
internal sealed class FleetRows(VehicleGroup group, double scale)
{
    private const int PeriodCount = 32;

    // The scales of a period's price and of a depot's, as shares of a vehicle's.
    private const double PeriodScale = 0.1;
    private const double BalanceScale = 0.1;

    private TripGrid grid = null!;

    /// <summary>The workdays cover the time that the trips take, and beyond some amounts only at a surcharge.</summary>
    public WorkRow[] WorkRows { get; } = !group.IsScarce ? [] :
    [
        .. double.IsFinite(group.Workday) ? [new WorkRow(PricedRow.AtLeast(0, scale), group.Workday, 1)] : Array.Empty<WorkRow>(),
        .. group.Surcharges.Select(surcharge => RowOf(surcharge, group, scale)),
    ];

    /// <summary>For each load and declared resource: the workdays, or the trips, together allow what the trips use.</summary>
    public (AdditiveResource Resource, PricedRow Row)[] Limits { get; } =
    [
        .. group.Limits.Where(limit => group.IsScarce || limit.Scope == ResourceScope.Trip).Select(limit => (limit, PricedRow.AtLeast(0, scale))),
    ];

    /// <summary>A workday has at most one trip that ends where it cannot reload.</summary>
    public PricedRow? Finals { get; } = group.IsScarce && group.Ends.Any(end => end.IsFinal) ? PricedRow.AtLeast(0, scale) : null;

    /// <summary>It has at most one that begins there. For round trips and lone trips, the other rows imply this.</summary>
    public PricedRow? Firsts { get; } =
        group.IsScarce && !group.MakesRoundTrips && !group.MakesOneTrip && group.Starts.Any(start => start.IsFirst) ? PricedRow.AtLeast(0, scale) : null;

    /// <summary>Each vehicle has a trip that ends where its route may.</summary>
    public PricedRow? Homecomings { get; } = group.IsScarce && group.Instance.Days == 1 ? PricedRow.AtLeast(0, scale) : null;

    /// <summary>By depot, all but one: as many trips leave as arrive.</summary>
    public Dictionary<int, PricedRow> Balances { get; } =
        group.Ends.Skip(1).Where(_ => group.MakesRoundTrips).ToDictionary(end => end.Node, _ => PricedRow.EqualTo(0, scale * BalanceScale));

    /// <summary>There are no more shifts than workdays.</summary>
    public PricedRow? Shifts { get; private set; }

    /// <summary>In each period of the day, the shifts cover the time that trips are under way. Only a grid on the clock has these.</summary>
    public PricedRow[] Periods { get; private set; } = [];

    /// <summary>A column for each start of a shift at which it begins or ends with a period. Any other is a mix of two of them.</summary>
    public PricedColumn[] ShiftColumns { get; private set; } = [];

    public double PeriodSteps => (double)grid.Steps / Periods.Length;

    public IEnumerable<PricedRow> All =>
    [
        .. WorkRows.Select(work => work.Row),
        .. Limits.Select(limit => limit.Row),
        .. new[] { Finals, Firsts, Homecomings, Shifts }.OfType<PricedRow>(),
        .. Balances.Values,
        .. Periods,
    ];

    private double[] ShiftStarts =>
    [
        .. Enumerable.Range(0, Periods.Length == 0 ? 0 : Periods.Length + 1)
            .SelectMany(period => new[] { period * PeriodSteps, (period * PeriodSteps) - grid.WorkdaySteps })
            .Select(start => Math.Clamp(start, 0, grid.Steps - grid.WorkdaySteps))
            .Distinct(),
    ];

    public void Use(TripGrid next)
    {
        if (next == grid)
        {
            return;
        }

        if (grid is null)
        {
            // The fixed cost starts out spread over what limits the vehicle.
            var limit = next.Axis == Axis.Load && group.MakesOneTrip ? Finals : WorkRows.FirstOrDefault()?.Row;
            limit?.Centre = group.FixedCost / group.Instance.Days;
        }

        grid = next;
        if (!group.IsScarce || grid.Axis != Axis.Clock || (group.MakesOneTrip && grid.WorkdaySteps >= grid.Steps))
        {
            (Shifts, Periods) = (null, []);
        }
        else if (Shifts is null)
        {
            (Shifts, Periods) = (PricedRow.AtLeast(0, scale), [.. Enumerable.Range(0, PeriodCount).Select(_ => PricedRow.AtLeast(0, scale * PeriodScale))]);
        }

        ShiftColumns = Array.ConvertAll(ShiftStarts, _ => new PricedColumn());
    }

    /// <summary>Gives the shifts their entries, once the rows are numbered.</summary>
    public void FillShifts()
    {
        foreach (var (column, start) in ShiftColumns.Zip(ShiftStarts))
        {
            column.Rows = [Shifts!.Index, .. Periods.Select(row => row.Index)];
            column.Entries = [-1, .. Periods.Select((_, period) => (float)Cover(period, start, start + grid.WorkdaySteps))];
        }
    }

    /// <summary>The share of a period that lies between two steps; negative if they are reversed.</summary>
    public double Cover(int period, double from, double to) => Math.Clamp((to / PeriodSteps) - period, 0, 1) - Math.Clamp((from / PeriodSteps) - period, 0, 1);

    private static WorkRow RowOf(Surcharge surcharge, VehicleGroup group, double scale)
    {
        var unit = double.IsFinite(group.Workday) ? group.Workday : group.Lead.Where(double.IsFinite).Append(surcharge.After).Max();
        return new WorkRow(new PricedRow(0, 0, surcharge.Cost * unit, scale), unit, surcharge.After / unit);
    }
}
