namespace Orchestrator.Optimization.Tree;

/// <summary>Numbered tasks that any thread may claim, in order, and run with a tool of its own.</summary>
/// <param name="task">Returns false if the later tasks are not needed.</param>
internal sealed class TaskBatch<TTool>(int count, Func<TTool, int, bool> task)
{
    private readonly object gate = new();
    private int next;
    private int running;

    public bool HasUnclaimed => Volatile.Read(ref next) < count;

    /// <summary>Does nothing if another thread has just claimed the last.</summary>
    public void RunNext(TTool tool)
    {
        int claimed;
        lock (gate)
        {
            if (next == count)
            {
                return;
            }

            (claimed, next, running) = (next, next + 1, running + 1);
        }

        var goesOn = false;
        try
        {
            goesOn = task(tool, claimed);
        }
        finally
        {
            lock (gate)
            {
                (next, running) = (goesOn ? next : count, running - 1);
                Monitor.PulseAll(gate);
            }
        }
    }

    /// <summary>Lets no more be claimed, and waits for those under way.</summary>
    public void Finish()
    {
        lock (gate)
        {
            next = count;
            while (running > 0)
            {
                Monitor.Wait(gate);
            }
        }
    }
}
