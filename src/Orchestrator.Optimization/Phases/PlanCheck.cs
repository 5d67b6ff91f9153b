using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Phases;

/// <summary>What a checker found: the parts of the cost, and each broken rule with a path that starts at <c>plan</c>.</summary>
internal sealed record PlanCheck(IReadOnlyDictionary<string, double> CostSplit, IReadOnlyList<Issue> Violations)
{
    public double Cost => CostSplit.Values.Sum();

    public bool Passed => Violations.Count == 0;
}
