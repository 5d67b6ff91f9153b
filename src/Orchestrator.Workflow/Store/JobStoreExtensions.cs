using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Workflow.Store;

internal static class JobStoreExtensions
{
    /// <summary>Changes and saves a job, starting again from the stored one whenever someone else was first.</summary>
    /// <returns>The saved job, or null once the condition does not hold.</returns>
    public static async Task<Job?> ChangeAsync(this IJobStore store, Job? job, Func<Job, bool> condition, Action<Job> change, CancellationToken cancellation)
    {
        while (job is not null && condition(job))
        {
            change(job);
            if (await store.SaveAsync(job, cancellation))
            {
                return job;
            }

            job = await store.FindAsync(job.CorrelationId, cancellation);
        }

        return null;
    }

    public static async Task<IReadOnlyList<Presence>> LiveProcessesAsync(this IJobStore store, CancellationToken cancellation) =>
        [.. (await store.ProcessesAsync(cancellation)).Where(process => process.AliveUntil > store.Now)];
}
