namespace Orchestrator.Contracts;

public sealed record RoutingProblem : Problem;
