using MassTransit;
using MassTransit.Context;
using Orchestrator.Contracts;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Store;
using Serilog;

namespace Orchestrator.Workflow.Saga;

/// <summary>Keeps the saga in the store. Jobs are created by the desk, so the saga only ever loads and saves.</summary>
internal sealed class JobRepository(IJobStore store, Dispatcher dispatcher, JobEvents events, ILogger log) : ISagaRepository<Job>
{
    public async Task Send<T>(ConsumeContext<T> context, ISagaPolicy<Job, T> policy, IPipe<SagaConsumeContext<Job, T>> next)
        where T : class
    {
        var key = ((JobMessage)(object)context.Message).CorrelationId;
        while (await store.FindAsync(key, context.CancellationToken) is { Status: null } job)
        {
            var before = Stage.Of(job);
            await policy.Existing(new DefaultSagaConsumeContext<Job, T>(context, job), next);
            if (Stage.Of(job) == before)
            {
                return;
            }

            if (await store.SaveAsync(job, context.CancellationToken))
            {
                Announce(job, before);
                dispatcher.Dispatch(job);
                return;
            }
        }
    }

    public Task SendQuery<T>(ConsumeContext<T> context, ISagaQuery<Job> query, ISagaPolicy<Job, T> policy, IPipe<SagaConsumeContext<Job, T>> next)
        where T : class => throw new NotSupportedException("Jobs are found by key only.");

    public void Probe(ProbeContext context) => context.CreateScope("jobs");

    private void Announce(Job job, Stage before)
    {
        if (before.State == Job.SubmittedState)
        {
            log.For(job).Information("Accepted a {Kind} job", job.Kind);
            events.Raise(JobEventType.Accepted, job);
        }

        if (job.Failures > before.Failures)
        {
            log.For(job).Warning("Attempt {Attempt} at the {Phase} phase failed: {Failure}", job.PhaseFailures, job.Phase.Name(), job.LastFailure);
            Telemetry.FailedAttempts.Add(1);
        }

        if (job.Status is { } status)
        {
            log.For(job).Information("Finished as {Status} with cost {Cost} in {Seconds} s", status.Name(), job.Cost, job.Seconds);
            Telemetry.Finished(job);
            events.Raise(JobEventType.Finished, job);
        }
    }

    /// <summary>What every step of the state machine changes at least one of.</summary>
    private sealed record Stage(string State, int Failures, string? Backend)
    {
        public static Stage Of(Job job) => new(job.CurrentState, job.Failures, job.Backend);
    }
}
