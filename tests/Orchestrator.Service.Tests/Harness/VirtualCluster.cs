using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Service.Tests.Harness;

/// <summary>What solving a node of a made-up or recorded tree comes to.</summary>
/// <param name="Plan">The cost of a plan that it finds.</param>
internal sealed record Step(double Seconds, double? Plan, IReadOnlyList<(long Node, double Bound)> Children, bool IsStuck = false);

/// <summary>
/// One job's close phase on a clock of its own. The frontiers, ticket holders, ledger and leases are the product's. The store, the bus and the
/// solving of a node are stood in for by delays, and the job's row goes through JSON at each save.
/// </summary>
/// <param name="solve">Node 0 is the root.</param>
internal sealed class VirtualCluster(Func<long, Step> solve, IncumbentAndBound start)
{
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(20);

    private readonly PriorityQueue<Action, (double, long)> events = new();
    private readonly Dictionary<int, byte[]> bodies = [];
    private readonly Random jitter = new(1);
    private string row = Columns.Json(new Job { Id = "", Phase = Phase.Close, Options = new SolveOptions { Workers = int.MaxValue } });
    private long scheduled;
    private int members;

    /// <summary>From reading the job's row to having written it. A save fails if another has landed meanwhile.</summary>
    public double SaveSeconds { get; init; } = 0.004;

    /// <summary>For a message on the bus.</summary>
    public double BusSeconds { get; init; } = 0.005;

    /// <summary>For a worker to write or read one node of a ticket.</summary>
    public double NodeSeconds { get; init; }

    /// <summary>Asked before each thing that may go wrong: a message that is lost or repeated, a save whose answer is lost, a body that is gone.</summary>
    public Func<bool> Mishap { get; init; } = () => false;

    /// <summary>After each save.</summary>
    public event Action<Job>? Saved;

    public double Now { get; private set; }

    public List<VirtualWorker> Workers { get; } = [];

    public IncumbentAndBound Standing { get; private set; } = start;

    public Job Job => JsonSerializer.Deserialize<Job>(row, ContractJson.WithoutNulls)!;

    public int Saves { get; private set; }

    public int Conflicts { get; private set; }

    public int LargestRow { get; private set; }

    public int StoredBodies => bodies.Count;

    public DateTimeOffset Time => DateTimeOffset.UnixEpoch.AddSeconds(Now);

    public Step Solve(long node) => solve(node);

    public void After(double seconds, Action action) => events.Enqueue(action, (Now + seconds, scheduled++));

    /// <param name="model">Stands for its build.</param>
    public void AddWorker(string model = "") => Save(job => job.Join(Time + Lease), job => Workers.Add(new VirtualWorker(this, job.Lease, model)));

    /// <summary>Until the stored standing is settled, or the time is up.</summary>
    public void Run(double seconds)
    {
        while (Standing.Settles(0) is null && events.TryPeek(out _, out var due) && due.Item1 <= seconds)
        {
            Now = due.Item1;
            events.Dequeue()();
        }
    }

    public byte[]? BodyOf(int ticket) => Mishap() && Mishap() ? null : bodies.GetValueOrDefault(ticket);

    public void Merge(IncumbentAndBound own) => Standing = Standing.MergedWith(own, Now);

    /// <summary>Compare and swap, tried until it wins.</summary>
    public void Save(Action<Job> change, Action<Job> then, int conflicts = 0)
    {
        var version = Saves;
        After(SaveSeconds, () =>
        {
            if (version != Saves)
            {
                Conflicts++;
                After(jitter.NextDouble() * Crew.BackOff(conflicts, Math.Max(1, members)).TotalSeconds, () => Save(change, then, conflicts + 1));
                return;
            }

            var job = Job;
            change(job);
            row = Columns.Json(job);
            (Saves, LargestRow, members) = (Saves + 1, Math.Max(LargestRow, row.Length), job.Crew.Members.Count);
            foreach (var (ticket, body) in job.Tree?.Bodies ?? [])
            {
                _ = body is null ? bodies.Remove(ticket) : bodies.TryAdd(ticket, body);
            }

            Saved?.Invoke(job);
            foreach (var worker in Workers.Where(worker => job.Tree?.Calls.Contains(worker.Lease) == true))
            {
                Enumerable.Range(1, Mishap() ? 0 : Mishap() ? 2 : 1).ToList().ForEach(copy => After(copy * BusSeconds, worker.Call));
            }

            then(job);
        });
    }
}
