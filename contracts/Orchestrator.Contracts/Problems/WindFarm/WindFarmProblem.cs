namespace Orchestrator.Contracts;

public sealed record WindFarmProblem : Problem;
