namespace Orchestrator.Optimization.Tree;

/// <summary>Bounds and splits the nodes of a <see cref="SearchTree{TNode}"/>. Each thread has its own, with its own warm LP.</summary>
/// <typeparam name="TNode">The decisions that lead to a node. Any thread may be handed any node.</typeparam>
internal interface INodeSolver<TNode> : IDisposable
{
    /// <summary>Offers the plans that it meets to the scoreboard.</summary>
    /// <param name="bound">What is already proved of the node.</param>
    NodeOutcome<TNode> Solve(TNode node, double bound, Deadline deadline);
}

/// <summary>The parts of a node that may still hold a cheaper plan, the most promising first, each with a proved bound.</summary>
internal sealed record NodeOutcome<TNode>(IReadOnlyList<(TNode Node, double Bound)> Open)
{
    /// <summary>Proved: the node holds nothing under the scoreboard's cutoff.</summary>
    public static NodeOutcome<TNode> Closed { get; } = new([]);

    /// <summary>The node is beyond the solver's limits, and more time would not help. It keeps its bound, and the tree goes on without it.</summary>
    public bool IsStuck { get; init; }
}

internal static class NodeOutcome
{
    public static NodeOutcome<TNode> Split<TNode>(double bound, params IEnumerable<TNode> children) => new([.. children.Select(child => (child, bound))]);

    /// <summary>Time ran out, so the node stays open with what was proved of it.</summary>
    public static NodeOutcome<TNode> Unfinished<TNode>(TNode node, double bound) => new([(node, bound)]);
}
