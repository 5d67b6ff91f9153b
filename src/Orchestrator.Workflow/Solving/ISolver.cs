using System.Text.Json.Serialization;
using System.Threading.Channels;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree.Tickets;
using Orchestrator.Solvers;

namespace Orchestrator.Workflow.Solving;

/// <summary>Where phases run.</summary>
internal interface ISolver : IDisposable
{
    Task<IReadOnlyList<BackendProbe>> ProbeAsync(CancellationToken cancellation);

    /// <summary>Makes one attempt at a phase. A failure or a stop is reported, never thrown.</summary>
    Task<Report> SolveAsync(Assignment assignment, ChannelReader<News> news, Action<Report> progress, CancellationToken stop);
}

/// <param name="Request">It follows in a frame of its own, since as JSON text it would be copied several times.</param>
/// <param name="Options">The request's, with the back end and the threads settled.</param>
/// <param name="Seconds">Until the end of the whole job. It may be negative.</param>
/// <param name="Grace">Further seconds, after which the phase is left behind.</param>
/// <param name="SecondsBefore">The solving time that the job has had so far.</param>
internal sealed record Assignment(
    Guid Key,
    Phase Phase,
    [property: JsonIgnore] byte[] Request,
    SolveOptions Options,
    IncumbentAndBound Standing,
    byte[]? Checkpoint,
    double Seconds,
    double Grace,
    double SecondsBefore = 0)
{
    /// <summary>Fetched for the job, if it travels on roads. They follow in a frame of their own too.</summary>
    [JsonIgnore]
    public byte[]? Roads { get; init; }

    /// <inheritdoc cref="Teamwork.Rank"/>
    public int Rank { get; init; }

    /// <inheritdoc cref="Teamwork.HasPeers"/>
    public bool HasPeers { get; init; }

    /// <inheritdoc cref="Teamwork.MayChooseBackend"/>
    public bool MayChooseBackend { get; init; }

    /// <summary>Whether a tree's open nodes go to the store.</summary>
    public bool KeepsTree { get; init; }

    /// <inheritdoc cref="TreeLink.Resumes"/>
    public bool ResumesTree { get; init; }

    /// <summary>The attempt lasts at least so long, for an outside service's offers, unless the job is settled.</summary>
    public double HoldSeconds { get; init; }
}

/// <summary>What a worker tells a running attempt.</summary>
internal sealed record News
{
    /// <summary>The stored one, where another worker has improved it.</summary>
    public IncumbentAndBound? Standing { get; init; }

    /// <summary>The answer to its last report on the tree.</summary>
    public TreeOrders? Orders { get; init; }

    /// <summary>It should report on the tree at once.</summary>
    public bool IsCalled { get; init; }

    public PlanOffer? Offer { get; init; }

    /// <summary>No more offers will come.</summary>
    public bool EndsHold { get; init; }
}

/// <summary>A frame to a solver process. One with neither part stops the attempt.</summary>
internal sealed record Order(Assignment? Assignment = null, News? News = null);

/// <param name="Standing">Null if it has not changed since the last report.</param>
internal sealed record Report(double Seconds, IncumbentAndBound? Standing)
{
    /// <summary>Null while the attempt runs.</summary>
    public AttemptEnd? End { get; init; }

    /// <summary>Null unless the phase saved a new one.</summary>
    public byte[]? Checkpoint { get; init; }

    /// <summary>The phase's thread did not return, and is still running.</summary>
    public bool LeftRunning { get; init; }

    /// <summary>What the result says of a failure.</summary>
    public string? Failure { get; init; }

    /// <summary>What the log says of it.</summary>
    public string? Details { get; init; }

    /// <summary>The ledger must get each of these, in order, and never before the standing.</summary>
    public IReadOnlyList<TreeReport> Tree { get; init; } = [];

    /// <summary>On the offers that it has checked since the last report.</summary>
    public IReadOnlyList<OfferVerdict> Verdicts { get; init; } = [];

    public Report After(Report earlier) =>
        this with { Seconds = Math.Max(Seconds, earlier.Seconds), Standing = Standing ?? earlier.Standing, Tree = [.. earlier.Tree, .. Tree] };
}

internal enum AttemptEnd
{
    Completed,
    Interrupted,
    Failed,

    /// <summary>It failed because the scoreboard refused a plan or a proof.</summary>
    Contradicted,
}
