using Orchestrator.Service.Tests.Harness;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Service.Tests;

/// <summary>One `serve` on the in-memory transport and SQLite, shared by tests that run one at a time.</summary>
[CollectionDefinition(nameof(LoneService))]
public sealed class LoneService : ICollectionFixture<LoneService>, IAsyncLifetime
{
    internal Scratch Scratch { get; } = new();

    internal Child Process { get; private set; } = null!;

    internal Api Api { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Process = await Scratch.ServeAsync(settings: [(Settings.SolverMemoryName, "400"), ("ORCHESTRATOR_LEASE_SECONDS", "10")]);
        Api = new Api(Process);
    }

    public Task DisposeAsync()
    {
        Api?.Dispose();
        Scratch.Dispose();
        return Task.CompletedTask;
    }
}
