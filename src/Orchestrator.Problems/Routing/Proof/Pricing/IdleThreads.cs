using Orchestrator.Optimization;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>Threads that pricing may borrow.</summary>
/// <param name="Count">How many there are just now.</param>
/// <param name="Run">Runs so many tasks on the caller's thread and on theirs, and waits for all.</param>
internal sealed record IdleThreads(Func<int> Count, Action<int, Action<int>> Run)
{
    /// <summary>For cores that no thread is using.</summary>
    public static IdleThreads Started(Func<int> count, Deadline deadline) => new(count, (tasks, task) =>
    {
        var taken = -1;
        SolverThreads.Run(Math.Min(tasks, 1 + count()), deadline, (_, _) =>
        {
            for (var index = Interlocked.Increment(ref taken); index < tasks; index = Interlocked.Increment(ref taken))
            {
                task(index);
            }
        });
    });
}
