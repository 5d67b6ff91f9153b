using Orchestrator.Optimization.Phases;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>How the kind that an instance stands for writes its plans, which the scoreboard checks and keeps.</summary>
internal interface IPlanForm
{
    /// <summary>The plan of feasible routes. It costs what they cost.</summary>
    object ToPlan(IReadOnlyCollection<Route> routes);

    /// <summary>Null if there is no plan yet.</summary>
    Route[]? BestRoutes(Scoreboard scoreboard);
}
