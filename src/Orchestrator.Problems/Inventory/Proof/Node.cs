using System.Collections.Immutable;
using Orchestrator.Optimization.Columns;

namespace Orchestrator.Problems.Inventory.Proof;

/// <summary>A part of the search, with the LP to start it from.</summary>
internal sealed record Node(Formulation Formulation, MasterState<Rule, Variable> Start)
{
    public ImmutableStack<Rule> Decisions { get; init; } = [];

    public int Depth { get; init; }

    /// <summary>Whether the model and every decision so far treat all days alike.</summary>
    public bool Rotatable { get; init; }

    /// <summary>The split that made this node, and the parent's LP value, from which pseudo-costs learn.</summary>
    public (Split Split, bool Up, double ParentEstimate)? Origin { get; init; }

    public Node Deciding(Rule decision) => this with { Decisions = Decisions.Push(decision), Depth = Depth + 1 };
}
