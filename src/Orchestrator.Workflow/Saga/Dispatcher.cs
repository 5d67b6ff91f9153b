using MassTransit;
using Orchestrator.Contracts;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Store;
using Serilog;

namespace Orchestrator.Workflow.Saga;

/// <summary>Sends the message that a saved job owes. Nobody waits for it, because the sweeper sends again what was lost.</summary>
internal sealed class Dispatcher(IJobStore store, ILogger log)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    /// <summary>A job has a result to deliver.</summary>
    public event Action<Job>? Finished;

    /// <summary>Null until the bus has been built.</summary>
    public IPublishEndpoint? Bus { get; set; }

    /// <summary>Set where there is no bus.</summary>
    public DirectDelivery? Direct { get; set; }

    public void Dispatch(Job job)
    {
        if (job.Status is not null)
        {
            Finished?.Invoke(job);
        }
        else if (Owed(job, store.Now) is { } message)
        {
            _ = PublishAsync(message);
        }
    }

    public static JobMessage? Owed(Job job, DateTimeOffset now) => job switch
    {
        { CurrentState: Job.SubmittedState } => new JobSubmitted(job.CorrelationId),
        _ when JobSteps.HasCompleted(job, now) => new PhaseCompleted(job.CorrelationId),
        _ when job.Work == WorkState.Failed || job.LeaseExpired(now) => new AttemptFailed(job.CorrelationId),
        { Work: not WorkState.Waiting } => job.WantsHelp(now) ? Command(job) : null,
        _ when job.MustStop(now) => new StopRequested(job.CorrelationId),
        _ => Command(job),
    };

    /// <summary>Tells some of a job's workers that the store has news for them. They would find it a moment later anyway.</summary>
    public void Call(Job job, IEnumerable<int> leases)
    {
        if (leases.Where(job.IsHeldBy).ToList() is [_, ..] calling)
        {
            _ = PublishAsync(Command(job) with { Calling = calling });
        }
    }

    public async Task PublishAsync(JobMessage message)
    {
        try
        {
            // A broker that is down or refuses makes a send wait, not fail.
            using var patience = new CancellationTokenSource(Patience);
            await (Direct?.DeliverAsync(message) ?? Bus?.Publish(message, message.GetType(), patience.Token) ?? Task.CompletedTask);
        }
        catch (Exception error)
        {
            log.Debug(error, "{Message} was not sent, and is left to the sweeper", message);
        }
    }

    private static PhaseCommand Command(Job job) => job.Phase switch
    {
        Phase.Bound => new RunBound(job.CorrelationId),
        Phase.Repair => new RunRepair(job.CorrelationId),
        _ => new RunClose(job.CorrelationId),
    };
}
