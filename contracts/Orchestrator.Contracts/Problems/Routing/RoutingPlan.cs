namespace Orchestrator.Contracts;

public sealed record RoutingPlan;
