using System.Text.Json.Serialization;

namespace Orchestrator.Optimization.Tree.Tickets;

/// <summary>Stored open nodes. Their body is kept apart, under the ticket's number.</summary>
internal sealed class Ticket(int number)
{
    public int Number => number;

    public double Bound { get; set; }

    /// <summary>Those that can be worked on. A ticket with none only keeps its bound.</summary>
    public int Nodes { get; set; }

    /// <summary>The lease of the worker that has it.</summary>
    public int? Holder { get; set; }

    /// <summary>The holder's turn in which it was granted.</summary>
    public int Turn { get; set; }
}

/// <summary>What a worker last reported.</summary>
internal sealed class Holder(int lease)
{
    public int Lease => lease;

    public int Turn { get; set; }

    /// <summary>False once it has left, and while it works on another tree.</summary>
    public bool IsActive { get; set; }

    public int Nodes { get; set; }

    public int Spare { get; set; }

    public bool IsShort { get; set; }

    public double Bound { get; set; }

    public double SpareBound { get; set; }

    /// <summary>The parcels that it is to give away.</summary>
    public int Wanted { get; set; }

    /// <summary>It has been asked to report, and has not yet.</summary>
    public bool IsCalled { get; set; }
}

/// <summary>
/// The scheduler of one job's tree: who holds which tickets, and who gives nodes to whom. It is stored with the job, and changes in one
/// transaction with the tickets' bodies. Every plan that costs less than <see cref="Floor"/> is in some ticket, or a plan as cheap is, and that
/// ticket's bound holds for it. A lost worker thus costs time, and never truth.
/// </summary>
internal sealed class TicketLedger
{
    // A worker whose best node is this far up the gap, from the best that could be had, does little for the bound, and gets better ones.
    private const double StarvedShare = 0.3;

    // A ticket that nobody needs is taken up once it is this far below a worker's own nodes. Any less, and tickets would go back and forth.
    private const double OverdueShare = 0.02;

    public TreeId? Tree { get; set; }

    /// <summary>The cost of the best plan by which any worker has pruned.</summary>
    public double Floor { get; set; } = TreeReport.None;

    public int LastNumber { get; set; }

    public List<Ticket> Tickets { get; init; } = [];

    public List<Holder> Holders { get; init; } = [];

    /// <summary>Bodies to write with the next save, by ticket. Null removes one.</summary>
    [JsonIgnore]
    public Dictionary<int, byte[]?> Bodies { get; } = [];

    /// <summary>The leases that should report without delay, for the bus to announce once the ledger is saved.</summary>
    [JsonIgnore]
    public List<int> Calls { get; } = [];

    [JsonIgnore]
    public int OpenNodes => Active.Sum(holder => holder.Nodes) + Unheld.Sum(ticket => ticket.Nodes);

    [JsonIgnore]
    public double Bound => LeastBound(Tickets);

    private IEnumerable<Holder> Active => Holders.Where(holder => holder.IsActive);

    private IEnumerable<Ticket> Unheld => Tickets.Where(ticket => ticket.Holder is null && ticket.Nodes > 0);

    /// <summary>Takes a worker's report. Taking it again changes nothing, and gives the same tickets.</summary>
    /// <returns>Orders whose tickets are still without their bodies.</returns>
    public TreeOrders Take(int lease, TreeReport report)
    {
        if (Holders.Find(known => known.Lease == lease) is not { } holder)
        {
            Holders.Add(holder = new Holder(lease));
        }

        if (report.Turn > holder.Turn)
        {
            (holder.Turn, holder.IsCalled) = (report.Turn, false);
            if (IsReplacedBy(report))
            {
                Begin(report.Tree);
            }

            if (report.Tree == Tree)
            {
                Book(holder, report);
                Rebalance(holder);
            }
        }

        return report.Tree != Tree
            ? new TreeOrders(report.Turn) { IsOver = true, IsSuperseded = report.Tree.Model == Tree?.Model }
            : new TreeOrders(report.Turn)
            {
                Granted = [.. Tickets.Where(ticket => ticket.Holder == lease && ticket.Turn == report.Turn).Select(ticket => new Grant(ticket.Number))],
                BoundElsewhere = LeastBound(Tickets.Where(ticket => ticket.Holder != lease)),
                Wanted = holder.Wanted,
                IsShared = Active.Count() > 1 || Unheld.Any(),
                IsOver = OpenNodes == 0,
            };
    }

    /// <summary>Forgets a worker that has gone. Its tickets are open again, as it last saved them.</summary>
    public void Release(int lease)
    {
        if (Holders.Find(known => known.Lease == lease) is { } holder)
        {
            Reopen(holder);
            Holders.Remove(holder);
            Rebalance(reporter: null);
        }
    }

    /// <summary>Drops every ticket.</summary>
    public void Clear()
    {
        Remove(_ => true);
        Holders.ForEach(holder => holder.IsActive = false);
        (Tree, Floor) = (null, TreeReport.None);
    }

    private double LeastBound(IEnumerable<Ticket> tickets) => tickets.Select(ticket => ticket.Bound).Append(Floor).Min();

    /// <summary>Tickets of another model mean nothing to this worker, so it begins anew, but not while others work on them.</summary>
    private bool IsReplacedBy(TreeReport report) =>
        !report.Leaves && (report.Tree.Model == Tree?.Model ? report.Tree.Stage > Tree.Stage : !Active.Any());

