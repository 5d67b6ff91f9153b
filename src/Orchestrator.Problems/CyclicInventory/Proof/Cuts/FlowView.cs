using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Proof.Cuts;

/// <summary>A cut with how far the solution breaks it.</summary>
internal readonly record struct Violated(Rule Cut, double By);

/// <summary>
/// A solution as one undirected graph with loads, for the separators: that of one day, of the average day,
/// or of several days taken together.
/// </summary>
internal sealed class FlowView
{
    private readonly Formulation formulation;
    private readonly uint driveDays;
    private readonly uint visitDays;
    private readonly Func<int, int> daysOfStock;

    private FlowView(Flow flow, uint driveDays, uint visitDays, Func<int, int> daysOfStock)
    {
        (formulation, this.driveDays, this.visitDays, this.daysOfStock) = (flow.Formulation, driveDays, visitDays, daysOfStock);
        var averaged = VisitPattern.Count(visitDays);
        Links = [.. flow.LinksOn(driveDays, undirected: true).Select(link => (link.Key.From, link.Key.To, link.Value / averaged))];
        Around = [.. flow.Patterns.Select(_ => new List<(int, double)>())];
        foreach (var (from, to, value) in Links)
        {
            Around[from].Add((to, value));
            Around[to].Add((from, value));
        }

        Entries = [.. Around.Select(links => links.Sum(link => link.Value) / 2)];
        GapShares = [.. flow.Patterns.Select(_ => new double[Instance.Days + 1])];
        Loads = new double[Instance.Size];
        foreach (var (pattern, share) in flow.Patterns.SelectMany(chosen => chosen))
        {
            for (var rest = visitDays; rest != 0; rest &= rest - 1)
            {
                var gap = pattern.Gaps[VisitPattern.First(rest)];
                GapShares[pattern.Supplier][gap] += share / averaged;
                Loads[pattern.Supplier] += Load(pattern.Supplier, gap) * share / averaged;
            }
        }
    }

    public CyclicInstance Instance => formulation.Instance;

    public (int From, int To, double Value)[] Links { get; }

    public List<(int Place, double Value)>[] Around { get; }

    /// <summary>How often each place is entered.</summary>
    public double[] Entries { get; }

    /// <summary>By supplier, the share of each number of days of stock.</summary>
    public double[][] GapShares { get; }

    /// <summary>What is collected at each place, in vehicle loads.</summary>
    public double[] Loads { get; }

    /// <summary>One day, or the average of several.</summary>
    public static FlowView Day(Flow flow, uint days) => new(flow, days, days, gap => gap);

    public static FlowView WholeCycle(Flow flow) => new(flow, flow.Formulation.AllDays, VisitPattern.Only(0), _ => flow.Instance.Days);

    /// <summary>The other days collect whatever this one does not.</summary>
    public static FlowView OtherDays(Flow flow, uint day) => new(flow, flow.Formulation.AllDays & ~day, day, gap => flow.Instance.Days - gap);

    /// <summary>In vehicle loads.</summary>
    public double Load(int supplier, int gap) => daysOfStock(gap) * Instance.Daily[supplier] / Instance.Capacity;

    /// <summary>The cut that routes enter a set at least as often as the weighted suppliers demand.</summary>
    public Rule EnterAtLeast(IEnumerable<int> set, IEnumerable<int> suppliers, Func<int, int, double> demand) =>
        Enter(set, 0) with { Visits = [.. suppliers.Order().Select(supplier => formulation.Term(supplier, gap => -demand(supplier, gap)))] };

    /// <summary>A cut on the entries to a set. Those equal the entries to all other places, so it keeps the smaller side.</summary>
    public Rule Enter(IEnumerable<int> set, double atLeast)
    {
        int[] places = [.. set];
        return new Rule
        {
            AtLeast = atLeast * VisitPattern.Count(visitDays),
            DriveDays = driveDays,
            VisitDays = visitDays,
            Set = 2 * places.Length <= Instance.Size ? places : [.. Enumerable.Range(0, Instance.Size).Except(places)],
        };
    }

    public double EntriesTo(IEnumerable<int> set)
    {
        var inside = new bool[Instance.Size];
        foreach (var place in set)
        {
            inside[place] = true;
        }

        return Links.Sum(link => inside[link.From] != inside[link.To] ? link.Value / 2 : 0);
    }
}
