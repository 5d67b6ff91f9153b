using Orchestrator.Contracts;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Store;
using Serilog;

namespace Orchestrator.Workflow.Jobs;

/// <summary>The one way to a tenant's jobs, whether by queue, by HTTP or from the command line. It never gives out another tenant's.</summary>
/// <param name="dispatch">Sends the message that a saved job owes. If it does nothing, the sweeper sends it a moment later.</param>
internal sealed class JobDesk(IJobStore store, RequestReader reader, Action<Job> dispatch, ILogger log, string tenant = Tenant.None) : IJobDesk
{
    private readonly Admission admission = new(store, reader, dispatch, log, tenant);

    public JobDesk For(string otherTenant) => new(store, reader, dispatch, log, otherTenant);

    public async Task<JobDetails> SubmitAsync(byte[] request, CancellationToken cancellation) =>
        await DetailsAsync(await AcceptAsync(Read(request), request, reply: null, cancellation), cancellation);

    /// <inheritdoc cref="Admission.AcceptAsync"/>
    public Task<Job> AcceptAsync(ReadRequest read, byte[] body, Reply? reply, CancellationToken cancellation) =>
        admission.AcceptAsync(read, body, reply, cancellation);

    public async Task<JobDetails?> FindAsync(string name, CancellationToken cancellation) =>
        await LookUpAsync(name, cancellation) is { } job ? await DetailsAsync(job, cancellation) : null;

    public async Task<IReadOnlyList<JobSummary>> ListAsync(JobQuery query, CancellationToken cancellation) =>
        [.. (await store.ListAsync(tenant, query, cancellation)).Select(job => job.ToSummary())];

    public async Task<JobSummary?> CancelAsync(string name, CancellationToken cancellation) =>
        await LookUpAsync(name, cancellation) is { } job ? (await CancelAsync(job, cancellation)).ToSummary() : null;

    public async Task<Job> CancelAsync(Job job, CancellationToken cancellation)
    {
        if (await store.CancelAsync(job, cancellation) is not { } cancelled)
        {
            return await store.FindAsync(job.CorrelationId, cancellation) ?? job;
        }

        log.For(job).Information("Cancellation requested");
        dispatch(cancelled);
        return cancelled;
    }

    /// <summary>Cancels the job or, if there is neither a job nor a refusal of that name, the request that is yet to come.</summary>
    public async Task CancelNowOrOnArrivalAsync(string name, CancellationToken cancellation)
    {
        if (await CancelAsync(name, cancellation) is not null)
        {
            return;
        }

        // The request may have come in meanwhile.
        await store.Cancellations.AddAsync(tenant, name, cancellation);
        if (await CancelAsync(name, cancellation) is not null)
        {
            await store.Cancellations.RemoveAsync(tenant, name, cancellation);
        }
    }

    public async Task<JobDetails?> RerunAsync(string name, RerunKind kind, Rerun changes, CancellationToken cancellation) =>
        await LookUpAsync(name, cancellation) is { } job ? await RerunAsync(job, kind, changes, cancellation) : null;

    /// <inheritdoc cref="Reruns.StartAsync"/>
    public async Task<JobDetails> RerunAsync(Job source, RerunKind kind, Rerun changes, CancellationToken cancellation)
    {
        var job = await new Reruns(store, admission).StartAsync(source, kind, changes, cancellation);
        dispatch(job);
        return await DetailsAsync(job, cancellation);
    }

    public async Task<bool> DeleteAsync(string name, CancellationToken cancellation)
    {
        var job = await LookUpAsync(name, cancellation);
        await (job is null ? Task.CompletedTask : DeleteAsync(job, cancellation));
        return job is not null;
    }

    /// <exception cref="ConflictException">It has not finished.</exception>
    public async Task DeleteAsync(Job job, CancellationToken cancellation)
    {
        if (job.Status is null)
        {
            throw new ConflictException("The job has not finished. Cancel it first.");
        }

        await store.DeleteAsync(job.CorrelationId, cancellation);
        log.For(job).Information("Deleted the job with key {Key}", job.CorrelationId);
    }

    public async Task<byte[]?> RequestAsync(string name, CancellationToken cancellation) =>
        await LookUpAsync(name, cancellation) is { } job ? await store.ReadAsync(job.CorrelationId, Document.Request, cancellation) : null;

    public async Task<byte[]?> RoadsAsync(string name, CancellationToken cancellation) =>
        await LookUpAsync(name, cancellation) is { } job ? await JobRoads.ReadAsync(store, job, cancellation) : null;

    /// <summary>A key comes first, so that no sender's id can stand in for the address of another job.</summary>
    public async Task<Job?> LookUpAsync(string name, CancellationToken cancellation) =>
        Guid.TryParse(name, out var key) && await store.FindAsync(key, cancellation) is { } job && job.Tenant == tenant
            ? job
            : await store.FindAsync(tenant, name, cancellation);

    public async Task<JobDetails> DetailsAsync(Job job, CancellationToken cancellation)
    {
        var result = job.Status is not null && await store.ReadAsync(job.CorrelationId, Document.Result, cancellation) is { } bytes
            ? JobResults.FromBytes<SolveResult>(bytes)
            : job.ResultSoFar(await store.ReadStandingAsync(job, cancellation)) with { StoppedBy = null };
        return new JobDetails(job.ToSummary(), result);
    }

    public ReadRequest Read(RequestBody body) => body.Fault is { } fault ? ReadRequest.Unreadable(fault) : Read(body.Bytes);

    public ReadRequest Read(byte[] request) => Read(json => json.Read(request));

    /// <summary>A fault in a validator gets an answer too. A lack of memory says nothing about the request, so it is thrown.</summary>
    public ReadRequest Read(Func<RequestReader, ReadRequest> read)
    {
        try
        {
            return read(reader);
        }
        catch (Exception error) when (error.GetBaseException() is not OutOfMemoryException)
        {
            log.Error(error, "A request could not be validated");
            return ReadRequest.Unreadable($"The request could not be read: {error.Message}");
        }
    }
}

/// <summary>The job's state does not allow what was asked. The message says what to do instead.</summary>
internal sealed class ConflictException(string message) : SetupException(message);
