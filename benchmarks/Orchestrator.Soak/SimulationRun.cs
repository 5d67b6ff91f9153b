using System.Diagnostics;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Tree.Tickets;
using Orchestrator.Service.Tests.Harness;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Soak;

/// <summary>Replays recorded trees through the real scheduler on a virtual clock. Only the time of a save is measured, on PostgreSQL.</summary>
internal static class SimulationRun
{
    // An allowance for writing or reading a node with its LP.
    private const double NodeSeconds = 3e-4;
    private const int SavesMeasured = 60;

    private static readonly int[] Crews = [1, 2, 8, 32, 128];

    public static int Record(List<ProofCase> cases, string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var proof in cases)
        {
            var tree = RecordedTree.Of(proof);
            File.WriteAllBytes(Path.Combine(folder, $"{proof.Name}.json"), tree.ToBytes());
            Console.WriteLine($"{proof.Name}: {tree.Nodes.Count} nodes in {tree.Nodes.Values.Sum(node => node.Seconds):F1} s, after {tree.SecondsBefore:F1} s");
        }

        return 0;
    }

    /// <param name="copies">Each tree is also replayed with so many copies of it under one root, to stand for a longer proof.</param>
    public static async Task<int> RunAsync(string folder, int copies)
    {
        var saveSeconds = await MeasureSavesAsync();
        Console.WriteLine("SIMULATION of the tree alone. Nodes take their recorded time, and branch as recorded whichever plan is known by then.");
        foreach (var file in Directory.GetFiles(folder, "*.json").Order())
        {
            var tree = JobResults.FromBytes<RecordedTree>(File.ReadAllBytes(file));
            foreach (var times in new[] { 1, copies }.Distinct())
            {
                var work = times * tree.Nodes.Values.Sum(node => node.Seconds);
                Console.WriteLine(
                    $"{Path.GetFileNameWithoutExtension(file)}{(times > 1 ? $", {times} copies" : "")}: {times * tree.Nodes.Count} nodes, {work:F0} s of work, "
                        + $"longest chain {tree.LongestChain():F1} s");
                Console.WriteLine("  workers  seconds  speed-up  efficiency  saves/s  conflicts/s  row busy  row KB  nodes written/s  limited by");
                Array.ForEach(Crews, workers => Replay(tree, times, work, workers, saveSeconds[workers]));
            }
        }

        return 0;
    }

    private static void Replay(RecordedTree tree, int copies, double work, int workers, double saveSeconds)
    {
        var start = tree.FirstCost is { } cost ? VirtualWorker.WithPlan(cost) : new();
        var cluster = new VirtualCluster(Steps(tree, copies), start) { SaveSeconds = saveSeconds, NodeSeconds = NodeSeconds };
        Enumerable.Range(0, workers).ToList().ForEach(_ => cluster.AddWorker());
        cluster.Run(10 * work);

        var (seconds, rowBusy) = (cluster.Now, cluster.Saves * saveSeconds / cluster.Now);
        var efficiency = work / (seconds * workers);
        var limit = cluster.Standing.Settles(0) is null ? "NO PROOF"
            : efficiency > 0.8 ? ""
            : tree.LongestChain() > seconds / 2 ? "the longest chain"
            : rowBusy > 0.6 ? "the job's row"
            : "waiting for nodes";
        Console.WriteLine(
            $"  {workers,7}  {seconds,7:F1}  {work / seconds,8:F1}  {efficiency,10:P0}  {cluster.Saves / seconds,7:F0}  {cluster.Conflicts / seconds,11:F0}  "
                + $"{rowBusy,8:P0}  {cluster.LargestRow / 1024.0,6:F0}  {cluster.Workers.Sum(worker => worker.NodesWritten) / seconds,15:F0}  {limit}");
    }

    /// <summary>Node 0 has the copies as its children. A node that the recording never solved is a leaf of the mean time.</summary>
    private static Func<long, Step> Steps(RecordedTree tree, int copies)
    {
        const int CopyBits = 32;
        var leaf = new RecordedNode(tree.Nodes.Values.Average(node => node.Seconds), null, [], []);
        return node =>
        {
            var (copy, known) = (node >> CopyBits << CopyBits, tree.Nodes.GetValueOrDefault((uint)node, leaf));
            return node == 0 && copies > 1
                ? new Step(0, null, [.. Enumerable.Range(1, copies).Select(number => ((long)number << CopyBits, known.Bounds.DefaultIfEmpty().Min()))])
                : new Step(known.Seconds, known.Cost, [.. known.Children.Select(child => copy + child).Zip(known.Bounds)]);
        };
    }

    /// <summary>By the size of the crew, the median time to read a job's row and to write it again with its standing.</summary>
    private static async Task<Dictionary<int, double>> MeasureSavesAsync()
    {
        await using var servers = new PrivateServers();
        await servers.StartAsync(PrivateServers.Database);
        await using var store = await SqlJobStore.OpenAsync(await servers.NewDatabaseAsync(), default);
        var medians = new Dictionary<int, double>();
        foreach (var workers in Crews)
        {
            var job = new Job { Id = $"{workers}", Phase = Phase.Close, Options = new SolveOptions { Workers = workers }, Tree = new TicketLedger() };
            for (var lease = 1; lease <= workers; lease++)
            {
                job.Join(store.Now + VirtualCluster.Lease);
                job.Tree.Holders.Add(new Holder(lease) { Bound = Math.PI * lease, SpareBound = Math.E * lease });
                job.Tree.Tickets.Add(new Ticket(lease) { Bound = Math.PI * lease, Holder = lease });
            }

            await store.AddAsync(job, reply: null, default);
            var times = new List<double>();
            while (times.Count < SavesMeasured)
            {
                var clock = Stopwatch.StartNew();
                await store.ChangeAsync(await store.FindAsync(job.CorrelationId, default), _ => true, read => read.Record(new()), default);
                times.Add(clock.Elapsed.TotalSeconds);
            }

            medians[workers] = times.Order().ElementAt(SavesMeasured / 2);
        }

        Console.WriteLine($"Measured, a save: {string.Join(", ", medians.Select(median => $"{1000 * median.Value:F1} ms with {median.Key} workers"))}.");
        return medians;
    }
}
