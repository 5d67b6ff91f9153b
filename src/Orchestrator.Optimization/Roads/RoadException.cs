using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Roads;

/// <summary>The legs of a problem on roads cannot be had. The message says what to change.</summary>
/// <param name="faultyField">The path of the field at fault, or null if the fault is the server's or a setting's.</param>
internal sealed class RoadException(string message, string? faultyField = null) : IOException(message)
{
    public SolveResult ToResult(string id, string? kind) => new()
    {
        Id = id,
        Kind = kind,
        Status = faultyField is null ? SolveStatus.Failed : SolveStatus.Invalid,
        Issues = [new Issue(faultyField ?? "problem.travel", Message)],
    };
}
