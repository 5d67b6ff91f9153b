namespace Orchestrator.Contracts;

public sealed record WindFarmPlan;
