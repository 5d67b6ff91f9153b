using System.Threading.Channels;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Solvers;

namespace Orchestrator.Workflow.Solving;

/// <summary>Solves one request in this process, which spares a second start-up and a second reading.</summary>
internal sealed class InProcessSolver(KindCatalog kinds, SolveRequest request) : ISolver
{
    /// <summary>A phase's thread never returned, so the process cannot exit in an orderly way.</summary>
    public bool LeftRunning { get; private set; }

    /// <summary>Loads only the back ends that this request can come to use.</summary>
    public Task<IReadOnlyList<BackendProbe>> ProbeAsync(CancellationToken cancellation) => Task.Run<IReadOnlyList<BackendProbe>>(
        () => Backends.Probe(request.Options.Backend?.ToLowerInvariant() ?? Backends.Default) is var wanted && (wanted.Found || !request.Options.AllowFallback)
            ? [wanted]
            : [wanted, Backends.Probe(Backends.Default)],
        cancellation);

    public async Task<Report> SolveAsync(Assignment assignment, ChannelReader<News> news, Action<Report> progress, CancellationToken stop)
    {
        // With no other worker and no broker there is no news, and no service to wait for.
        var report = await new Attempt(kinds, assignment with { HoldSeconds = 0, HasPeers = false }, () => (request, "")).RunAsync(progress, stop);
        LeftRunning |= report.LeftRunning;
        return report;
    }

    public void Dispose()
    {
    }
}
