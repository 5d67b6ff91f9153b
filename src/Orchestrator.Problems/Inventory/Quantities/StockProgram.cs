using Orchestrator.Solvers;

namespace Orchestrator.Problems.Inventory.Quantities;

/// <summary>A stock that changes each day by a fixed amount and by what vehicles bring or take.</summary>
/// <param name="Sign">1 if the quantities moved at these sites add to it, -1 if they take from it.</param>
/// <param name="Opening">Null if the days repeat, so that it opens as it closes.</param>
internal sealed record Store(double HoldingCost, Func<int, double> Change, IEnumerable<int> Sites, int Sign, double? Opening, Func<int, double> Limit)
{
    /// <summary>By day, the variable of what is added at a price, or none.</summary>
    public int[] BoughtIn { get; init; } = [];
}

/// <summary>
/// The part of a linear model that knows no routes: by day, the number of routes, and each site's visits, quantity
/// and stock. Its methods take the problem's own units; its variables count thousandths of a vehicle load.
/// </summary>
internal sealed class StockProgram
{
    public const double UnitsPerLoad = 1000;

    // Stock bridges at most so many days in one lot-sizing cut.
    private const int LongestBridge = 7;

    private readonly QuantityModel model;
    private readonly double costUnit;
    private readonly List<Func<IEnumerable<Row>>> tightening = [];

    public StockProgram(QuantityModel model, double costUnit)
    {
        (this.model, this.costUnit, Unit) = (model, costUnit, model.Capacity / UnitsPerLoad);
        Routes = ByDay(_ => Mip.AddVariable(0, 0, model.Vehicles, integer: true));
        Visited = BySite((site, day) => Mip.AddVariable(0, 0, model.Most(site, day) is null ? 0 : 1, integer: true));
        Visits = model.MostVisits == 1 ? Visited : BySite((_, _) => Mip.AddVariable(0, 0, model.MostVisits, integer: true));
        Quantity = BySite((_, _) => Mip.AddVariable(0, 0, double.PositiveInfinity, integer: false));
        for (var day = 0; day < model.Days; day++)
        {
            CarryOnlyOnVisits(day);
        }

        tightening.Add(() => model.Sites.SelectMany(site => ByDay(day => new RowBuilder().Add(Visits[site][day]).Add(Routes[day], -1).AtMost(0))));
        model.AddStock(this);
    }

    public MipModel Mip { get; } = new();

    /// <summary>The quantity that a variable's 1 stands for.</summary>
    public double Unit { get; }

    public int[] Routes { get; }

    /// <summary>By site and day, whether any vehicle calls.</summary>
    public int[][] Visited { get; }

    /// <summary>By site and day, how many do.</summary>
    public int[][] Visits { get; }

    public int[][] Quantity { get; }

    /// <summary>The variables of every store.</summary>
    public List<int> Stocks { get; } = [];

    /// <summary>The other variables whose cost depends on the quantities or the visit days.</summary>
    public List<int> Charges { get; } = [];

    /// <summary>Rows that whole solutions keep anyway, and that tighten the LP.</summary>
    public IEnumerable<Row> Tightening => tightening.SelectMany(rows => rows());

    /// <summary>Rows that whole solutions need, but that an LP seldom breaks: a site that is passed counts as visited.</summary>
    public IEnumerable<Row> SeldomBroken => model.Sites.Where(_ => model.MostVisits > 1)
        .SelectMany(site => ByDay(day => new RowBuilder().Add(Visits[site][day]).Add(Visited[site][day], -model.MostVisits).AtMost(0)));

    public void AddFixedCost(double cost) =>
        Mip.AddRow(new RowBuilder().Add(Mip.AddVariable(cost / costUnit, 0, double.PositiveInfinity, integer: false)).EqualTo(1));

    /// <param name="cost">For a value of 1.</param>
    public int AddCharge(double cost, double most)
    {
        Charges.Add(Mip.AddVariable(cost / costUnit, 0, most, integer: false));
        return Charges[^1];
    }

    /// <summary>Adds to <see cref="Tightening"/>.</summary>
    public void Tighten(Func<IEnumerable<Row>> rows) => tightening.Add(rows);

