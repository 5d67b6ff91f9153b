using System.Diagnostics;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree.Tickets;

namespace Orchestrator.Optimization.Tree;

/// <summary>
/// Branch and bound on many threads and, once it is shared, on many workers. A thread without a node helps with another's probes, and
/// searches for plans if there are none.
/// </summary>
/// <param name="root">Must cover every plan under the scoreboard's cutoff, since its bound goes to the scoreboard.</param>
internal sealed class SearchTree<TNode>(TNode root, Scoreboard scoreboard, Granularity granularity) : IDisposable
{
    private const int MillisecondsBetweenPolls = 20;

    // Most waits for a node are short, and a search that is called off at once gains nothing.
    private const int PollsBeforeSearch = 10;

    private readonly object gate = new();
    private readonly Frontier<TNode> frontier = new(scoreboard, granularity);
    private readonly CancellationTokenSource ended = new();
    private readonly List<CancellationTokenSource> searches = [];
    private readonly List<TaskBatch<INodeSolver<TNode>>> batches = [];
    private TicketHolder<TNode>? holder;
    private Action<SolvedNode>? onSolved;
    private int idleThreads;
    private bool isOver;

    /// <summary>Those of this process that no thread has in hand.</summary>
    public int OpenNodes => frontier.Size.Spare;

    /// <summary>The threads that have nothing of the tree to work on just now.</summary>
    public int IdleThreads => Volatile.Read(ref idleThreads);

    public PseudoCosts History { get; } = new();

    /// <summary>Whether another worker has begun the tree anew, at a later stage.</summary>
    public bool IsSuperseded => holder?.IsSuperseded == true;

    private bool HasWork => frontier.Size.Spare > 0 || batches.Exists(batch => batch.HasUnclaimed);

    /// <summary>Keeps the open nodes in the job's store, where it has one. The tree then goes on from there, together with the job's other workers.</summary>
    /// <param name="stage">A tree of a later stage replaces this one on every worker.</param>
    public SearchTree<TNode> SharedBy(PhaseContext context, Func<INodeFormat<TNode>> format, int stage = 0)
    {
        onSolved = context.Team.OnNodeSolved;
        if (context.Team.Link is { } link)
        {
            holder = new TicketHolder<TNode>(link, new TreeId(context.Stamp<TNode>(), stage), frontier, root, new(format), context.Threads);
            holder.Over += Abandon;
        }

        return this;
    }

    /// <summary>
    /// Works, once only, until no node is left that can be solved, or the deadline passes. Of several threads, the first stays with the tree.
    /// The others share their time with the search as a lone thread does, from when the tree first has work for them.
    /// </summary>
    /// <param name="createWorker">Gives each thread, by number, its solver and its search. Without a search it only works on the tree.</param>
    public void Run(int threads, Deadline deadline, Func<int, (INodeSolver<TNode> Solver, Action<Deadline>? Search)> createWorker)
    {
        frontier.Changed += CallIdleThreads;
        if (holder is null)
        {
            frontier.Add([new(root, scoreboard.LowerBound)], boundElsewhere: double.PositiveInfinity);
        }

        using var open = holder?.Open();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(deadline.Cancellation, ended.Token);
        SolverThreads.Run(threads, deadline.With(stop.Token), (worker, shared) =>
        {
            var (created, search) = createWorker(worker);
            using var solver = created;
            if (search is null || (worker == 0 && threads > 1))
            {
                Work(solver, search, shared);
                return;
            }

            bool WorkOnTree(Deadline turn)
            {
                Work(solver, search, turn);
                return true;
            }

            AwaitWork(search, shared);
            TimeSharing.Run(scoreboard, shared, WorkOnTree, search);
        });
    }

