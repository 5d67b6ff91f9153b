using System.Diagnostics;
using Orchestrator.Contracts;
using Orchestrator.Service.Tests.Harness;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Soak;

/// <summary>Proves a case undisturbed, then with its only worker killed near the end, and then with several workers upset at random.</summary>
internal static class FaultRun
{
    private const double KillAtShare = 0.85;
    private const double MostLostShare = 0.2;

    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(100);
    private static readonly (string, string)[] Settings = [("ORCHESTRATOR_LEASE_SECONDS", $"{Lease.TotalSeconds}"), ("ORCHESTRATOR_ATTEMPTS", "10")];

    public static async Task<int> RunAsync(List<ProofCase> cases, int seed)
    {
        await using var testbed = new Testbed();
        await testbed.StartAsync();
        await testbed.Serve("saga", Settings).ServingAsync();
        await using var store = await SqlJobStore.OpenAsync(testbed.Database, default);
        var holds = true;
        foreach (var proof in cases)
        {
            List<Child> workers = [await testbed.ServeWorker(cores: 1, Settings).ServingAsync()];
            var calm = await proof.SolveAsync(testbed, $"{proof.Name} calm", workers: 1, threads: 1);
            Console.WriteLine($"{proof.Name}: {calm.Result.Status} at {calm.Result.Cost} in {calm.Seconds:F1} s, undisturbed.");
            holds &= await KillLateAsync(testbed, store, proof, workers, calm);
            holds &= await UpsetAsync(testbed, store, proof, workers, calm.Result, seed);
            await Task.WhenAll(workers.Select(worker => worker.KillAsync()));
        }

        return holds ? 0 : 1;
    }

    /// <summary>Each run starts on a new worker, as the undisturbed one did.</summary>
    private static async Task<bool> KillLateAsync(
        Testbed testbed, IJobStore store, ProofCase proof, List<Child> workers, (SolveResult Result, double Seconds) calm)
    {
        async Task ReplaceWorkerAsync()
        {
            await workers[0].KillAsync();
            workers[0] = await testbed.ServeWorker(cores: 1, Settings).ServingAsync();
        }

        await ReplaceWorkerAsync();
        var id = $"{proof.Name} killed";
        var solving = proof.SolveAsync(testbed, id, workers: 1, threads: 1);

        // By the bound and not by the clock, so that a run which is a little faster has not ended by then.
        var late = calm.Result.History.Last(point => point.Seconds <= KillAtShare * calm.Result.Seconds).LowerBound;
        var before = await Wait.ForAsync(
            async () => await store.FindAsync(Tenant.None, id, default) is { } job && job.LowerBound >= late ? job : null, "the end of the proof");
        var gap = Stopwatch.StartNew();
        await ReplaceWorkerAsync();
        await Wait.UntilAsync(async () => solving.IsCompleted || (await store.FindAsync(Tenant.None, id, default))!.Lease > before.Lease, "the next claim");
        gap.Stop();

        var (result, seconds) = await solving;
        var lost = (seconds - gap.Elapsed.TotalSeconds - calm.Seconds) / calm.Seconds;
        var holds = before.Status is null && lost < MostLostShare && ProofCase.Agree(calm.Result, result);
        Console.WriteLine(
            $"  Its only worker killed after {before.Seconds:F1} s, with {before.Tree?.OpenNodes} nodes open: "
                + $"{seconds:F1} s, of which {gap.Elapsed.TotalSeconds:F1} s "
                + $"until the next claim. That leaves a cost of {lost:P0} of the proof's time. {(holds ? "Passed" : "FAILED")}.");
        return holds;
    }

    private static async Task<bool> UpsetAsync(Testbed testbed, IJobStore store, ProofCase proof, List<Child> workers, SolveResult calm, int seed)
    {
        var (id, bounds) = ($"{proof.Name} upset", new List<double?>());
        var chaos = new Chaos(seed, workers, () => testbed.ServeWorker(cores: 1, Settings), Lease);
        workers.Add(await testbed.ServeWorker(cores: 1, Settings).ServingAsync());
        var solving = proof.SolveAsync(testbed, id, workers: 3, threads: 1);
        var job = await Wait.ForAsync<Job>(async () => await store.FindAsync(Tenant.None, id, default) is { Tree: not null } found ? found : null, "a tree");
        var watching = Task.Run(async () =>
        {
            for (; !solving.IsCompleted; await Task.Delay(Glance))
            {
                bounds.Add((await store.FindAsync(job.CorrelationId, default))!.LowerBound);
            }
        });
        while (await Task.WhenAny(solving, Task.Delay(Lease)) != solving)
        {
            await chaos.UpsetAsync();
            await Chaos.RepeatMessagesAsync(testbed.Channel, job.CorrelationId);
        }

        await watching;
        var (result, seconds) = await solving;
        var highest = bounds.Concat(result.History.Select(point => point.LowerBound)).Max();
        var holds = ProofCase.Agree(calm, result) && highest <= result.Cost;
        Console.WriteLine(
            $"  Under {string.Join(", ", chaos.Done.CountBy(upset => upset).Select(count => $"{count.Value} {count.Key}"))} and repeated messages: "
                + $"{result.Status} at {result.Cost} in {seconds:F1} s, with {highest} as the highest bound. {(holds ? "Passed" : "FAILED")}.");
        return holds;
    }
}
