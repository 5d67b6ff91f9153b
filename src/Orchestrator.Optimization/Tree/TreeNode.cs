using Orchestrator.Optimization.ColumnGeneration;

namespace Orchestrator.Optimization.Tree;

/// <summary>A part of the search: the plans that keep some decisions. A kind adds what else its solver needs to know.</summary>
/// <param name="Start">The LP to go on from. It may lack the latest decisions.</param>
internal abstract record TreeNode<TRow, TColumn>(MasterState<TRow, TColumn> Start)
{
    public TRow[] Decisions { get; init; } = [];

    public int Depth => Decisions.Length;

    /// <summary>The branch that made it and its parent's LP value, until the pseudo-costs have learnt from it. Tickets carry only what is public.</summary>
    internal (BranchingCandidate<TRow> Candidate, bool Up, double Estimate)? Origin { get; init; }
}

/// <summary>Something that is whole in every plan, and not in an LP's solution.</summary>
/// <param name="Key">Equal for the same thing in any node, so that pseudo-costs carry over.</param>
/// <param name="Promise">How much to expect of it before it has been tried, against the other candidates.</param>
/// <param name="Side">The decision of the upper side, or of the lower. Together they leave out the solution and no plan.</param>
internal sealed record BranchingCandidate<TRow>(object Key, double Value, double Promise, Func<bool, TRow> Side)
{
    /// <summary>How far a side moves the value.</summary>
    public double Distance(bool up) => up ? Math.Ceiling(Value) - Value : Value - Math.Floor(Value);
}
