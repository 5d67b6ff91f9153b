using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Solvers;

namespace Orchestrator.Optimization.Phases;

/// <summary>What a phase works with.</summary>
internal sealed class PhaseContext(SolveOptions options, IBackend backend, Scoreboard scoreboard, Deadline deadline, byte[]? checkpoint)
{
    public IBackend Backend => backend;

    public Scoreboard Scoreboard => scoreboard;

    /// <summary>The end of the whole job, of which a phase takes its share. It passes at once when the scoreboard is settled.</summary>
    public Deadline Deadline => deadline;

    public int Threads => SolverThreads.For(options, Environment.ProcessorCount);

    public int Seed => options.Seed;

    /// <summary>What this phase hands on; until it saves, what it was handed.</summary>
    public byte[]? Checkpoint { get; private set; } = checkpoint;

    /// <summary>A seed of its own for each thread of each phase.</summary>
    public int SeedFor(Phase phase, int worker) => unchecked((Seed * 7919) + (worker * 3) + (int)phase);

    /// <summary>Null if no earlier phase got as far as saving.</summary>
    public T? LoadCheckpoint<T>()
        where T : class => Checkpoint is null ? null : JsonSerializer.Deserialize<T>(Checkpoint, ContractJson.Options);

    /// <summary>Hands on cuts, columns and the like. Numbers must be finite.</summary>
    public void SaveCheckpoint<T>(T state) => Checkpoint = JsonSerializer.SerializeToUtf8Bytes(state, ContractJson.Options);
}
