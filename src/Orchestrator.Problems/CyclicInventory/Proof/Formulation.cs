using Orchestrator.Optimization.Columns;
using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Proof;

/// <summary>What the driving columns are.</summary>
internal enum DriveKind
{
    /// <summary>Single links, held together by cuts. Suits long routes.</summary>
    Links,

    /// <summary>Whole routes that fit a vehicle. Stronger where capacity decides the routes.</summary>
    Routes,
}

/// <summary>
/// The model: each supplier takes one visit pattern, and the driving must match the visits. Rotating the days changes
/// no cost, so until branching tells them apart, one layer of drives can stand for all days and loses no strength.
/// </summary>
internal sealed class Formulation(CyclicInstance instance, DriveKind drives, bool byDay)
{
    private const int NearestLinked = 5;

    // Up to here, a supplier has so few patterns that the LP holds them all.
    private const int MostListedDays = 3;

    public CyclicInstance Instance => instance;

    public DriveKind Drives => drives;

    public bool ByDay => byDay;

    public uint AllDays { get; } = VisitPattern.Every(instance.Days);

    /// <summary>The days of each layer. A layer's drives carry its index as their day.</summary>
    public uint[] Layers { get; } = byDay ? [.. Enumerable.Range(0, instance.Days).Select(VisitPattern.Only)] : [VisitPattern.Every(instance.Days)];

    public IEnumerable<Variable> ListedPatterns() =>
        from supplier in instance.Days <= MostListedDays ? instance.Suppliers : []
        from days in Enumerable.Range(1, (int)AllDays)
        where VisitPattern.LongestGap((uint)days, instance.Days) <= instance.MostGap[supplier]
        select new Pattern(instance, supplier, (uint)days, lasting: true);

    /// <summary>A term for each of a supplier's visits.</summary>
    public VisitTerm EachVisit(int supplier, double weight) => Term(supplier, gap => gap > 0 ? weight : 0);

    public VisitTerm Term(int supplier, Func<int, double> byGap) => new(supplier, [.. Enumerable.Range(0, instance.Days + 1).Select(byGap)]);

    /// <summary>The LP to start from, with the cuts and columns of a relaxation in which one layer stands for all days.</summary>
    public MasterState<Rule, Variable> Start(IEnumerable<Rule> cuts, IEnumerable<Variable> columns) => new(
        [.. instance.Suppliers.Select(TakeOnePattern), .. Layers.SelectMany(LayerRules), .. cuts.SelectMany(Spread)],
        [.. columns.SelectMany(Spread).Distinct()],
        null);

    /// <summary>The columns of a plan, and others that are likely to be wanted.</summary>
    public IEnumerable<Variable> FirstColumns(IReadOnlyList<DayRoute> plan)
    {
        var patterns = instance.PatternsOf(plan);
        var planned = instance.Suppliers.Select(supplier => new Pattern(instance, supplier, patterns[supplier] == 0 ? AllDays : patterns[supplier]));
        int[] Round(params int[] stops) => [CyclicInstance.Plant, .. stops, CyclicInstance.Plant];
        var driven = drives == DriveKind.Routes
            ? plan.Select(route => new Drive(instance, 0, Round(route.Stops), Round([.. route.Stops.Select(stop => VisitPattern.Gap(patterns[stop], route.Day, instance.Days))])))
                .Concat(instance.Suppliers.SelectMany(supplier => Enumerable.Range(1, instance.MostGap[supplier]).Select(gap => new Drive(instance, 0, Round(supplier), Round(gap)))))
            : plan.Select(route => Round(route.Stops))
                .Concat(instance.Suppliers.Select(supplier => Round(supplier)))
                .Concat(instance.Suppliers.SelectMany(supplier => instance.Neighbours(supplier).Take(NearestLinked).Select(near => new[] { supplier, near, supplier })))
                .SelectMany(path => path.Zip(path.Skip(1), (from, to) => new Drive(instance, 0, [from, to], [])));
        return planned.Concat<Variable>(driven.Where(drive => double.IsFinite(drive.Cost)));
    }

    private static Rule TakeOnePattern(int supplier) => new() { Role = RuleRole.Model, AtLeast = 1, AtMost = 1, LongestGap = new SupplierGap(supplier, 1) };

    private static Rule Balanced(uint days) => new() { Role = RuleRole.Model, AtLeast = 0, AtMost = 0, DriveDays = days, VisitDays = days };

    private IEnumerable<Rule> LayerRules(uint days) =>
        (drives == DriveKind.Routes ? MakeRoomForEachPickup(days) : DriveThroughEachVisit(days)).Append(KeepToTheFleet(days));

    private Rule KeepToTheFleet(uint days) => new() { Role = RuleRole.Model, AtMost = instance.Vehicles * VisitPattern.Count(days), DriveDays = days, Set = [CyclicInstance.Plant] };

    private IEnumerable<Rule> MakeRoomForEachPickup(uint days) =>
        from supplier in instance.Suppliers
        from gap in Enumerable.Range(1, instance.MostGap[supplier])
        select Balanced(days) with { Room = new SupplierGap(supplier, gap), Visits = [Term(supplier, collected => collected == gap ? -1 : 0)] };

    private IEnumerable<Rule> DriveThroughEachVisit(uint days)
    {
        foreach (var supplier in instance.Suppliers)
        {
            yield return Balanced(days) with { Set = [supplier], Visits = [EachVisit(supplier, -1)] };
            if (!instance.Symmetric)
            {
                yield return Balanced(days) with { Leaving = supplier, Visits = [EachVisit(supplier, -1)] };
            }
        }
    }

    private IEnumerable<Rule> Spread(Rule rule) => byDay && rule.Role == RuleRole.Cut && rule.VisitDays == rule.DriveDays
        ? Layers.Select(day => rule with { DriveDays = day, VisitDays = day, AtLeast = rule.AtLeast / instance.Days })
        : [rule];

    private IEnumerable<Variable> Spread(Variable column) => column switch
    {
        Drive drive => Enumerable.Range(0, Layers.Length).Select(day => new Drive(instance, day, drive.Path, drive.Gaps)),
        Pattern pattern => Enumerable.Range(0, Layers.Length).Select(shift => new Pattern(instance, pattern.Supplier, VisitPattern.Rotate(pattern.Days, shift, instance.Days))),
        _ => [],
    };
}
