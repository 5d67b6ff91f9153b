using System.Diagnostics;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Store;
using Serilog;

namespace Orchestrator.Workflow.Jobs;

/// <summary>Makes a request of one tenant a new job, a duplicate or a refusal.</summary>
internal sealed class Admission(IJobStore store, RequestReader reader, Action<Job> dispatch, ILogger log, string tenant)
{
    /// <summary>Bytes kept of a request that is over the size limit.</summary>
    private const int KeptOfOversize = 1 << 20;

    /// <summary>Stores the job and the reply that it owes. Safe to repeat, given the same id.</summary>
    /// <exception cref="QueueFullException">The tenant may queue no more, and no reply is owed that could say so.</exception>
    public async Task<Job> AcceptAsync(ReadRequest read, byte[] body, Reply? reply, CancellationToken cancellation)
    {
        using var activity = Telemetry.Source.StartActivity("accept", ActivityKind.Internal, reply?.TraceParent);
        var id = read.Id ?? Guid.NewGuid().ToString();
        if (read.Request is not { } request)
        {
            return await RefuseAsync(read.ToInvalidResult(id), body, reply, cancellation);
        }

        if (await IsKeyOfOtherJobAsync(id, cancellation))
        {
            return await RefuseAsync(Conflict(read, "is the key of another job"), body, reply, cancellation);
        }

        var job = new Job
        {
            Id = id,
            Tenant = tenant,
            Kind = read.Kind,
            Options = request.Options,
            Backend = request.Options.Backend?.ToLowerInvariant(),
            SubmittedAt = store.Now,
            TraceParent = Activity.Current?.Id ?? reply?.TraceParent,
            ReadingNotes = read.Notes,
            SecondsPerTimeUnit = read.SecondsPerTimeUnit,
            UsesRoads = RoadTravel.IsUsedBy(request.Problem),
            Attachments = { [Document.Request] = body },
        };
        activity?.SetTag(Telemetry.JobId, job.Id);

        // The job that holds the id can be removed at any moment, which frees the id.
        while (!await store.AddAsync(job, reply, cancellation))
        {
            if (await store.FindAsync(tenant, id, cancellation) is not { Refused: false } first)
            {
                if (await store.IsFullAsync(tenant, cancellation))
                {
                    return await RefuseForLackOfRoomAsync(job, body, reply, cancellation);
                }
            }
            else if (await store.ReadAsync(first.CorrelationId, Document.Request, cancellation) is { } firstBody)
            {
                if (!firstBody.AsSpan().SequenceEqual(body) && !RequestContent.Same(reader.Read(firstBody).Request, request))
                {
                    return await RefuseAsync(Conflict(read, "belongs to a job with other content"), body, reply, cancellation);
                }

                if (reply is null || await store.Outbox.AddAsync(first, reply, cancellation))
                {
                    log.For(first).Debug("Received a duplicate");
                    return first.Status is null && first.CurrentState != Job.SubmittedState ? first : await ReleaseAsync(first, reply, cancellation);
                }
            }
        }

        return await ReleaseAsync(job, reply, cancellation);
    }

    /// <summary>A name in a URL is first taken as a key, so a job with such an id could not be found by it.</summary>
    public async Task<bool> IsKeyOfOtherJobAsync(string id, CancellationToken cancellation) =>
        Guid.TryParse(id, out var key) && (await store.FindAsync(key, cancellation))?.Tenant == tenant;

    private static SolveResult Conflict(ReadRequest read, string clash) =>
        (read with { Issues = [new Issue("id", $"The id '{read.Id}' {clash}. Give this request a new id.")] }).ToInvalidResult("");

    private Task<Job> RefuseForLackOfRoomAsync(Job job, byte[] body, Reply? reply, CancellationToken cancellation) => reply is null
        ? throw new QueueFullException()
        : RefuseAsync(
            new SolveResult { Id = job.Id, Kind = job.Kind, Status = SolveStatus.Failed, Issues = [new Issue("", QueueFullException.Advice)] },
            body,
            reply,
            cancellation);

    /// <summary>Requests and cancellations come on two queues, so a cancellation may have overtaken its request.</summary>
    private async Task<Job> ReleaseAsync(Job job, Reply? reply, CancellationToken cancellation)
    {
        if (reply is not null && job.Status is null && await store.Cancellations.HasAsync(tenant, job.Id, cancellation))
        {
            job = await store.CancelAsync(job, cancellation) ?? job;
            await store.Cancellations.RemoveAsync(tenant, job.Id, cancellation);
        }

        dispatch(job);
        return job;
    }

    private async Task<Job> RefuseAsync(SolveResult result, byte[] body, Reply? reply, CancellationToken cancellation)
    {
        var job = new Job
        {
            Id = result.Id,
            Tenant = tenant,
            Kind = result.Kind,
            Refused = true,
            SubmittedAt = store.Now,
            Attachments = { [Document.Request] = body.Length > Limits.RequestBytes ? body[..KeptOfOversize] : body },
        };
        job.Finish(result, store.Now);

        // A cancellation that overtook this request is spent on it, and must not end the corrected one.
        await store.Cancellations.RemoveAsync(tenant, job.Id, cancellation);
        await store.AddAsync(job, reply, cancellation);
        log.For(job).Warning("Refused a request, kept under the key {Key}: {Path} {Fault}", job.CorrelationId, result.Issues[0].Path, result.Issues[0].Message);
        Telemetry.Finished(job);
        dispatch(job);
        return job;
    }
}

/// <summary>Waiting helps, as it does in an outage.</summary>
internal sealed class QueueFullException() : UnavailableException(Advice)
{
    public const string Advice = "The tenant has as many queued jobs as it may. Send the request again, with the same id, once some have started.";
}
