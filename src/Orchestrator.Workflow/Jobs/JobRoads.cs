using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Workflow.Jobs;

/// <summary>
/// A job's first worker fetches its roads and stores them with it. Every later phase, attempt and view reads those, since a plan and
/// a bound hold only on the legs that they were found on.
/// </summary>
internal sealed class JobRoads(IJobStore store, RequestReader reader)
{
    public static SolveRequest Apply(SolveRequest request, byte[]? roads) => roads is { Length: > 0 } ? RoadLegs.FromBytes(roads).ApplyTo(request) : request;

    /// <summary>A problem to show. A job that ended before it had roads has no plan, so an estimate serves to draw its places.</summary>
    public static Problem? ToShow(Problem? problem, byte[]? roads) =>
        RoadTravel.IsUsedBy(problem) ? (roads is null ? RoadLegs.Estimate : RoadLegs.FromBytes(roads)).ApplyTo(problem!) : problem;

    /// <returns>Null unless the job has roads.</returns>
    public static async Task<byte[]?> ReadAsync(IJobStore store, Job job, CancellationToken cancellation) =>
        job.Roads is null ? null : await store.ReadAsync(job.CorrelationId, Document.Roads, cancellation);

    /// <param name="change">Saves a change of the job under the caller's lease.</param>
    /// <returns>Null for a job that is not on roads.</returns>
    /// <exception cref="RoadException">They cannot be fetched.</exception>
    public async Task<byte[]?> ForAsync(Job job, byte[] request, Func<Action<Job>, Task> change, CancellationToken cancellation)
    {
        if (!job.UsesRoads || job.Roads is not null)
        {
            return await ReadAsync(store, job, cancellation);
        }

        var problem = reader.Read(request).Request?.Problem ?? throw new RoadException("This worker's release cannot read the request.");
        var legs = await RoadSource.FromEnvironment().FetchAsync(problem, cancellation);
        var (bytes, notes) = (legs.ToBytes(), legs.Notes(problem).ToList());
        var kept = legs.Name;

        // Several workers of one job may fetch at once, and the first to store its roads decides for all.
        await change(stored =>
        {
            kept = stored.Roads ?? legs.Name;
            if (stored.Roads is null)
            {
                (stored.Roads, stored.RoadNotes, stored.Attachments[Document.Roads]) = (legs.Name, notes, bytes);
            }
        });
        return kept == legs.Name ? bytes : await store.ReadAsync(job.CorrelationId, Document.Roads, cancellation);
    }
}
