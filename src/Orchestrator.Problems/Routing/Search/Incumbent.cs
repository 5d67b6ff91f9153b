using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>The scoreboard's best plan, as routes.</summary>
internal sealed class Incumbent(Instance instance, Scoreboard scoreboard)
{
    public double Cost => scoreboard.Cost;

    public Route[]? Routes => scoreboard.BestPlan<RoutingPlan>() is { } plan ? instance.ToRoutes(plan) : null;

    /// <summary>Keeps feasible routes if they are cheaper by more than rounding.</summary>
    public bool Offer(Route[]? routes, double cost) => routes is not null && cost < Cost * (1 - 1e-10) && scoreboard.Offer(instance.ToPlan(routes));
}
