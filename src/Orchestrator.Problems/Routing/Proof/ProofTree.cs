using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>The search tree of one routing problem, with what its threads share.</summary>
internal sealed class ProofTree : IDisposable
{
    // Up to this many open nodes may each list a pool of the full size. Beyond that pools shrink, down to a share.
    private const double FullPools = 8;
    private const double SmallestPool = 0.05;

    public ProofTree(Instance instance, PhaseContext context, Method method)
    {
        (Context, Method, Scale) = (context, method, CostRange.Of(instance, context.Scoreboard));
        (Root, Candidates) = (Seed.Root(instance, context, method), new BranchingCandidates(instance));
        Nodes = new SearchTree<Node>(Root, context.Scoreboard, instance.Granularity)
            .SharedBy(context, () => NodeFormats.For(Root.Formulation), stage: method.ChecksRoutes ? 1 : 0);
    }

    public PhaseContext Context { get; }

    public Method Method { get; }

    public CostScale Scale { get; }

    public Node Root { get; }

    public BranchingCandidates Candidates { get; }

    public SearchTree<Node> Nodes { get; }

    /// <summary>Whether the scheduler has rejected a whole solution, or found it dearer than its columns. That ends a tree with no checks.</summary>
    public bool MetRelaxedRule
    {
        get;
        set
        {
            field = value;
            if (value && !Method.ChecksRoutes)
            {
                Nodes.Abandon();
            }
        }
    }

    /// <summary>The most columns that a node may list now.</summary>
    public int MostPooled => (int)(Method.MostPooled * Math.Clamp(FullPools / (Nodes.OpenNodes + 1), SmallestPool, 1));

    public void Dispose() => Nodes.Dispose();
}
