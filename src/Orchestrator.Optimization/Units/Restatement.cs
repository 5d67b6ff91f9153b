using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Units;

/// <summary>A problem as the solvers get it, with the way between their numbers and the user's. The default changes nothing.</summary>
internal sealed record Restatement(Problem Problem)
{
    public Func<object, object> PlanToSolver { get; init; } = plan => plan;

    public Func<object, object> PlanToUser { get; init; } = plan => plan;

    public CostMap Costs { get; init; } = new([], 1);

    /// <summary>Null unless plans are compared by their routes first.</summary>
    public RouteWeight? RouteWeight { get; init; }

    /// <summary>Whether the times, loads or lengths that a solver's message quotes are not the user's.</summary>
    public bool ChangesLimits { get; init; }

    /// <summary>What looks wrong in the problem, whatever the plan.</summary>
    public IReadOnlyList<Issue> Doubts { get; init; } = [];
}
