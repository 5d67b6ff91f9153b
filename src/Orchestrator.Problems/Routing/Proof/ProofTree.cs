using Orchestrator.Optimization;
using Orchestrator.Optimization.Columns;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>The search tree of one routing problem, with what its threads share.</summary>
internal sealed class ProofTree : IDisposable
{
    private const long MostBytesInOpenNodes = 400_000_000;

    // Up to this many open nodes may each list a pool of the full size.
    private const int FullPools = 8;

    private readonly Instance instance;
    private readonly SearchTree<Node> nodes;
    private readonly CancellationTokenSource abandoned = new();
    private readonly CancellationTokenSource rootLeft = new();

    public ProofTree(Instance instance, PhaseContext context, Method method)
    {
        (this.instance, Context, Method) = (instance, context, method);
        Scale = new CostScale(instance, context.Scoreboard);
        Root = Seed.Root(instance, context, method, Scale);
        Splits = new Splits(instance);
        Brancher = new Brancher(Scale);
        nodes = new SearchTree<Node>(Root, context.Scoreboard, instance.Granularity);
    }

    public PhaseContext Context { get; }

    public Method Method { get; }

    public CostScale Scale { get; }

    public Node Root { get; }

    public Splits Splits { get; }

    public Brancher Brancher { get; }

    /// <summary>Cancelled once there may be work for a second thread, or none for any.</summary>
    public CancellationToken RootLeft => rootLeft.Token;

    /// <summary>Whether it has met a node that it cannot solve, and so can prove no more than that node's bound.</summary>
    public bool IsAbandoned => abandoned.IsCancellationRequested;

    /// <summary>The most columns that a node may list now.</summary>
    public int MostPooled => (int)(Method.MostPooled * Math.Clamp((double)FullPools / (nodes.OpenNodes + 1), 0.05, 1));

    /// <summary>Solves nodes on the calling thread until the tree is closed or abandoned, or the deadline passes.</summary>
    public void Work(NodeSolver solver, Deadline deadline)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(deadline.Cancellation, abandoned.Token);
        nodes.Work(solver, deadline.With(stop.Token));
    }

    /// <summary>Records a bound that holds for the whole problem.</summary>
    public void Report(double bound) => Context.Scoreboard.RaiseBound(instance.Granularity.RoundUp(bound));

    public bool HasRoomFor(MasterState<Rule, Variable> state, Pool? pool) =>
        nodes.OpenNodes * ((40L * state.Columns.Length) + (100L * state.Rows.Length) + (4L * (pool?.Count ?? 0))) < MostBytesInOpenNodes;

    public void LeaveRoot() => rootLeft.Cancel();

    public void Abandon()
    {
        abandoned.Cancel();
        LeaveRoot();
    }

    public void Dispose()
    {
        abandoned.Dispose();
        rootLeft.Dispose();
    }
}
