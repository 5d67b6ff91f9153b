using System.Runtime.ExceptionServices;
using Orchestrator.Contracts;

namespace Orchestrator.Optimization;

/// <summary>Runs solving work on threads of its own, since a busy thread pool starves the broker's heartbeats.</summary>
internal static class SolverThreads
{
    private const int StackBytes = 16 << 20;

    /// <summary>How many threads a job gets of so many cores. A work limit is for repeating a run, which takes one.</summary>
    public static int For(SolveOptions options, int cores) => Math.Min(options.Threads ?? (options.WorkLimit is null ? cores : 1), cores);

    /// <summary>Runs each worker, by number, and waits for all. A failure cancels the others' deadline and is rethrown.</summary>
    public static void Run(int count, Deadline deadline, Action<int, Deadline> work)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(deadline.Cancellation);
        var shared = deadline.With(stop.Token);
        ExceptionDispatchInfo? failure = null;

        void Guarded(int worker)
        {
            try
            {
                work(worker, shared);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
                stop.Cancel();
            }
        }

        var others = Enumerable.Range(1, count - 1).Select(worker => new Thread(() => Guarded(worker), StackBytes) { IsBackground = true }).ToList();
        others.ForEach(thread => thread.Start());
        Guarded(0);
        others.ForEach(thread => thread.Join());
        failure?.Throw();
    }
}
