using Orchestrator.Problems.Inventory.Quantities;
using Orchestrator.Problems.Inventory.Replenishing;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.InventoryRouting;

/// <summary>States the stock rules in a linear model, with the lot-sizing cuts that tie each stock to its visits.</summary>
internal sealed class StockRows(StockInstance instance, StockProgram program)
{
    /// <summary>A cut spans at most so many days, unless it starts from the opening stock.</summary>
    public const int LongestSpell = 7;

    // A need must exceed a whole number of deliveries by this share of one to ask for another.
    private const double LeastRemainder = 1e-6;

    private readonly int days = instance.Days;
    private readonly double unit = program.Unit;

    public void Add()
    {
        var rules = instance.Rules;
        program.AddFixedCost(instance.FixedCost);
        program.AddStore(new Store(rules.SupplierHoldingCost, day => rules.Production[day], instance.Sites, -1, 0, _ => double.PositiveInfinity));
        foreach (var site in instance.Sites)
        {
            if (rules.FillsUp)
            {
                AddFillings(site, rules.Tanks[site]);
            }
            else
            {
                AddTank(site, rules.Tanks[site]);
            }
        }
    }

    /// <summary>
    /// The visit days are a path from before the first day to after the last, and each step settles a quantity and the cost of the days
    /// that it spans. Balances alone would let a plan run short by choice, to have less to fill.
    /// </summary>
    private void AddFillings(int site, Tank tank)
    {
        var steps = new List<(int From, int To, int Column, double Quantity)>();
        for (var from = -1; from < days; from++)
        {
            var level = from < 0 ? tank.Opening : tank.Limit[from];
            var cost = from < 0 ? 0 : tank.EndDay(ref level, from == days - 1, double.PositiveInfinity);
            for (var to = from + 1; to <= days && double.IsFinite(cost); to++)
            {
                var quantity = to == days ? 0 : Math.Max(0, tank.Limit[to] + tank.Use[to] - level);
                if (quantity <= instance.MostVisits * instance.Capacity)
                {
                    steps.Add((from, to, program.AddCharge(cost, most: 1), quantity));
                }

                level -= to < days ? tank.Use[to] : 0;
                cost += to < days ? tank.EndDay(ref level, to == days - 1, double.PositiveInfinity) : 0;
            }
        }

        var (leaving, arriving) = (steps.ToLookup(step => step.From, step => step.Column), steps.ToLookup(step => step.To));
        program.Mip.AddRow(new RowBuilder().Add(leaving[-1]).EqualTo(1));
        for (var day = 0; day < days; day++)
        {
            var visited = program.Visited[site][day];
            program.Mip.AddRow(new RowBuilder().Add(leaving[day]).Add(visited, -1).EqualTo(0));
            program.Mip.AddRow(new RowBuilder().Add(arriving[day].Select(step => step.Column)).Add(visited, -1).EqualTo(0));
            var brought = new RowBuilder().Add(program.Quantity[site][day], -1);
            program.Mip.AddRow(arriving[day].Aggregate(brought, (row, step) => row.Add(step.Column, step.Quantity / unit)).EqualTo(0));
        }
    }

    private void AddTank(int site, Tank tank)
    {
        int[] Lacking(double cost, int count) =>
            double.IsFinite(cost) ? [.. Enumerable.Range(0, count).Select(_ => program.AddCharge(cost * unit, double.PositiveInfinity))] : [];
        var (shortages, shortfall) = (Lacking(tank.ShortageCost, days), Lacking(tank.ClosingCost, tank.Closing > 0 ? 1 : 0));
        var stock = program.AddStore(new Store(tank.HoldingCost, day => -tank.Use[day], [site], 1, tank.Opening, day => tank.Limit[day])
        {
            BoughtIn = shortages,
        });
        if (tank.Closing > 0)
        {
            program.Mip.AddRow(new RowBuilder().Add(stock[^1]).Add(shortfall).AtLeast(tank.Closing / unit));
        }

        var columns = new Columns(program.Visited[site], stock, shortages, shortfall);
        program.Tighten(() => Enumerable.Range(0, days).SelectMany(day => CoverUse(tank, columns, day).Concat(LeaveRoom(tank, columns, day))));
        program.Tighten(() => CountVisits(site, tank));
    }

    /// <summary>What was delivered before a day covers each later day's need, unless a visit comes by then.</summary>
    private IEnumerable<Row> CoverUse(Tank tank, Columns columns, int first)
    {
        var row = new RowBuilder().Add(columns.Stock.Take(first).TakeLast(1));
        var total = first == 0 ? 0 : tank.Least(first - 1);
        double Needed(int day) => day < 0 ? 0 : Math.Max(0, (day == days - 1 ? tank.Closing : 0) - tank.Idle(day));
        for (var last = first; last < (first == 0 ? days : Math.Min(days, first + LongestSpell)); last++)
        {
            var need = Needed(last) - Needed(last - 1);
            row.Add(columns.Shortages.Skip(last).Take(1)).Add(last == days - 1 ? columns.Shortfall : []);
            if (need > tank.Slack)
            {
                total += need;
                yield return row.Add(columns.Visited[first..(last + 1)], need / unit).AtLeast(total / unit);
            }
        }
    }

    /// <summary>A tank lacks each earlier day's use to being full, and what it lacked at the opening, unless a visit has come since.</summary>
    private IEnumerable<Row> LeaveRoom(Tank tank, Columns columns, int last)
    {
        var (row, room) = (new RowBuilder().Add(columns.Stock[last]), tank.Room);
        var most = room - tank.Use[last];
        for (var first = last; first >= 0 && first > last - LongestSpell; first--)
        {
            var gone = first == 0 ? room - tank.Opening : tank.Use[first - 1];
            row.Add(columns.Shortages.Skip(first).Take(1), -1);
            if (gone > tank.Slack)
            {
                most -= gone;
                yield return row.Add(columns.Visited[first..(last + 1)], -gone / unit).AtMost(most / unit);
            }
        }
    }

    /// <summary>A spell of days has as many visits as its need takes, if each brings the most that it can.</summary>
    private IEnumerable<Row> CountVisits(int site, Tank tank) =>
        from first in Enumerable.Range(0, days)
        from last in Enumerable.Range(first, days - first)
        where first == 0 || last - first < LongestSpell
        let need = tank.Need(first, last)
        where need > 0
        let largest = Math.Min(instance.Capacity, Enumerable.Range(first, last - first + 1).Max(day => instance.Most(site, day)!.Value))
        where largest > 0 && need / largest > LeastRemainder
        select new RowBuilder().Add(program.Visits[site][first..(last + 1)]).AtLeast(Math.Ceiling((need / largest) - LeastRemainder));

    /// <param name="Shortages">By day, or none.</param>
    /// <param name="Shortfall">Of the closing stock, or none.</param>
    private sealed record Columns(int[] Visited, int[] Stock, int[] Shortages, int[] Shortfall);
}