    /// <returns>The stock at the end of each day.</returns>
    public int[] AddStore(Store store)
    {
        var stock = ByDay(day => Mip.AddVariable(store.HoldingCost * Unit / costUnit, 0, store.Limit(day) / Unit, integer: false));
        for (var day = 0; day < model.Days; day++)
        {
            var opening = day == 0 ? store.Opening : null;
            var balance = new RowBuilder()
                .Add(stock[day])
                .Add(stock[Wrap(day - 1)], opening is null ? -1 : 0)
                .Add(store.BoughtIn.Skip(day).Take(1), -1)
                .Add(store.Sites.Select(site => Quantity[site][day]), -store.Sign);
            Mip.AddRow(balance.EqualTo((store.Change(day) + (opening ?? 0)) / Unit));
        }

        Stocks.AddRange(stock);
        return stock;
    }

    public void EmptyOnVisit(int site, int day, int stock, double mostStock) =>
        Mip.AddRow(new RowBuilder().Add(stock).Add(Visited[site][day], mostStock / Unit).AtMost(mostStock / Unit));

    /// <summary>Lot-sizing cuts: a stock that is used holds each later day's use, unless a visit comes by then.</summary>
    public void CoverComingUse(int site, int[] stock, Func<int, double> use, bool cyclic) =>
        tightening.Add(() => Enumerable.Range(0, model.Days)
            .SelectMany(day => Bridge(site, stock[day], Enumerable.Range(day + 1, cyclic ? model.Days - 1 : model.Days - 1 - day), use)));

    /// <summary>Lot-sizing cuts: a stock that is made holds each earlier day's output, unless a visit has come since.</summary>
    public void HoldPastOutput(int site, int[] stock, Func<int, double> output, bool cyclic) =>
        tightening.Add(() => Enumerable.Range(0, model.Days)
            .SelectMany(day => Bridge(site, stock[day], Enumerable.Range(0, cyclic ? model.Days - 1 : day + 1).Select(back => day - back), output)));

    /// <summary>On a cycle, stocks add up to at least the convex envelope of what each number of visit days needs.</summary>
    public void NeedByVisitDays(int site, int[] stocks, Func<int, double> need) => tightening.Add(() => Envelope(site, stocks, need));

    /// <summary>The nights that a day's quantity waits in all, over a cycle with so many visit days spread evenly.</summary>
    public double LeastWaiting(int visitDays)
    {
        var (gap, longer) = Math.DivRem(model.Days, visitDays);
        return (visitDays * gap * (gap - 1) / 2) + (longer * gap);
    }

    private IEnumerable<Row> Bridge(int site, int stock, IEnumerable<int> days, Func<int, double> amount)
    {
        var (row, passed, total) = (new RowBuilder().Add(stock), new List<int>(), 0.0);
        foreach (var day in days.Take(LongestBridge).Select(Wrap))
        {
            passed.Add(Visited[site][day]);
            total += amount(day) / Unit;
            yield return row.Add(passed, amount(day) / Unit).AtLeast(total);
        }
    }

    private IEnumerable<Row> Envelope(int site, int[] stocks, Func<int, double> need)
    {
        yield return new RowBuilder().Add(Visited[site]).AtLeast(1);
        for (var corner = 1; corner < model.Days;)
        {
            var from = corner;
            double Slope(int to) => (need(to) - need(from)) / (to - from) / Unit;
            corner = Enumerable.Range(from + 1, model.Days - from).Reverse().MinBy(Slope);
            yield return new RowBuilder().Add(stocks).Add(Visited[site], -Slope(corner)).AtLeast((need(from) / Unit) - (Slope(corner) * from));
        }
    }

    private void CarryOnlyOnVisits(int day)
    {
        Mip.AddRow(new RowBuilder().Add(model.Sites.Select(site => Quantity[site][day])).Add(Routes[day], -UnitsPerLoad).AtMost(0));
        foreach (var site in model.Sites)
        {
            var most = Math.Min((model.Most(site, day) ?? 0) / Unit, model.MostVisits * UnitsPerLoad);
            Mip.AddRow(new RowBuilder().Add(Quantity[site][day]).Add(Visited[site][day], -most).AtMost(0));
            if (model.MostVisits > 1)
            {
                Mip.AddRow(new RowBuilder().Add(Visited[site][day]).Add(Visits[site][day], -1).AtMost(0));
            }
        }
    }

    private int Wrap(int day) => (day + model.Days) % model.Days;

    private T[] ByDay<T>(Func<int, T> make) => [.. Enumerable.Range(0, model.Days).Select(make)];

    private int[][] BySite(Func<int, int, int> make) => [[], .. model.Sites.Select(site => ByDay(day => make(site, day)))];
}
