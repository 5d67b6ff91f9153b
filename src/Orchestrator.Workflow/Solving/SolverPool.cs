using System.Collections.Concurrent;
using System.ComponentModel;
using System.Threading.Channels;
using Orchestrator.Solvers;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Workflow.Solving;

/// <summary>Solves in child processes, and keeps them warm between phases, since starting one takes longer than a small job.</summary>
internal sealed class SolverPool(Settings settings) : ISolver
{
    /// <summary>An idle process that holds more than this is replaced, which also undoes any leak in a native library.</summary>
    private const long IdleMemoryBytes = 400 << 20;

    private readonly ConcurrentStack<SolverProcess> idle = new();
    private readonly ConcurrentDictionary<Assignment, SolverProcess> busy = new(ReferenceEqualityComparer.Instance);

    public Task<IReadOnlyList<BackendProbe>> ProbeAsync(CancellationToken cancellation)
    {
        var process = Take();
        idle.Push(process);
        Rehearsal.Frames();
        return process.ProbeAsync(cancellation);
    }

    public async Task<Report> SolveAsync(Assignment assignment, ChannelReader<News> news, Action<Report> progress, CancellationToken stop)
    {
        SolverProcess? process = null;
        try
        {
            process = busy[assignment] = Take();
            var report = await process.SolveAsync(assignment, news, progress, stop);
            if (report is { Failure: null, LeftRunning: false } && process.MemoryBytes < IdleMemoryBytes)
            {
                idle.Push(process);
                process = null;
            }

            return report;
        }
        catch (Win32Exception error)
        {
            return new Report(0, null) { End = AttemptEnd.Failed, Failure = $"A solver process could not start: {error.Message}" };
        }
        finally
        {
            busy.TryRemove(assignment, out _);
            process?.Dispose();
        }
    }

    public void Dispose() => DisposeIdle();

    private void DisposeIdle()
    {
        while (idle.TryPop(out var process))
        {
            process.Dispose();
        }
    }

    private SolverProcess Take()
    {
        while (idle.TryPop(out var process))
        {
            if (!process.HasExited)
            {
                return process;
            }

            process.Dispose();
        }

        return new SolverProcess(settings, Allowance);
    }

    /// <summary>When they are over the worker's memory together, the largest must go, before the kernel ends the whole container.</summary>
    private long Allowance(SolverProcess process)
    {
        var others = busy.Values.Where(other => other != process).Select(other => other.MemoryBytes).DefaultIfEmpty().ToList();
        var left = Math.Max(settings.SolverMemoryBytes, Settings.UsualSolverMemory) - others.Sum();
        if (process.MemoryBytes + idle.Sum(other => other.MemoryBytes) > left)
        {
            DisposeIdle();
        }

        return Math.Min(settings.SolverMemoryBytes, Math.Max(left, others.Max()));
    }
}
