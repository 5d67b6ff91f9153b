using MassTransit;
using Orchestrator.Contracts;

namespace Orchestrator.Workflow.Saga;

/// <summary>Messages between roles carry only a job's key. The store says whether they are still true.</summary>
[ExcludeFromTopology]
internal abstract record JobMessage(Guid CorrelationId);

internal sealed record JobSubmitted(Guid CorrelationId) : JobMessage(CorrelationId);

internal sealed record PhaseCompleted(Guid CorrelationId) : JobMessage(CorrelationId);

/// <summary>A solver failed, or a worker's lease ran out.</summary>
internal sealed record AttemptFailed(Guid CorrelationId) : JobMessage(CorrelationId);

/// <summary>A waiting job was cancelled, or its deadline passed.</summary>
internal sealed record StopRequested(Guid CorrelationId) : JobMessage(CorrelationId);

internal sealed record BackendMissed(Guid CorrelationId, Phase Phase, string Backend, string Remedy) : JobMessage(CorrelationId);

/// <summary>Tells workers that a phase waits, has room for more of them, or has news for some. All other messages are for the saga.</summary>
[ExcludeFromTopology]
internal abstract record PhaseCommand(Guid CorrelationId) : JobMessage(CorrelationId)
{
    /// <summary>The leases whose holders should look at the store without delay. If any are named, no other worker need.</summary>
    public IReadOnlyList<int> Calling { get; init; } = [];
}

internal sealed record RunBound(Guid CorrelationId) : PhaseCommand(CorrelationId);

internal sealed record RunRepair(Guid CorrelationId) : PhaseCommand(CorrelationId);

internal sealed record RunClose(Guid CorrelationId) : PhaseCommand(CorrelationId);
