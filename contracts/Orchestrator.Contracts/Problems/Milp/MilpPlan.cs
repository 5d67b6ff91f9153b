namespace Orchestrator.Contracts;

public sealed record MilpPlan;
