using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("Ends a job early, with its best plan so far.")]
public sealed record CancelRequest
{
    public required string Id { get; init; }
}
