namespace Orchestrator.Optimization.Tree.Tickets;

/// <summary>
/// A worker's side of the ticket protocol: it reports on its frontier, saves it now and then, gives nodes away and takes tickets in.
/// It sends no report but its last until the one before has been answered.
/// </summary>
internal sealed class TicketHolder<TNode>(TreeLink link, TreeId tree, Frontier<TNode> frontier, TNode root, Lazy<INodeFormat<TNode>> format, int threads)
    : ITicketHolder, IDisposable
{
    // A kill loses the work since the last save: this share of the time so far, within limits.
    private const double LostShare = 0.05;
    private const double ShortestSaveSeconds = 2;
    private const double LongestSaveSeconds = 60;

    // Saves are at least so many times their own length apart. A stale body would repeat nodes that were given away, so that save comes sooner.
    private const double SaveSpacing = 50;
    private const double SaveSpacingAfterGift = 20;

    // The best nodes have the largest subtrees, so a few are enough to keep a worker busy.
    private const int LargestGift = 64;

    // Beyond so many nodes, the worse half goes to the store in slices, which bounds memory and the cost of a save.
    private const int MostSpare = 10_000;
    private const int Slice = 1_000;

    private readonly double openedAt = link.Now;
    private volatile TreeOrders? orders;
    private volatile bool isCalled = true;
    private volatile Need reportedNeed;
    private int reported;
    private double reportedAt;
    private double? savedAt;
    private double saveSeconds;
    private bool hasGiven;

    private enum Need
    {
        None,
        MoreNodes,
        AnyNode,
    }

    /// <summary>The ledger has nothing more for this tree.</summary>
    public event Action? Over;

    public bool IsSuperseded => orders?.IsSuperseded == true;

    public bool IsClosed { get; private set; }

    private int Heard => orders?.Turn ?? 0;

    private bool IsUrgent => orders is { } last && frontier.Size is var size
        && ((last.IsShared && NeedOf(size) > reportedNeed) || (last.Wanted > 0 && size is { Spare: > 0, Nodes: > 1 }));

    private bool IsSaveDue => link.Now - (savedAt ?? openedAt) >= (hasGiven
        ? Math.Max(ShortestSaveSeconds / 2, SaveSpacingAfterGift * saveSeconds)
        : Math.Max(Math.Clamp(LostShare * (link.Now - openedAt), ShortestSaveSeconds, LongestSaveSeconds), SaveSpacing * saveSeconds));

    /// <summary>Joins the job's tree. Disposal leaves it.</summary>
    public IDisposable Open()
    {
        frontier.Changed += () =>
        {
            if (IsUrgent)
            {
                link.Wake();
            }
        };
        link.Open(this);
        return this;
    }

    public void Dispose()
    {
        IsClosed = true;
        link.Wake();
    }

    public void Call() => isCalled = true;

    public TreeReport? Report(int turn, bool leaves)
    {
        if (!leaves && (Heard != reported || !(isCalled || IsUrgent || link.Now - reportedAt >= orders?.PauseSeconds)))
        {
            return null;
        }

        var given = leaves ? [] : GiveAway();
        hasGiven |= given.Count > 0;

        // Threads go on meanwhile. Nodes only give way to their children and the cost only falls, so each reading is true of those before it.
        var isWanted = orders is { IsSuperseded: false } && frontier.Scoreboard.LowerBound < frontier.Scoreboard.Cost;
        var saved = isWanted && (leaves || IsSaveDue) ? Save() : null;
        var size = frontier.Size;
        (reported, reportedAt, reportedNeed, isCalled) = (turn, link.Now, NeedOf(size), false);
        return new TreeReport(tree, turn, Heard)
        {
            Nodes = size.Nodes,
            Spare = size.Spare,
            IsShort = NeedOf(size) != Need.None,
            Bound = TreeReport.Finite(size.Bound),
            SpareBound = TreeReport.Finite(size.SpareBound),
            Cost = TreeReport.Finite(frontier.Scoreboard.Cost),
            Saved = double.IsPositiveInfinity(size.Bound) ? null : saved,
            Given = given,
            Leaves = leaves,
        };
    }

    public void Hear(TreeOrders next)
    {
        if (next.Turn != reported || next.Turn == Heard || IsClosed)
        {
            return;
        }

        // The root stands in for a body that is lost or unreadable, since it holds all that the body did.
        List<OpenNode<TNode>> granted =
        [
            .. next.Granted.SelectMany(grant =>
                (grant.Body is null ? null : format.Value.Read(grant.Body)) ?? [new OpenNode<TNode>(root, frontier.Scoreboard.LowerBound)]),
        ];
        (orders, reportedNeed) = (next, granted.Count > 0 ? Need.None : reportedNeed);
        frontier.Add(granted, TreeReport.Unbounded(next.BoundElsewhere));

        // The plan that came with the orders may have given a stuck node another try.
        if (next.IsSuperseded || (next.IsOver && frontier.Size.Nodes == 0))
        {
            Over?.Invoke();
        }
    }

    private Need NeedOf(FrontierSize size) => size.Nodes == 0 ? Need.AnyNode : size.Nodes < threads ? Need.MoreNodes : Need.None;

    private List<Parcel> GiveAway()
    {
        var (wanted, size) = (orders?.Wanted ?? 0, frontier.Size);

        // Nodes are dealt out like cards, so that each parcel, and what stays, is as good as any other. With none in hand, the best stays.
        var kept = size.Nodes == size.Spare ? 1 : 0;
        IEnumerable<OpenNode<TNode>[]> Deal(List<OpenNode<TNode>> spare) =>
            Enumerable.Range(kept, wanted).Select(hand => spare.Where((_, place) => place % (wanted + 1) == hand).Take(LargestGift).ToArray());

        var parcels = wanted > 0 && size.Spare > 0 ? frontier.GiveAway(Deal)
            : size.Spare > MostSpare ? frontier.GiveAway(spare => spare.Skip(MostSpare / 2).Chunk(Slice))
            : [];
        return parcels.ConvertAll(Pack);
    }

    private Parcel? Save()
    {
        var started = link.Now;
        var parcel = frontier.Snapshot() is [_, ..] nodes ? Pack(nodes) : null;

        // The first save also compiles the format, and says little of the next.
        (savedAt, saveSeconds, hasGiven) = (link.Now, savedAt is null ? 0 : link.Now - started, false);
        return parcel;
    }

    private Parcel Pack(IReadOnlyList<OpenNode<TNode>> nodes) => new(format.Value.Write(nodes), nodes.Count, TreeReport.Finite(nodes.Min(open => open.Bound)));
}