    /// <summary>The root's ticket has no body.</summary>
    private void Begin(TreeId tree)
    {
        Calls.AddRange(Active.Select(holder => holder.Lease));
        Clear();
        Tree = tree;
        Tickets.Add(new Ticket(++LastNumber) { Bound = -TreeReport.None, Nodes = 1 });
    }

    private void Book(Holder holder, TreeReport report)
    {
        bool IsReported(Ticket ticket) => ticket.Holder == holder.Lease && ticket.Turn <= report.Heard;

        Floor = Math.Min(Floor, report.Cost);
        if (report.Saved is not null || report.Bound == TreeReport.None)
        {
            Remove(IsReported);
        }

        // A body that is not replaced holds more than is left of it, which would only cost whoever got it some time.
        foreach (var ticket in Tickets.Where(IsReported))
        {
            ticket.Bound = Math.Max(ticket.Bound, report.Bound);
        }

        var unheard = Tickets.Where(ticket => ticket.Holder == holder.Lease && !IsReported(ticket)).Sum(ticket => ticket.Nodes);
        (holder.IsActive, holder.Nodes, holder.Spare) = (true, report.Nodes + unheard, report.Spare);
        (holder.IsShort, holder.Bound, holder.SpareBound) = (report.IsShort, report.Bound, report.SpareBound);
        if (report.Saved is { } saved)
        {
            Add(saved, holder.Lease);
        }

        foreach (var parcel in report.Given)
        {
            Add(parcel, holder: null);
        }

        if (report.Leaves)
        {
            Reopen(holder);
        }
    }

    private void Rebalance(Holder? reporter)
    {
        var open = Unheld.OrderBy(ticket => ticket.Bound).ToList();
        var best = Active.Select(holder => holder.SpareBound).Concat(open.Select(ticket => ticket.Bound)).Append(Floor).Min();
        bool IsAbove(double value, double least, double share) => Floor < TreeReport.None && value > least + (share * (Floor - best));
        bool IsNeedy(Holder holder) => holder.IsShort || IsAbove(holder.Bound, best, StarvedShare);

        var needy = Active.Where(holder => holder != reporter && IsNeedy(holder)).OrderByDescending(holder => holder.IsShort).ToList();
        if (reporter is { IsActive: true })
        {
            if (open.Count > 0 && (IsNeedy(reporter) || (open.Count > needy.Count && IsAbove(reporter.Bound, open[0].Bound, OverdueShare))))
            {
                GrantTo(reporter, open[0]);
                open.RemoveAt(0);
            }
            else if (IsNeedy(reporter))
            {
                needy.Add(reporter);
            }
        }

        Call(OpenNodes == 0 ? Active : needy.Take(open.Count), reporter);
        Ask(needy.Count - open.Count, [.. Active.Except(needy)], reporter);
    }

    private static void GrantTo(Holder holder, Ticket ticket)
    {
        (ticket.Holder, ticket.Turn) = (holder.Lease, holder.Turn);
        (holder.Nodes, holder.IsShort, holder.Bound) = (holder.Nodes + ticket.Nodes, false, Math.Min(holder.Bound, ticket.Bound));
    }

    /// <summary>Shares the demand among those with nodes to spare, the lowest bounds first. If none has any, the first to branch gives.</summary>
    private void Ask(int demand, List<Holder> others, Holder? reporter)
    {
        var asked = Holders.FindAll(holder => holder.Wanted > 0);
        Holders.ForEach(holder => holder.Wanted = 0);
        var donors = others.Where(holder => holder.Spare > 0).OrderBy(holder => holder.SpareBound).ToList();
        while (demand > 0 && donors.FindAll(holder => holder.Wanted < holder.Spare) is [_, ..] able)
        {
            able.Take(demand).ToList().ForEach(holder => holder.Wanted++);
            demand -= Math.Min(demand, able.Count);
        }

        others.Except(donors).OrderBy(holder => holder.Bound).Take(demand).ToList().ForEach(holder => holder.Wanted = 1);
        Call(others.Where(holder => holder.Wanted > 0).Except(asked), reporter);
    }

    private void Call(IEnumerable<Holder> holders, Holder? reporter)
    {
        foreach (var holder in holders.Where(holder => holder != reporter && !holder.IsCalled))
        {
            holder.IsCalled = true;
            Calls.Add(holder.Lease);
        }
    }

    private void Reopen(Holder holder)
    {
        foreach (var ticket in Tickets.Where(ticket => ticket.Holder == holder.Lease))
        {
            (ticket.Holder, ticket.Nodes) = (null, holder.Nodes == 0 ? 0 : ticket.Nodes);
        }

        holder.IsActive = false;
    }

    private void Add(Parcel parcel, int? holder)
    {
        Tickets.Add(new Ticket(++LastNumber) { Bound = parcel.Bound, Nodes = parcel.Nodes, Holder = holder });
        Bodies[LastNumber] = parcel.Body;
    }

    private void Remove(Predicate<Ticket> gone)
    {
        Tickets.FindAll(gone).ForEach(ticket => Bodies[ticket.Number] = null);
        Tickets.RemoveAll(gone);
    }
}
