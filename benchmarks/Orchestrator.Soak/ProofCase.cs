using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Orchestrator.Contracts;

namespace Orchestrator.Soak;

/// <summary>A request file that is to be proved.</summary>
internal sealed record ProofCase(string File)
{
    /// <summary>So much longer than any proof that no time goes to the search.</summary>
    public const double TimeLimitSeconds = 900;

    public string Name => Path.GetFileNameWithoutExtension(File);

    public static List<ProofCase> In(IEnumerable<string> paths) =>
        [.. paths
            .SelectMany(path => Directory.Exists(path) ? Directory.GetFiles(path, "*.json").Order().ToArray() : [path])
            .Select(file => new ProofCase(file))];

    public static bool Agree(SolveResult first, SolveResult second) =>
        first.Status == SolveStatus.Optimal && second.Status == SolveStatus.Optimal && Math.Abs((first.Cost - second.Cost) / first.Cost ?? 1) <= 1e-6;

    /// <returns>The seconds from sending it to its result.</returns>
    public async Task<(SolveResult Result, double Seconds)> SolveAsync(Testbed testbed, string id, int workers, int threads, double limit = TimeLimitSeconds)
    {
        var request = JsonNode.Parse(await System.IO.File.ReadAllTextAsync(File))!;
        (request["id"], request["options"]) = (id, JsonSerializer.SerializeToNode(new { timeLimitSeconds = limit, workers, threads }));
        var clock = Stopwatch.StartNew();
        await testbed.SendAsync(request.ToJsonString());
        return (await testbed.ResultAsync(id), clock.Elapsed.TotalSeconds);
    }
}
