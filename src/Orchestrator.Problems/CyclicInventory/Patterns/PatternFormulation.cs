using Orchestrator.Optimization;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Proof;
using Orchestrator.Problems.Inventory.Proof.Cuts;

namespace Orchestrator.Problems.CyclicInventory.Patterns;

/// <summary>Each supplier takes one visit pattern. That is the convex hull of its stock rules, which lot-sizing cuts only approach.</summary>
internal sealed class PatternFormulation(CyclicInstance instance, Scoreboard scoreboard, DriveKind drives, bool byDay) : Formulation(instance, drives, byDay)
{
    // Up to here, a supplier has so few patterns that the LP holds them all.
    private const int MostListedDays = 3;

    /// <summary>On a longer cycle the longest gaps decide much, and one layer is enough to branch on them. It hides overlong routes.</summary>
    public override bool FitsByDay => instance.Days * (Drives == DriveKind.Routes ? instance.MostGap[1..].Sum() : 2 * instance.Size)
        <= (instance.Days <= MostListedDays || !instance.Rotatable || instance.Network.Shift is not null ? MostRowsByDay
            : Drives == DriveKind.Routes ? 0 : MostRowsByDay / 2);

    /// <summary>One for the lower limits of all decisions, and one for each supplier's pattern.</summary>
    public override ArtificialColumn<MasterRow>[] ArtificialColumns =>
    [
        row => row.Role == RowRole.Decision && row.AtLeast > 0 ? 1 : 0,
        .. instance.Sites.Select(supplier => (ArtificialColumn<MasterRow>)(row => row.Role == RowRole.Model && row.LongestGap?.Site == supplier ? 1 : 0)),
    ];

    public VisitTerm Term(int supplier, Func<int, double> byGap) => new(supplier, [.. Enumerable.Range(0, instance.Days + 1).Select(byGap)]);

    public override Formulation ToByDay() => new PatternFormulation(instance, scoreboard, Drives, byDay: true);

    public override IEnumerable<MasterColumn> LastingColumns(double artificialCost) =>
    [
        .. from supplier in instance.Days <= MostListedDays ? instance.Sites : []
           from days in Enumerable.Range(1, (int)AllDays)
           where VisitPattern.LongestGap((uint)days, instance.Days) <= instance.MostGap[supplier]
           let pattern = new Pattern(instance, supplier, (uint)days, lasting: true)
           where pattern.Cost <= artificialCost
           select pattern,
    ];

    public override MasterColumn Restore(int[] saved) => saved switch
    {
        [(int)ColumnSort.Pattern, var supplier, var days, var lasting] => new Pattern(instance, supplier, (uint)days, lasting == 1),
        [(int)ColumnSort.SpareRoom, var day, var site, var gap] => new SpareRoom(day, new SiteGap(site, gap)),
        _ => base.Restore(saved),
    };

    public override IEnumerable<MasterColumn> FirstColumns(IReadOnlyList<DayRoute> plan)
    {
        var patterns = instance.PatternsOf(plan);
        var planned = instance.Sites.Select(supplier => new Pattern(instance, supplier, patterns[supplier] == 0 ? AllDays : patterns[supplier]));
        PathColumn Route(int[] stops, IEnumerable<int> gaps) => new(instance.Network, 0, Network.RoundTrip(stops), [0, .. gaps, 0]);
        var driven = Drives == DriveKind.Links
            ? base.FirstColumns(plan)
            : plan.Select(route => Route(route.Stops, route.Stops.Select(stop => VisitPattern.Gap(patterns[stop], route.Day, instance.Days))))
                .Concat(instance.Sites.SelectMany(supplier => Enumerable.Range(1, instance.MostGap[supplier]).Select(gap => Route([supplier], [gap]))));
        return planned.Concat(driven);
    }

    public override IDrivePricer NewDrivePricer() => Drives == DriveKind.Routes ? new RoutePricer(instance) : base.NewDrivePricer();

    public override IVisitPricer NewVisitPricer() => new PatternPricer(instance);

    public override List<MasterRow> Separate(Flow flow) => new PatternCuts(this, instance, flow).Separate();

    public override IEnumerable<Amount> VisitCounts(Flow flow)
    {
        foreach (var chosen in Pattern.ChosenIn(flow))
        {
            foreach (var days in Layers.Append(AllDays).Distinct())
            {
                yield return new Amount(
                    new IntegerExpression(Counted.VisitDays, days, chosen.Key),
                    chosen.Sum(entry => entry.Share * VisitPattern.Count(entry.Pattern.Days & days)));
            }

            foreach (var gap in chosen.Select(entry => entry.Pattern.LongestGap).Distinct().Order().Skip(1))
            {
                yield return new Amount(
                    new IntegerExpression(Counted.LongestGap, AllDays, chosen.Key, gap),
                    chosen.Sum(entry => entry.Pattern.LongestGap >= gap ? entry.Share : 0));
            }
        }
    }

