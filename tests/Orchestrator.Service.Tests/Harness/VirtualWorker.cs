using System.Text.Json;
using System.Text.Json.Serialization;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree;
using Orchestrator.Optimization.Tree.Tickets;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Service.Tests.Harness;

/// <summary>A worker of a <see cref="VirtualCluster"/>, with one thread.</summary>
internal sealed class VirtualWorker : INodeFormat<long>, IDisposable
{
    private const double WatchSeconds = 0.2;

    private static readonly Settings Usual = new();
    private static readonly JsonSerializerOptions Json = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private readonly VirtualCluster cluster;
    private readonly Scoreboard scoreboard;
    private readonly Frontier<long> frontier;
    private readonly TreeLink link;
    private readonly TicketHolder<long> holder;
    private double pausedUntil;
    private double owedSeconds;
    private bool isBusy;
    private bool isSaving;

    public VirtualWorker(VirtualCluster cluster, int lease, string model)
    {
        (this.cluster, Lease) = (cluster, lease);
        scoreboard = new Scoreboard(new CostKind(), new SolveRequest { Problem = new MilpProblem { Variables = [] } }, cluster.Standing);
        frontier = new Frontier<long>(scoreboard, default);
        link = new TreeLink(() => After(0, Report), () => cluster.Now);
        holder = new TicketHolder<long>(link, new TreeId(model, Stage: 0), frontier, root: 0, new(this), threads: 1);
        holder.Over += () => After(0, Leave);
        holder.Open();
        Watch();
    }

    public int Lease { get; }

    public bool IsGone { get; private set; }

    public double BusySeconds { get; private set; }

    public int NodesWritten { get; private set; }

    /// <summary>A standing whose plan has this cost.</summary>
    public static IncumbentAndBound WithPlan(double cost)
    {
        using var board = new Scoreboard(new CostKind(), new SolveRequest { Problem = new MilpProblem { Variables = [] } }, new IncumbentAndBound());
        board.Offer(new CostPlan(cost));
        return board.Snapshot();
    }

    /// <summary>Ends it with no last word. A save that is under way may still land.</summary>
    public void Dispose() => IsGone = true;

    public void Pause(double seconds) => pausedUntil = cluster.Now + seconds;

    public void Call() => After(0, () =>
    {
        link.Call();
        Report();
    });

    /// <summary>Hands its nodes back, whether or not its last report has been answered.</summary>
    public void Leave()
    {
        if (isSaving)
        {
            After(cluster.SaveSeconds / 2, Leave);
        }
        else if (!IsGone)
        {
            IsGone = true;
            Save(link.Reports(final: true), leaves: true);
        }
    }

    public byte[] Write(IReadOnlyList<OpenNode<long>> nodes)
    {
        (NodesWritten, owedSeconds) = (NodesWritten + nodes.Count, owedSeconds + (cluster.NodeSeconds * nodes.Count));
        return JsonSerializer.SerializeToUtf8Bytes(nodes, Json);
    }

    public List<OpenNode<long>>? Read(byte[] body)
    {
        var nodes = JsonSerializer.Deserialize<List<OpenNode<long>>>(body, Json)!;
        owedSeconds += cluster.NodeSeconds * nodes.Count;
        return nodes;
    }

    private void After(double seconds, Action action) => cluster.After(seconds, () =>
    {
        if (cluster.Now < pausedUntil)
        {
            After(pausedUntil - cluster.Now + 1e-9, action);
        }
        else if (!IsGone)
        {
            action();
        }
    });

    private void Watch()
    {
        After(0, Report);
        After(WatchSeconds, Watch);
    }

    private void Work(OpenNode<long>? node)
    {
        isBusy = node is not null;
        if (node is not null)
        {
            var step = cluster.Solve(node.Node);
            After(step.Seconds + owedSeconds, () =>
            {
                BusySeconds += step.Seconds;
                _ = step.Plan is { } cost && scoreboard.Offer(new CostPlan(cost));
                Work(frontier.Return(node, new NodeOutcome<long>(step.Children) { IsStuck = step.IsStuck }, mayDive: true) ?? frontier.Take());
            });
            owedSeconds = 0;
        }
    }

    private void Report()
    {
        if (scoreboard.Settled.IsCancellationRequested)
        {
            Leave();
        }
        else if (!isSaving && link.Reports(final: false) is [_, ..] reports)
        {
            Save(reports, leaves: false);
        }
    }

    private void Save(List<TreeReport> reports, bool leaves)
    {
        var (own, orders) = (scoreboard.Snapshot(), default(TreeOrders));
        isSaving = true;
        cluster.Save(
            job =>
            {
                if (job.IsHeldBy(Lease))
                {
                    job.Renew(Lease, cluster.Time, VirtualCluster.Lease, Usual.StartGrace);
                    cluster.Merge(own);
                    orders = job.Book(Lease, reports);
                    job.Dismiss(member => leaves && member.Lease == Lease);
                }
            },
            job =>
            {
                IsGone |= !job.IsHeldBy(Lease);
                if (cluster.Mishap())
                {
                    After(cluster.SaveSeconds, () => Save(reports, leaves));
                    return;
                }

                isSaving = false;
                var (stored, pause) = (cluster.Standing, Crew.Pause(job.Crew.Members.Count, Usual.Tick, VirtualCluster.Lease));
                var granted = orders?.Granted.Select(grant => grant with { Body = cluster.BodyOf(grant.Ticket) }).ToList() ?? [];
                After(granted.Count * cluster.SaveSeconds / 2, () => Hear(stored, orders! with { Granted = granted, PauseSeconds = pause.TotalSeconds }));
            });
    }

    private void Hear(IncumbentAndBound stored, TreeOrders orders)
    {
        scoreboard.Adopt(stored);
        link.Hear(orders);
        if (cluster.Mishap())
        {
            After(WatchSeconds, () => link.Hear(orders));
        }

        if (!isBusy)
        {
            Work(frontier.Take());
        }

        Report();
    }

    private sealed record CostPlan(double Cost);

    /// <summary>A kind whose plans are only their costs.</summary>
    private sealed class CostKind : IProblemKind
    {
        public string Name => "cost";

        public Type ProblemType => typeof(Problem);

        public Type PlanType => typeof(CostPlan);

        public void Validate(Problem problem, IssueList issues) => throw new NotSupportedException();

        public PlanCheck Check(Problem problem, object plan) => new(new Dictionary<string, double> { ["all"] = ((CostPlan)plan).Cost }, []);

        public void Describe(Problem problem, object plan, TextWriter output) => throw new NotSupportedException();

        public void Run(Phase phase, Problem problem, PhaseContext context) => throw new NotSupportedException();
    }
}
