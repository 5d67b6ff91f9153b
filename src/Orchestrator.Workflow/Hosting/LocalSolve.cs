using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Solving;
using Serilog;

namespace Orchestrator.Workflow.Hosting;

/// <summary>Runs one job through the saga in this process, with a store in memory and no bus.</summary>
internal sealed class LocalSolve(KindCatalog kinds, ILogger log) : IDisposable
{
    /// <summary>No other worker can take over, and a laptop that slept must not lose its lease.</summary>
    private static readonly Settings Alone = new() { Lease = TimeSpan.FromDays(365), StartGrace = TimeSpan.Zero, Tick = TimeSpan.FromMilliseconds(100) };

    private InProcessSolver? solver;

    /// <summary>A phase's thread never returned, so the process cannot exit in an orderly way.</summary>
    public bool LeftRunning => solver?.LeftRunning == true;

    /// <summary>The first use of each type in JSON is slow, so another core does that while the request is read and the saga starts.</summary>
    public static void WarmUp() => _ = Task.Run(() =>
    {
        var job = new Job { Id = "", Kind = "", Phases = { new PhaseSummary(Phase.Bound, 0, 0, 0) } };
        JsonSerializer.Deserialize<Job>(JsonSerializer.Serialize(job, ContractJson.WithoutNulls), ContractJson.WithoutNulls);
        JobResults.FromBytes<SolveResult>(job.ResultSoFar(JobResults.FromBytes<IncumbentAndBound>(new IncumbentAndBound().ToBytes())).ToBytes());
    });

    /// <param name="cancellation">Ends the job with its best plan so far.</param>
    public async Task<SolveResult> SolveAsync(SolveRequest request, Action<JobSummary> progress, CancellationToken cancellation)
    {
        solver = new InProcessSolver(kinds, request);
        await using var node = await Node.StartAsync(Alone, kinds, solver, log, CancellationToken.None);
        var finished = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        node.Events.Raised += news =>
        {
            if (news.Type == JobEventType.Finished)
            {
                finished.TrySetResult();
            }
            else if (news.Type != JobEventType.Accepted)
            {
                progress(news.Job);
            }
        };

        // The solver has the request already, so the store needs no copy.
        var job = await node.Desk.AcceptAsync(
            new ReadRequest(request, request.Id, kinds.Of(request.Problem).Name, []), [], reply: null, CancellationToken.None);
        await finished.Task.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!finished.Task.IsCompleted)
        {
            await node.Desk.CancelAsync(job, CancellationToken.None);
            await finished.Task;
        }

        return (await node.Desk.FindAsync(job.Id, CancellationToken.None))!.Result;
    }

    public void Dispose() => solver?.Dispose();
}
