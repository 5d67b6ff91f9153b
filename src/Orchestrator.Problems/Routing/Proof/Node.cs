using Orchestrator.Optimization.Columns;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>A part of the search tree: the plans that keep some decisions.</summary>
/// <param name="Start">The LP to go on from. It may lack the latest decisions.</param>
internal sealed record Node(Formulation Formulation, MasterState<Rule, Variable> Start)
{
    public Rule[] Decisions { get; init; } = [];

    public int Depth => Decisions.Length;

    /// <summary>The gap when legs were last dropped.</summary>
    public double ReducedAt { get; init; } = double.PositiveInfinity;

    /// <summary>False once such cuts have made labelling run out of room.</summary>
    public bool MayAddSubsetCuts { get; init; } = true;

    /// <summary>The branch that made it and its parent's LP value, until the pseudo-costs have learnt from it.</summary>
    public (Split Split, bool Up, double Estimate)? Origin { get; init; }
}
