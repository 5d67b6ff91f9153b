using System.Collections.Concurrent;

namespace Orchestrator.Optimization.Tree.Tickets;

/// <summary>What a <see cref="TreeLink"/> needs of a tree, whatever its nodes.</summary>
internal interface ITicketHolder
{
    bool IsClosed { get; }

    /// <summary>Null unless one is due, or it leaves.</summary>
    TreeReport? Report(int turn, bool leaves);

    void Hear(TreeOrders orders);

    void Call();
}

/// <summary>
/// Where the trees of one phase meet whoever carries their reports to the ledger. Solving threads only open trees. All else is for the carrier's
/// one thread, which so does the writing and reading of nodes.
/// </summary>
/// <param name="wake">Tells the carrier that a report is due.</param>
/// <param name="clock">In seconds.</param>
internal sealed class TreeLink(Action wake, Func<double> clock)
{
    private readonly ConcurrentQueue<ITicketHolder> holders = new();
    private int turn;

    /// <summary>Whether the store had tickets as the phase started.</summary>
    public bool Resumes { get; init; }

    public double Now => clock();

    public void Wake() => wake();

    public void Open(ITicketHolder holder)
    {
        holders.Enqueue(holder);
        wake();
    }

    /// <summary>The reports that are due, in the order in which the ledger must get them.</summary>
    /// <param name="final">The phase has ended.</param>
    public List<TreeReport> Reports(bool final)
    {
        var reports = new List<TreeReport>();
        while (holders.TryPeek(out var holder) && holder.Report(turn + 1, leaves: final || holder.IsClosed) is { } report)
        {
            turn++;
            reports.Add(report);
            if (report.Leaves)
            {
                holders.TryDequeue(out _);
            }
        }

        return reports;
    }

    public void Hear(TreeOrders orders) => holders.FirstOrDefault()?.Hear(orders);

    /// <summary>The ledger has news, so the next report is due at once.</summary>
    public void Call() => holders.FirstOrDefault()?.Call();
}