    /// <summary>Runs tasks in order on the caller's solver, and on those of idle threads, until one returns false. Then waits for those under way.</summary>
    public void RunOnIdleThreads(INodeSolver<TNode> own, int count, Func<INodeSolver<TNode>, int, bool> task)
    {
        var batch = new TaskBatch<INodeSolver<TNode>>(count, task);
        lock (gate)
        {
            batches.Add(batch);
        }

        try
        {
            CallIdleThreads();
            while (batch.HasUnclaimed)
            {
                batch.RunNext(own);
            }
        }
        finally
        {
            lock (gate)
            {
                batches.Remove(batch);
            }

            batch.Finish();
        }
    }

    /// <summary>Ends <see cref="Run"/> early. The bound so far holds.</summary>
    public void Abandon()
    {
        lock (gate)
        {
            if (!isOver)
            {
                isOver = true;
                ended.Cancel();
                Monitor.PulseAll(gate);
            }
        }
    }

    public void Dispose()
    {
        Abandon();
        ended.Dispose();
    }

    /// <summary>Solves nodes on the calling thread until the deadline passes, as it does when the tree ends.</summary>
    private void Work(INodeSolver<TNode> solver, Action<Deadline>? search, Deadline deadline)
    {
        while (!deadline.Passed)
        {
            if (frontier.Take() is { } taken)
            {
                Dive(solver, taken, deadline);
            }
            else if (OpenBatch() is { } batch)
            {
                batch.RunNext(solver);
            }
            else
            {
                AwaitWork(search, deadline);
            }
        }
    }

    private void Dive(INodeSolver<TNode> solver, OpenNode<TNode> first, Deadline deadline)
    {
        for (var next = first; next is not null;)
        {
            var started = Stopwatch.GetTimestamp();
            var outcome = solver.Solve(next.Node, next.Bound, deadline);
            onSolved?.Invoke(new SolvedNode(
                next.Node!, Stopwatch.GetElapsedTime(started), [.. outcome.Open.Select(child => ((object)child.Node!, granularity.RoundUp(child.Bound)))]));
            next = frontier.Return(next, outcome, mayDive: !deadline.Passed);
        }
    }

    private TaskBatch<INodeSolver<TNode>>? OpenBatch()
    {
        lock (gate)
        {
            return batches.Find(batch => batch.HasUnclaimed);
        }
    }

    /// <summary>Returns when there may be work, or at the deadline. Ends a tree that is not shared and has no node left.</summary>
    private void AwaitWork(Action<Deadline>? search, Deadline deadline)
    {
        using var called = CancellationTokenSource.CreateLinkedTokenSource(deadline.Cancellation);
        Interlocked.Increment(ref idleThreads);
        try
        {
            if (WaitsInVain(search is null ? int.MaxValue : PollsBeforeSearch, called, deadline))
            {
                search?.Invoke(deadline.With(called.Token));
            }
        }
        finally
        {
            Interlocked.Decrement(ref idleThreads);
            lock (gate)
            {
                searches.Remove(called);
            }
        }
    }

    /// <param name="called">If no work came, it will be cancelled when some does.</param>
    private bool WaitsInVain(int polls, CancellationTokenSource called, Deadline deadline)
    {
        lock (gate)
        {
            for (var poll = 0; !HasWork && !deadline.Passed; poll++)
            {
                if (holder is null && frontier.Size.Nodes == 0)
                {
                    Abandon();
                }
                else if (poll == polls)
                {
                    searches.Add(called);
                    return true;
                }
                else
                {
                    Monitor.Wait(gate, MillisecondsBetweenPolls);
                }
            }

            return false;
        }
    }

    private void CallIdleThreads()
    {
        lock (gate)
        {
            Monitor.PulseAll(gate);
            if (searches.Count > 0 && HasWork)
            {
                searches.ForEach(search => search.Cancel());
            }
        }
    }
}

/// <summary>One step of a tree, for recording it.</summary>
internal sealed record SolvedNode(object Node, TimeSpan Time, IReadOnlyList<(object Node, double Bound)> Children);
