namespace Orchestrator.Contracts;

public sealed record WeeklyFleetPlan;
