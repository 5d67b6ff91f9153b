namespace Orchestrator.Contracts;

public enum StopReason
{
    Proof,
    Gap,
    TimeLimit,
    Cancellation,
}
