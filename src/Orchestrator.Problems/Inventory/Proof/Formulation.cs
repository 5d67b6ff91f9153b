using Orchestrator.Optimization;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Proof;

/// <summary>What the driving columns are.</summary>
internal enum DriveKind
{
    /// <summary>Single links, held together by cuts. Suits long routes.</summary>
    Links,

    /// <summary>Whole routes that fit a vehicle. Stronger where capacity decides the routes.</summary>
    Routes,
}

/// <summary>What is left of a node whose LP solution is whole.</summary>
/// <param name="Parts">For each part that is still open, the decisions that lead to it.</param>
internal sealed record Remainder(IReadOnlyList<MasterRow> Cuts, IReadOnlyList<MasterRow[]> Parts);

/// <summary>
/// An LP in which driving must match visits; a subclass says what visits are. It comes in two sizes: by day, or
/// with one layer of drives that stands for all days. That relaxation is far smaller, and where the days can be
/// rotated it loses no strength until branching tells them apart.
/// </summary>
internal abstract class Formulation(InventoryModel model, DriveKind drives, bool byDay)
{
    /// <summary>Beyond this, an LP by day is so slow that branching on the whole cycle comes first.</summary>
    protected const int MostRowsByDay = 1000;

    private const int NearestLinked = 5;

    public InventoryModel Model => model;

    public DriveKind Drives => drives;

    public bool ByDay => byDay;

    public uint AllDays { get; } = VisitPattern.Every(model.Days);

    /// <summary>The days of each layer. A layer's drives carry its index as their day.</summary>
    public uint[] Layers { get; } = byDay ? [.. Enumerable.Range(0, model.Days).Select(VisitPattern.Only)] : [VisitPattern.Every(model.Days)];

    /// <summary>Whether to go by day from the root on.</summary>
    public abstract bool FitsByDay { get; }

    public abstract Formulation ToByDay();

    /// <summary>Null where one for a whole plan is enough.</summary>
    public virtual ArtificialColumn<MasterRow>[]? ArtificialColumns => null;

    /// <summary>The columns that every LP holds.</summary>
    /// <param name="artificialCost">No plan worth having costs this much.</param>
    public abstract IEnumerable<MasterColumn> LastingColumns(double artificialCost);

    /// <summary>The columns of a plan, and others that are likely to be wanted.</summary>
    public virtual IEnumerable<MasterColumn> FirstColumns(IReadOnlyList<DayRoute> plan) => plan.Select(route => Network.RoundTrip(route.Stops))
        .Concat(model.Sites.Select(site => Network.RoundTrip(site)))
        .Concat(model.Sites.SelectMany(site => model.Network.Neighbours(site).Take(NearestLinked).Select(near => new[] { site, near, site })))
        .SelectMany(model.Network.Links)
        .Select(link => new PathColumn(model.Network, 0, [link.From, link.To], []));

    /// <summary>The LP to start from, with the cuts and columns of a relaxation in which one layer stands for all days.</summary>
    public MasterState<MasterRow, MasterColumn> Start(IEnumerable<MasterRow> cuts, IEnumerable<MasterColumn> columns) =>
        new([.. ModelRows(), .. cuts.SelectMany(Spread)], [.. columns.SelectMany(Spread).Where(column => double.IsFinite(column.Cost)).Distinct()], null);

    /// <summary>The column of which <see cref="MasterColumn.Save"/> gave these numbers.</summary>
    public virtual MasterColumn Restore(int[] saved) => saved is [(int)ColumnSort.Path, var day, var length, .. var rest]
        ? new PathColumn(model.Network, day, rest[..length], rest[length..])
        : throw new InvalidDataException("A saved column is of another formulation.");

    public virtual IDrivePricer NewDrivePricer() => new LinkPricer(model);

    public abstract IVisitPricer NewVisitPricer();

    /// <summary>The cuts that a solution breaks most. A whole solution that breaks none has no subtour and, but for rounding, no overload.</summary>
    public abstract List<MasterRow> Separate(Flow flow);

    /// <summary>The counts of a solution other than those of its drives.</summary>
    public abstract IEnumerable<Amount> VisitCounts(Flow flow);

    /// <summary>A decision on a count, still without its bound.</summary>
    public virtual MasterRow Counting(IntegerExpression count) => count.What == Counted.Routes
        ? new MasterRow { Role = RowRole.Decision, DriveDays = count.Days, Set = [Network.Depot] }
        : new MasterRow
        {
            Role = RowRole.Decision,
            DriveDays = count.Days,
            Links = [new LinkTerm(count.First, count.Second, 1, OneWay: !model.Network.Symmetric)],
        };

    /// <summary>While all days are alike: the amounts to branch on.</summary>
    public virtual List<Amount> WhileRotatable(Flow flow, List<Amount> amounts) => amounts;

    /// <summary>While all days are alike: a decision to take in place of a branch's upper side, which keeps just one rotation of each plan.</summary>
    public virtual MasterRow? Anchor(IntegerExpression expression) => null;

    /// <summary>By site, the days on which a solution most nearly visits it.</summary>
    public abstract uint[] LikeliestPatterns(Flow flow);

    /// <summary>Offers the best plan in a whole solution by day that breaks no cut.</summary>
    /// <returns>Null if time ran out.</returns>
    public abstract Remainder? Settle(Flow flow, Deadline deadline);

    protected static MasterRow Balanced(uint days) => new() { Role = RowRole.Model, AtLeast = 0, AtMost = 0, DriveDays = days, VisitDays = days };

    protected abstract IEnumerable<MasterRow> ModelRows();

    /// <summary>The driving side of the rules that a site is entered and left once for each visit.</summary>
    protected IEnumerable<MasterRow> Passing(int site, uint days) => model.Network.Symmetric
        ? [Balanced(days) with { Set = [site] }]
        : [Balanced(days) with { Set = [site] }, Balanced(days) with { Leaving = site }];

    protected virtual IEnumerable<MasterRow> Spread(MasterRow cut) => [cut];

    protected virtual IEnumerable<MasterColumn> Spread(MasterColumn column) =>
        column is PathColumn drive ? Enumerable.Range(0, Layers.Length).Select(day => new PathColumn(model.Network, day, drive.Path, drive.Gaps)) : [];
}
