namespace Orchestrator.Contracts;

public sealed record MilpProblem : Problem;
