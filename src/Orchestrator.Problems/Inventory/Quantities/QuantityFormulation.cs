using Orchestrator.Optimization;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Proof;
using Orchestrator.Problems.Inventory.Proof.Cuts;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Inventory.Quantities;

/// <summary>The flow model: links, with no vehicle index, must match the visits of a <see cref="StockProgram"/>.</summary>
internal sealed class QuantityFormulation : Formulation, IVisitPricer
{
    // In vehicle loads.
    private const double LeastOverload = 1e-4;

    private readonly QuantityModel model;
    private readonly QuantityPlanner planner;
    private readonly StockProgram stock;
    private readonly Row[] heldBack;
    private readonly SpellCuts spells;

    public QuantityFormulation(QuantityModel model, QuantityPlanner planner)
        : base(model, DriveKind.Links, byDay: false)
    {
        (this.model, this.planner, stock) = (model, planner, new StockProgram(model, costUnit: 1));
        var upperBounds = stock.Mip.Variables
            .Index()
            .Where(entry => double.IsFinite(entry.Item.Upper))
            .Select(entry => new RowBuilder().Add(entry.Index).AtMost(entry.Item.Upper));
        heldBack = [.. upperBounds, .. stock.SeldomBroken, .. stock.Tightening];
        spells = new SpellCuts(model, stock);
    }

    private QuantityFormulation(QuantityFormulation whole)
        : base(whole.model, DriveKind.Links, byDay: true) =>
        (model, planner, stock, heldBack, spells) = (whole.model, whole.planner, whole.stock, whole.heldBack, whole.spells);

    public override bool FitsByDay => stock.Mip.Rows.Count <= MostRowsByDay;

    public override Formulation ToByDay() => new QuantityFormulation(this);

    public override IEnumerable<MasterColumn> LastingColumns(double artificialCost) =>
        stock.Mip.Variables.Select((variable, number) => new NumberedColumn(number, variable.Cost));

    public override MasterColumn Restore(int[] saved) =>
        saved is [(int)ColumnSort.Numbered, var number] ? new NumberedColumn(number, stock.Mip.Variables[number].Cost) : base.Restore(saved);

    public override IVisitPricer NewVisitPricer() => this;

    /// <summary>The LP holds every such column, so this only charges the bound with what the LP's tolerance let through.</summary>
    public double Price(List<(MasterRow Row, double Dual)> duals, double threshold, List<MasterColumn> found)
    {
        double[] reducedCosts = [.. stock.Mip.Variables.Select(variable => variable.Cost)];
        foreach (var (rule, dual) in duals.Where(entry => entry.Row.Numbered is not null))
        {
            foreach (var (number, weight) in rule.Numbered!)
            {
                reducedCosts[number] -= dual * weight;
            }
        }

        var mostGoods = model.MostGoods / stock.Unit;
        return reducedCosts.Select((cost, number) => Math.Min(0, cost) * Math.Min(stock.Mip.Variables[number].Upper, mostGoods)).Sum();
    }

    public override List<MasterRow> Separate(Flow flow)
    {
        var values = ValuesOf(flow);
        var broken = heldBack.Select(row => (Row: row, By: row.Excess(values))).Where(entry => entry.By > Flow.Tolerance);
        var cuts = broken.OrderByDescending(entry => entry.By).Take(2 * model.Size * model.Days).Select(entry => ToRow(entry.Row, RowRole.Cut)).ToList();
        foreach (var days in Layers)
        {
            var day = FlowView.Day(flow, days);
            cuts.AddRange(ConnectionCuts.Subtours(day)
                .Select(found => day.Enter(found.Set, 0) with { Numbered = Terms(On(days, stock.Visits[found.Site]), -1) }));
            double LoadOf(int site) => On(days, stock.Quantity[site]).Average(column => values[column]) / StockProgram.UnitsPerLoad;
            if (ConnectionCuts.Overloaded(day, LoadOf, LeastOverload) is { } set)
            {
                cuts.Add(day.Enter(set, 0) with { Numbered = Terms(set.SelectMany(site => On(days, stock.Quantity[site])), -1 / StockProgram.UnitsPerLoad) });
            }

            cuts.AddRange(DurationCuts.Find(day));
            cuts.AddRange(model.MostVisits == 1 ? Violated.Worst(BlossomCuts.Find(day), day.MostCuts) : []);
        }

        cuts.AddRange(spells.Find(flow, values));
        return cuts;
    }

    public override IEnumerable<Amount> VisitCounts(Flow flow)
    {
        var values = ValuesOf(flow);
        Counted[] perSite = model.MostVisits == 1 ? [Counted.VisitDays] : [Counted.VisitDays, Counted.Visits];
        return from days in Enumerable.Range(0, model.Days).Select(VisitPattern.Only).Append(AllDays).Distinct()
               from count in model.Sites
                   .SelectMany(site => perSite.Select(what => new IntegerExpression(what, days, site)))
                   .Concat(Layers.Append(AllDays).Contains(days) ? [] : [new IntegerExpression(Counted.Routes, days)])
               select new Amount(count, ColumnsOf(count).Sum(column => values[column]));
    }

