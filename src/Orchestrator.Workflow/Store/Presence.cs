using Orchestrator.Solvers;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Workflow.Store;

/// <summary>What a service process last said of itself.</summary>
internal sealed record Presence(Guid Key, string Machine, IReadOnlyList<Role> Roles, IReadOnlyList<BackendProbe> Backends)
{
    public bool Healthy { get; init; }

    /// <summary>It counts as gone unless it reports again by then.</summary>
    public DateTimeOffset AliveUntil { get; init; }

    public bool Has(string backend) => Backends.Any(probe => probe.Name == backend && probe.Found);
}
