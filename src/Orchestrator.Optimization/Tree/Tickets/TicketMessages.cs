namespace Orchestrator.Optimization.Tree.Tickets;

/// <summary>Says what a ticket's nodes mean.</summary>
/// <param name="Model">The build, the kind of node and the request.</param>
/// <param name="Stage">Counts the times that the kind has begun its tree anew.</param>
internal sealed record TreeId(string Model, int Stage);

/// <summary>Open nodes in writing.</summary>
internal sealed record Parcel(byte[] Body, int Nodes, double Bound);

/// <summary>
/// What a worker tells the ledger. Costs and bounds are in the solvers' units, and are kept finite for the sake of JSON.
/// </summary>
/// <param name="Turn">Rises with each report, so that one which comes twice is taken once.</param>
/// <param name="Heard">The last turn whose orders it has carried out. The report says nothing of a ticket that was granted later.</param>
internal sealed record TreeReport(TreeId Tree, int Turn, int Heard)
{
    /// <summary>The bound of a frontier with no node, and the cost of no plan.</summary>
    public const double None = double.MaxValue;

    /// <summary>Those that can be worked on.</summary>
    public int Nodes { get; init; }

    /// <summary>Those that it could give away.</summary>
    public int Spare { get; init; }

    /// <summary>It has a thread without a node.</summary>
    public bool IsShort { get; init; }

    public double Bound { get; init; } = None;

    /// <summary>Of the best node that it could give away.</summary>
    public double SpareBound { get; init; } = None;

    /// <summary>Of its best plan. What it has pruned costs no less.</summary>
    public double Cost { get; init; } = None;

    /// <summary>All its nodes, to replace the tickets that it holds.</summary>
    public Parcel? Saved { get; init; }

    /// <summary>Nodes that are no longer its own.</summary>
    public IReadOnlyList<Parcel> Given { get; init; } = [];

    /// <summary>It hands its tickets back.</summary>
    public bool Leaves { get; init; }

    public static double Finite(double value) => Math.Clamp(value, -None, None);

    public static double Unbounded(double value) => Math.Abs(value) == None ? value * double.PositiveInfinity : value;
}

/// <summary>The ledger's answer to a report.</summary>
internal sealed record TreeOrders(int Turn)
{
    /// <summary>The tickets that it is to add to its nodes.</summary>
    public IReadOnlyList<Grant> Granted { get; init; } = [];

    /// <summary>Holds for every plan that is in none of its tickets.</summary>
    public double BoundElsewhere { get; init; } = -TreeReport.None;

    /// <summary>The parcels that it is to give away, as soon as it can spare them.</summary>
    public int Wanted { get; init; }

    /// <summary>There are other workers or other tickets, so a lack of nodes is worth reporting at once.</summary>
    public bool IsShared { get; init; }

    /// <summary>The tree has nothing for it, now or later.</summary>
    public bool IsOver { get; init; }

    /// <summary>A later stage has replaced its tree.</summary>
    public bool IsSuperseded { get; init; }

    /// <summary>Until the next report, if nothing is urgent.</summary>
    public double PauseSeconds { get; init; }
}

/// <param name="Body">Null for the root, which each worker makes for itself.</param>
internal sealed record Grant(int Ticket, byte[]? Body = null);