    public override MasterRow Counting(IntegerExpression count) =>
        count.What == Counted.Link ? base.Counting(count) : new MasterRow { Role = RowRole.Decision, Numbered = Terms(ColumnsOf(count), 1) };

    /// <summary>Each site's most visited days, as many as it has in all.</summary>
    public override uint[] LikeliestPatterns(Flow flow)
    {
        var values = ValuesOf(flow);
        return Array.ConvertAll(stock.Visited, visited => visited.Index()
            .OrderByDescending(entry => values[entry.Item])
            .Take((int)Math.Round(visited.Sum(column => values[column])))
            .Aggregate(0u, (pattern, entry) => pattern | VisitPattern.Only(entry.Index)));
    }

    /// <summary>
    /// Whole links need not be a plan: where routes meet at a site, there may be no way to tell them apart that fits the
    /// vehicles. So the best plan on exactly these links is found apart, and the node goes on with all other links.
    /// </summary>
    public override Remainder? Settle(Flow flow, Deadline deadline)
    {
        var values = ValuesOf(flow);
        var routesMeet = stock.Visits.Any(visits => visits.Any(column => values[column] > 1.5));
        var settled = routesMeet
            ? RoundTrips.Within(flow) is { } routes && planner.Choose(routes, flow.Links, deadline)
            : planner.Load(flow.ToRoutes(), deadline);
        return settled ? new Remainder([], [.. AllOtherLinks(flow)]) : null;
    }

    protected override IEnumerable<MasterRow> ModelRows() =>
    [
        .. stock.Mip.Rows.Concat(model.Rotatable ? FixRotation() : []).Select(row => ToRow(row, RowRole.Model)),
        .. Layers.Select(days => Balanced(days) with { Set = [Network.Depot], Numbered = Terms(On(days, stock.Routes), -1) }),
        .. from days in Layers from site in model.Sites from rule in Passing(site, days) select rule with
        {
            Numbered = Terms(On(days, stock.Visits[site]), -1),
        },
    ];

    private static Dictionary<int, double> Terms(IEnumerable<int> columns, double weight) => columns.ToDictionary(column => column, _ => weight);

    private static IEnumerable<int> On(uint days, int[] byDay) => byDay.Where((_, day) => VisitPattern.Has(days, day));

    private static MasterRow ToRow(Row row, RowRole role) => new()
    {
        Role = role,
        AtLeast = double.IsFinite(row.Lower) ? row.Lower : null,
        AtMost = double.IsFinite(row.Upper) ? row.Upper : null,
        Numbered = row.Columns.Zip(row.Values).ToDictionary(),
    };

    /// <summary>Any plan can be rotated so that the largest site gets its largest quantity on day 0.</summary>
    private IEnumerable<Row> FixRotation()
    {
        var site = model.Sites.MaxBy(model.LeastTotal);
        return stock.Quantity[site]
            .Skip(1)
            .Select(other => new RowBuilder().Add(stock.Quantity[site][0]).Add(other, -1).AtLeast(0))
            .Append(new RowBuilder().Add(stock.Visited[site][0]).AtLeast(1));
    }

    /// <summary>Other solutions drive some link less, and there is a first such link; or else they drive more in all.</summary>
    private IEnumerable<MasterRow[]> AllOtherLinks(Flow flow)
    {
        var (kept, total) = (new List<MasterRow>(), 0.0);
        foreach (var (day, ((from, to), value)) in flow.Links
            .Index()
            .SelectMany(entry => entry.Item, (entry, link) => (entry.Index, link))
            .Where(entry => entry.link.Value > 0.5))
        {
            var (link, times) = (Counting(new IntegerExpression(Counted.Link, VisitPattern.Only(day), from, to)), Math.Round(value));
            yield return [.. kept, link with { AtMost = times - 1 }];
            kept.Add(link with { AtLeast = times });
            total += times;
        }

        yield return
        [
            .. kept,
            new MasterRow { Role = RowRole.Decision, AtLeast = total + 1, Numbered = Terms(stock.Routes.Concat(stock.Visits.SelectMany(visits => visits)), 1) },
        ];
    }

    private IEnumerable<int> ColumnsOf(IntegerExpression count) => On(count.Days, count.What switch
    {
        Counted.Routes => stock.Routes,
        Counted.VisitDays => stock.Visited[count.First],
        _ => stock.Visits[count.First],
    });

    private double[] ValuesOf(Flow flow)
    {
        var values = new double[stock.Mip.Variables.Count];
        flow.Others.ForEach(entry => values[((NumberedColumn)entry.Column).Number] = entry.Value);
        return values;
    }

    private sealed class NumberedColumn(int number, double cost) : MasterColumn(cost, lasting: true)
    {
        public int Number => number;

        public override double EntryIn(MasterRow rule) => rule.Numbered is { } terms && terms.TryGetValue(Number, out var weight) ? weight : 0;

        public override int[] Save() => [(int)ColumnSort.Numbered, Number];

        public override bool Equals(object? obj) => obj is NumberedColumn other && other.Number == Number;

        public override int GetHashCode() => ~Number;
    }
}
