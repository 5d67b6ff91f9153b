using System.Text;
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

    public Teamwork Team { get; init; } = new();

    public int Seed => options.Seed;

    /// <summary>What this phase hands on; until it saves, what it was handed.</summary>
    public byte[]? Checkpoint { get; private set; } = checkpoint;

    /// <summary>The same phase on another engine, or for part of its time. What it saves is not handed on.</summary>
    public PhaseContext For(IBackend other, Deadline until, int seed) =>
        new(options with { Seed = seed }, other, scoreboard, until, Checkpoint) { Team = Team };

    /// <summary>A seed of its own for each thread of each phase.</summary>
    public int SeedFor(Phase phase, int worker) => unchecked((Seed * 7919) + (worker * 3) + (int)phase);

    /// <summary>Null if no earlier phase got as far as saving, or if what it saved cannot be used.</summary>
    public T? LoadCheckpoint<T>()
        where T : class
    {
        var stamp = Encoding.UTF8.GetBytes(Stamp<T>());
        try
        {
            return Checkpoint.AsSpan().StartsWith(stamp) ? JsonSerializer.Deserialize<T>(Checkpoint.AsSpan(stamp.Length), ContractJson.Options) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Hands on cuts, columns and the like. Numbers must be finite.</summary>
    public void SaveCheckpoint<T>(T state) =>
        Checkpoint = [.. Encoding.UTF8.GetBytes(Stamp<T>()), .. JsonSerializer.SerializeToUtf8Bytes(state, ContractJson.Options)];

    /// <summary>
    /// Marks a checkpoint or a ticket. Another build may give the same fields another meaning, or solve in other units, so only the build that
    /// wrote it reads it, and only for the same problem. Its length is fixed, since a checkpoint's length seeds the search.
    /// </summary>
    public string Stamp<T>() =>
        $"{typeof(T).Name} {typeof(T).Module.ModuleVersionId} {typeof(PhaseContext).Module.ModuleVersionId} {Team.Fingerprint,64}\n";
}
