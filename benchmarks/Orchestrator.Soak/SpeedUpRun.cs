using Orchestrator.Contracts;

namespace Orchestrator.Soak;

/// <summary>Proves each case on one core, on two one-core workers, and on two threads of one worker.</summary>
internal static class SpeedUpRun
{
    private const double WantedSpeedUp = 1.5;
    private const double MostSlowDown = 1.1;
    private const double WarmUpSeconds = 4;

    public static async Task<int> RunAsync(List<ProofCase> cases)
    {
        await using var testbed = new Testbed();
        await testbed.StartAsync();
        await testbed.Serve("saga").ServingAsync();

        var workers = await Task.WhenAll(testbed.ServeWorker(cores: 1).ServingAsync(), testbed.ServeWorker(cores: 1).ServingAsync());
        await cases[0].SolveAsync(testbed, "warm workers", workers: 2, threads: 1, WarmUpSeconds);
        var (alone, shared, threaded) = (new List<(SolveResult, double)>(), new List<(SolveResult, double)>(), new List<(SolveResult, double)>());
        foreach (var proof in cases)
        {
            alone.Add(await proof.SolveAsync(testbed, $"{proof.Name} alone", workers: 1, threads: 1));
            shared.Add(await proof.SolveAsync(testbed, $"{proof.Name} shared", workers: 2, threads: 1));
            Print(proof, "two workers", alone[^1], shared[^1]);
        }

        var workersHold = Judge("Two workers", alone, shared);
        await Task.WhenAll(workers.Select(worker => worker.KillAsync()));
        await testbed.ServeWorker(cores: 2).ServingAsync();
        await cases[0].SolveAsync(testbed, "warm threads", workers: 1, threads: 2, WarmUpSeconds);
        foreach (var (index, proof) in cases.Index())
        {
            threaded.Add(await proof.SolveAsync(testbed, $"{proof.Name} threaded", workers: 1, threads: 2));
            Print(proof, "two threads", alone[index], threaded[^1]);
        }

        return Judge("Two threads", alone, threaded) && workersHold ? 0 : 1;
    }

    private static void Print(ProofCase proof, string how, (SolveResult Result, double Seconds) one, (SolveResult Result, double Seconds) two) =>
        Console.WriteLine(
            $"{proof.Name,-22} one core {one.Seconds,6:F1} s ({one.Result.Phases[^1].Seconds,5:F1} s in its last phase), {how} {two.Seconds,6:F1} s: "
                + $"{one.Seconds / two.Seconds:F2} times as fast, from plans {Start(one.Result):P2} and {Start(two.Result):P2} over the optimum"
                + $"{(ProofCase.Agree(one.Result, two.Result) ? "" : ", BUT THE PROOFS DISAGREE OR ARE MISSING")}");

    /// <summary>The plan that a tree starts from decides much of its size.</summary>
    private static double? Start(SolveResult result) => (result.Phases.SkipLast(1).LastOrDefault()?.Cost / result.Cost) - 1;

    private static bool Judge(string how, List<(SolveResult Result, double Seconds)> one, List<(SolveResult Result, double Seconds)> two)
    {
        var speedUp = one.Sum(run => run.Seconds) / two.Sum(run => run.Seconds);
        var worst = one.Zip(two).Min(pair => pair.First.Seconds / pair.Second.Seconds);
        var holds = speedUp >= WantedSpeedUp && worst * MostSlowDown >= 1 && one.Zip(two).All(pair => ProofCase.Agree(pair.First.Result, pair.Second.Result));
        Console.WriteLine($"{how}: {speedUp:F2} times as fast by total time, and {worst:F2} on the worst case. {(holds ? "Passed" : "FAILED")}.");
        return holds;
    }
}
