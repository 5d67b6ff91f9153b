using Orchestrator.Contracts;

namespace Orchestrator.Workflow.Jobs;

/// <summary>The news of this process's jobs. Listeners must return at once.</summary>
internal sealed class JobEvents
{
    public event Action<JobEvent>? Raised;

    public void Raise(JobEventType type, Job job) => Raised?.Invoke(new JobEvent(type, DateTimeOffset.UtcNow, job.ToSummary()));
}