    public override MasterRow Counting(IntegerExpression count) => count.What switch
    {
        Counted.LongestGap => new MasterRow { Role = RowRole.Decision, LongestGap = new SiteGap(count.First, count.Second) },
        Counted.VisitDays => new MasterRow { Role = RowRole.Decision, VisitDays = count.Days, Visits = [EachVisit(count.First, 1)] },
        _ => base.Counting(count),
    };

    /// <summary>A branch on one day would leave the rotations of each plan in the tree for good, so those wait for an anchor.</summary>
    public override List<Amount> WhileRotatable(Flow flow, List<Amount> amounts)
    {
        var alike = amounts.FindAll(amount => amount.Expression.Days == AllDays && amount.Expression.What <= Counted.LongestGap);
        var resting = Pattern.ChosenIn(flow).Where(chosen => chosen.All(entry => entry.Pattern.LongestGap > 1)).MaxBy(chosen => instance.Daily[chosen.Key]);
        return alike.Count > 0 ? alike
            : resting is not null
                ? [new Amount(new IntegerExpression(Counted.LongestGap, AllDays, resting.Key, resting.Min(entry => entry.Pattern.LongestGap)), 0.5)]
            : amounts;
    }

    /// <summary>A plan in which the supplier has a gap so long can be rotated until that gap ends on day 0.</summary>
    public override MasterRow? Anchor(IntegerExpression expression) => expression is (Counted.LongestGap, _, var supplier, var gap)
        ? new MasterRow
        {
            Role = RowRole.Decision,
            AtLeast = 1,
            VisitDays = VisitPattern.Only(0),
            Visits = [Term(supplier, collected => collected >= gap ? 1 : 0)],
        }
        : null;

    public override uint[] LikeliestPatterns(Flow flow)
    {
        var chosen = Pattern.ChosenIn(flow);
        return [.. Enumerable.Range(0, instance.Size)
            .Select(supplier => chosen.Contains(supplier) ? chosen[supplier].MaxBy(entry => entry.Share).Pattern.Days : 0)];
    }

    public override Remainder Settle(Flow flow, Deadline deadline)
    {
        var routes = flow.ToRoutes();
        var patterns = instance.PatternsOf(routes);
        int GapOf(DayRoute route, int supplier) => VisitPattern.Gap(patterns[supplier], route.Day, instance.Days);
        var cuts = routes
            .FindAll(route => route.Stops.Sum(stop => GapOf(route, stop) * instance.Daily[stop]) > instance.Capacity)
            .ConvertAll(route => new PatternCuts(this, instance, flow).Overload(route, supplier => GapOf(route, supplier)));
        cuts.AddRange(routes.Where(route => instance.Network.IsTooLong(route.Stops)).Select(route => DurationCuts.Forbid(instance.Network, route)));

        if (cuts.Count == 0)
        {
            scoreboard.Offer(CyclicPlans.Clearing(instance, routes));
        }

        return new Remainder(cuts, []);
    }

    protected override IEnumerable<MasterRow> ModelRows() =>
    [
        .. instance.Sites.Select(TakeOnePattern),
        .. Layers.SelectMany(days => Drives == DriveKind.Routes ? MakeRoomForEachPickup(days) : DriveThroughEachVisit(days)),
        .. Layers.Select(KeepToTheFleet),
    ];

    /// <summary>A cut on the mean day holds of each day.</summary>
    protected override IEnumerable<MasterRow> Spread(MasterRow cut) => ByDay && (cut.VisitDays == cut.DriveDays || cut.Visits.Length == 0)
        ? Layers.Select(day => cut with { DriveDays = day, VisitDays = day, AtLeast = cut.AtLeast / instance.Days })
        : [cut];

    protected override IEnumerable<MasterColumn> Spread(MasterColumn column) => column is Pattern pattern
        ? Enumerable.Range(0, Layers.Length).Select(shift => new Pattern(instance, pattern.Supplier, VisitPattern.Rotate(pattern.Days, shift, instance.Days)))
        : base.Spread(column);

    private static MasterRow TakeOnePattern(int supplier) => new() { Role = RowRole.Model, AtLeast = 1, AtMost = 1, LongestGap = new SiteGap(supplier, 1) };

    private MasterRow KeepToTheFleet(uint days) =>
        new() { Role = RowRole.Model, AtMost = instance.Vehicles * VisitPattern.Count(days), DriveDays = days, Set = [Network.Depot] };

    private IEnumerable<MasterRow> MakeRoomForEachPickup(uint days) =>
        from supplier in instance.Sites
        from gap in Enumerable.Range(1, instance.MostGap[supplier])
        select Balanced(days) with { Room = new SiteGap(supplier, gap), Visits = [Term(supplier, collected => collected == gap ? -1 : 0)] };

    private IEnumerable<MasterRow> DriveThroughEachVisit(uint days) =>
        instance.Sites.SelectMany(supplier => Passing(supplier, days).Select(row => row with { Visits = [EachVisit(supplier, -1)] }));

    private VisitTerm EachVisit(int supplier, double weight) => Term(supplier, gap => gap > 0 ? weight : 0);
}
