using System.Threading.Channels;
using Orchestrator.Contracts;

namespace Orchestrator.Workflow.Solving;

/// <summary>A worker's end of its talk with a running solver. It gathers the reports until they are saved, and queues the news.</summary>
internal sealed class SolverLine
{
    private readonly Lock gate = new();
    private readonly Channel<News> news = Channel.CreateUnbounded<News>();
    private readonly Channel<OfferVerdict> verdicts = Channel.CreateUnbounded<OfferVerdict>();
    private TaskCompletionSource woken = NewSignal();
    private Report latest = new(0, null);

    public ChannelReader<News> News => news.Reader;

    /// <summary>All the reports so far as one, with those on the tree that have not been answered.</summary>
    public Report Latest => Volatile.Read(ref latest);

    /// <summary>Whether the solver is at work on a tree, and so reports on it by itself.</summary>
    public bool HasTree { get; private set; }

    public void Hear(Report report)
    {
        lock (gate)
        {
            latest = report.After(latest);
            if (report.Tree is [.., var last])
            {
                HasTree = !last.Leaves;
                woken.TrySetResult();
            }
        }

        foreach (var verdict in report.Verdicts)
        {
            verdicts.Writer.TryWrite(verdict);
        }
    }

    /// <param name="saved">An earlier <see cref="Latest"/>, which is now in the store.</param>
    public void Answer(Report saved, News answer)
    {
        lock (gate)
        {
            latest = latest with { Tree = [.. latest.Tree.Skip(saved.Tree.Count)] };
        }

        if (answer is not { Standing: null, Orders: null })
        {
            Tell(answer);
        }
    }

    public void Tell(News next) => news.Writer.TryWrite(next);

    /// <summary>Has the solver check an offer. Calls must not overlap.</summary>
    public ValueTask<OfferVerdict> JudgeAsync(PlanOffer offer, CancellationToken cancellation)
    {
        Tell(new News { Offer = offer });
        return verdicts.Reader.ReadAsync(cancellation);
    }

    /// <summary>The store has news, so the next save is due at once.</summary>
    public void Call()
    {
        lock (gate)
        {
            if (HasTree)
            {
                Tell(new News { IsCalled = true });
            }
            else
            {
                woken.TrySetResult();
            }
        }
    }

    /// <summary>Waits until there is something to save, for at most a pause.</summary>
    /// <returns>False once the solver has ended.</returns>
    public async Task<bool> WaitAsync(Task solving, TimeSpan pause)
    {
        var signal = woken;
        using (var pending = new CancellationTokenSource(pause))
        {
            await ((Task)Task.WhenAny(solving, signal.Task)).WaitAsync(pending.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        lock (gate)
        {
            signal.TrySetResult();
            woken = NewSignal();
        }

        return !solving.IsCompleted;
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);
}
