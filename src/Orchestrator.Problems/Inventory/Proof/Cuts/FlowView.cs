using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Proof.Cuts;

/// <summary>A cut with how far the solution breaks it.</summary>
internal readonly record struct Violated(MasterRow Cut, double By)
{
    public static IEnumerable<MasterRow> Worst(IEnumerable<Violated> found, int count) =>
        found.OrderByDescending(cut => cut.By).Take(count).Select(cut => cut.Cut);
}

/// <summary>The driving of some days as one undirected graph, for the separators.</summary>
internal sealed class FlowView
{
    // A round adds one cut of a family for so many places, within these limits.
    private const int PlacesPerCut = 10;
    private const int FewestCutsInRound = 3;
    private const int MostCutsInRound = 20;

    private readonly uint days;
    private readonly int averaged;
    private readonly Lazy<Dictionary<(int From, int To), double>> directed;

    private FlowView(Flow flow, uint days, int averaged)
    {
        (Model, this.days, this.averaged) = (flow.Model, days, averaged);
        directed = new(() => flow.LinksOn(days, undirected: false));
        Links = [.. flow.LinksOn(days, undirected: true).Select(link => (link.Key.From, link.Key.To, link.Value / averaged))];
        Around = [.. Enumerable.Range(0, Model.Size).Select(_ => new List<(int, double)>())];
        foreach (var (from, to, value) in Links)
        {
            Around[from].Add((to, value));
            Around[to].Add((from, value));
        }

        Entries = [.. Around.Select(links => links.Sum(link => link.Value) / 2)];
    }

    public InventoryModel Model { get; }

    public (int From, int To, double Value)[] Links { get; }

    public List<(int Place, double Value)>[] Around { get; }

    /// <summary>How often each place is entered.</summary>
    public double[] Entries { get; }

    /// <summary>How many cuts of one family are worth adding at once.</summary>
    public int MostCuts => Math.Clamp(Model.Size / PlacesPerCut, FewestCutsInRound, MostCutsInRound);

    /// <summary>One day, or the mean of several. What holds of every day holds of their mean.</summary>
    public static FlowView Day(Flow flow, uint days) => new(flow, days, VisitPattern.Count(days));

    public static FlowView Total(Flow flow, uint days) => new(flow, days, 1);

    /// <summary>A cut on the entries to a set. Those equal the entries to all other places, so it keeps the smaller side.</summary>
    public MasterRow Enter(IEnumerable<int> set, double atLeast)
    {
        int[] places = [.. set];
        return new MasterRow
        {
            AtLeast = atLeast * averaged,
            DriveDays = days,
            Set = 2 * places.Length <= Model.Size ? places : [.. Enumerable.Range(0, Model.Size).Except(places)],
        };
    }

    /// <summary>How often a link is driven in the direction in which it is named.</summary>
    public double Driven(int from, int to) => directed.Value.GetValueOrDefault((from, to)) / averaged;

    /// <summary>The sets that hang together by certain links, each grown from one of the given places.</summary>
    public IEnumerable<HashSet<int>> Parts(IEnumerable<int> starts, Func<(int Place, double Value), bool> joins)
    {
        var placed = new HashSet<int>();
        foreach (var start in starts.Where(placed.Add))
        {
            var part = new List<int> { start };
            for (var index = 0; index < part.Count; index++)
            {
                part.AddRange(Around[part[index]].Where(joins).Select(link => link.Place).Where(placed.Add));
            }

            yield return [.. part];
        }
    }

    public double EntriesTo(HashSet<int> set) => Links.Sum(link => set.Contains(link.From) != set.Contains(link.To) ? link.Value / 2 : 0);
}
