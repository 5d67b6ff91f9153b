namespace Orchestrator.Contracts;

public sealed record WeeklyFleetProblem : Problem;
