using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Saga;
using Orchestrator.Workflow.Solving;

namespace Orchestrator.Workflow.Hosting;

/// <summary>
/// Goes through a job's messages once at start-up. The first use of each compiles code and declares exchanges, and a
/// service's first job would otherwise wait for that in one process after another.
/// </summary>
internal static class Rehearsal
{
    /// <summary>What a worker and its solver process send each other.</summary>
    public static void Frames()
    {
        var standing = new IncumbentAndBound { CostSplit = new Dictionary<string, double> { [""] = 0 }, History = [new Milestone(0, 0, 0)] };
        WriteAndRead(new Order(new Assignment(Guid.Empty, Phase.Bound, [], new SolveOptions(), standing, null, 0, 0)));
        WriteAndRead(new Report(0, standing) { End = AttemptEnd.Completed });
    }

    /// <summary>The messages name a job that is not stored, so whoever gets them finds nothing to do.</summary>
    public static Task MessagesAsync(Dispatcher dispatcher)
    {
        var job = new Job { Id = "", Phases = { new PhaseSummary(Phase.Bound, 0, 0, 0) } };
        var key = job.CorrelationId;
        JobMessage[] messages = [new JobSubmitted(key), new PhaseCompleted(key), new RunBound(key), new RunRepair(key), new RunClose(key)];
        var sending = Task.WhenAll(messages.Select(dispatcher.PublishAsync));
        _ = JsonSerializer.Deserialize<Job>(JsonSerializer.Serialize(job, ContractJson.WithoutNulls), ContractJson.WithoutNulls);
        WriteAndRead(new JobEvent(JobEventType.Progress, default, job.ToSummary()));
        return sending;
    }

    private static void WriteAndRead<T>(T document) => JobResults.FromBytes<T>(document.ToBytes());
}
