using System.Net.Mime;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Web;

/// <summary>The routes under /jobs, and /validate.</summary>
/// <param name="stopping">Ends the event streams, which would keep the server from stopping.</param>
internal sealed class JobEndpoints(Node node, CancellationToken stopping)
{
    public const string ValidatePath = "/validate";

    private const int LongestPage = 1_000;

    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(15);

    // Whatever content type a client gives its JSON, it is read.
    private static readonly AcceptsMetadata SolveBody = new([MediaTypeNames.Application.Json, "*/*"], typeof(SolveRequest));
    private static readonly AcceptsMetadata RerunBody = new([MediaTypeNames.Application.Json, "*/*"], typeof(Rerun), isOptional: true);

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost("/jobs", SubmitAsync).WithName("submit").WithMetadata(SolveBody)
            .WithSummary("Submit a request. The same id with the same content gives the job that exists.")
            .Produces<JobDetails>(StatusCodes.Status202Accepted)
            .Produces<JobDetails>(StatusCodes.Status400BadRequest)
            .Produces<JobDetails>(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
            .ProducesProblem(StatusCodes.Status429TooManyRequests);
        routes.MapPost(ValidatePath, ValidateAsync).WithName("validate").WithMetadata(SolveBody).WithSummary("List a request's faults, and store nothing.");
        routes.MapGet("/jobs", ListAsync).WithName("list").WithSummary("List jobs, newest first. For the next page, give the last key as 'before'.");

        var job = routes.MapGroup("/jobs/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        job.MapGet("", ForJob(ReadAsync))
            .WithName("read")
            .WithSummary("Read a job by id or key, with its result or its best plan so far.")
            .Produces<JobDetails>();
        job.MapGet("/result", ForJob(ResultAsync)).WithName("result").WithSummary("The result alone, once the job has finished.")
            .Produces<SolveResult>().ProducesProblem(StatusCodes.Status409Conflict);
        job.MapGet("/report", ForOutcome(outcome => outcome.ToReport()))
            .WithName("report")
            .WithSummary("The report as one HTML file, once the job has finished.")
            .Produces<string>(contentType: MediaTypeNames.Text.Html).ProducesProblem(StatusCodes.Status409Conflict);
        foreach (var format in Enum.GetValues<ExportFormat>())
        {
            job.MapGet($"/plan.{format.Extension()}", ForOutcome(outcome => outcome.ToExport(format)))
                .WithName($"plan{format}")
                .WithSummary($"The finished job's plan as {(format == ExportFormat.Html ? "a sheet for each driver" : format.Extension())}.")
                .Produces<byte[]>(contentType: format.MediaType()).ProducesProblem(StatusCodes.Status409Conflict);
        }

        job.MapGet("/request", ForJob(RequestAsync)).WithName("request").WithSummary("The bytes that were submitted, also of a refused request.")
            .Produces<byte[]>(contentType: MediaTypeNames.Application.Octet);
        job.MapGet("/roads", ForJob(RoadsAsync)).WithName("roads").WithSummary("The road legs that the job is planned on, as the command line reads them.")
            .Produces<byte[]>(contentType: MediaTypeNames.Application.Octet);
        job.MapGet("/events", ForJob(Watch)).WithName("events").WithSummary("Server-sent events: 'progress' on each change, then 'finished'.")
            .Produces<JobSummary>(contentType: MediaTypeNames.Text.EventStream);
        job.MapPost("/cancel", ForJob(CancelAsync)).WithName("cancel").WithSummary("End a job with its best plan so far. Safe to repeat.")
            .Produces<JobSummary>(StatusCodes.Status202Accepted);
        job.MapDelete("", ForJob(DeleteAsync)).WithName("delete").WithSummary("Remove a finished job, which frees its id.")
            .Produces(StatusCodes.Status204NoContent).ProducesProblem(StatusCodes.Status409Conflict);
        foreach (var (kind, from) in new[] { (RerunKind.Retry, "the start"), (RerunKind.Continue, "its plan and bound") })
        {
            job.MapPost($"/{kind.Name()}", ForRerun(kind)).WithName(kind.Name()).WithMetadata(RerunBody)
                .WithSummary($"Solve a finished job's request again as a new job, from {from}. Safe to repeat.")
                .Produces<JobDetails>(StatusCodes.Status202Accepted).ProducesProblem(StatusCodes.Status409Conflict);
        }
    }

    /// <summary>A large body goes to a temporary file first, so that a slow sender holds no memory, and its size is known before any is taken.</summary>
    public static async Task<RequestBody> BodyAsync(HttpRequest request, CancellationToken cancellation)
    {
        if (request.Headers.ContentEncoding.ToString().ToLowerInvariant() is not ("" or "identity" or "gzip" or "x-gzip"))
        {
            throw new BadHttpRequestException("Send the body plain, or with Content-Encoding: gzip.", StatusCodes.Status415UnsupportedMediaType);
        }

        request.EnableBuffering(MemoryBudget.Small);
        await request.Body.DrainAsync(cancellation);
        var body = await RequestBody.ReadAsync(request.Body, cancellation);
        return body.TooLarge ? throw new BadHttpRequestException(body.Fault!, StatusCodes.Status413PayloadTooLarge) : body;
    }

    private static async Task<Rerun> RerunOfAsync(HttpRequest request, CancellationToken cancellation)
    {
        const string Advice = """Send the changes as a body such as {"timeLimitSeconds": 300}. It may also have id, gap and priority.""";
        using var body = await BodyAsync(request, cancellation);
        try
        {
            return request.Query.Count > 0 ? throw new BadHttpRequestException(Advice)
                : body.Bytes.Length == 0 ? new Rerun()
                : JobResults.FromBytes<Rerun?>(body.Bytes) ?? new Rerun();
        }
        catch (JsonException error)
        {
            throw new BadHttpRequestException($"The body cannot be read at {error.Path}. {Advice}");
        }
    }

    /// <summary>A refusal is a job, as it has been from the first release, unless the client asks for problem details.</summary>
    private static IResult Refusal(HttpRequest request, JobDetails job, int status) =>
        request.Headers.Accept.ToString().Contains(MediaTypeNames.Application.ProblemJson, StringComparison.OrdinalIgnoreCase)
            ? Results.Problem(
                job.Result.Issues[0].Message,
                $"/jobs/{job.Key}",
                status,
                extensions: new Dictionary<string, object?> { ["issues"] = job.Result.Issues })
            : Results.Json(job, statusCode: status);

    private static IResult NotFinished() =>
        Results.Problem("The job has not finished. Read it for its best plan so far.", statusCode: StatusCodes.Status409Conflict);

    private static T? Choice<T>(string name, string? given)
        where T : struct, Enum => given is null
        ? null
        : Enum.GetValues<T>().Cast<T?>().FirstOrDefault(choice => choice.ToString()!.Equals(given, StringComparison.OrdinalIgnoreCase))
            ?? throw new BadHttpRequestException($"Make {name} one of {string.Join(", ", Enum.GetValues<T>().Select(choice => choice.Name()))}.");

    private Func<string, HttpContext, Task<IResult>> ForJob(Func<Job, CancellationToken, Task<IResult>> handle) =>
        ForJob((job, _, cancellation) => handle(job, cancellation));

    private Func<string, HttpContext, Task<IResult>> ForJob(Func<Job, HttpRequest, CancellationToken, Task<IResult>> handle) => async (id, context) =>
    {
        // Routing decodes all but %2F, which would confuse the ids "a/b" and "a%2Fb".
        var target = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0];
        var name = target.Split('/') is ["", _, var encoded, ..] ? Uri.UnescapeDataString(encoded) : id;
        return await Caller.Desk(context, node).LookUpAsync(name, context.RequestAborted) is { } job
            ? await handle(job, context.Request, context.RequestAborted)
            : Results.Problem("No job has this id or key. Percent-encode an id, with %2F for a slash.", statusCode: StatusCodes.Status404NotFound);
    };

    private Func<string, HttpContext, Task<IResult>> ForOutcome(Func<JobOutcome, IResult> answer) =>
        ForJob(async (job, cancellation) => job.Status is null ? NotFinished() : await JobOutcome.UseAsync(node, job, answer, cancellation));

    private Func<string, HttpContext, Task<IResult>> ForRerun(RerunKind kind) => ForJob(async (job, request, cancellation) =>
    {
        var rerun = await node.Desk.For(job.Tenant).RerunAsync(job, kind, await RerunOfAsync(request, cancellation), cancellation);
        return Results.Accepted($"/jobs/{rerun.Key}", rerun);
    });

    private async Task<IResult> SubmitAsync(HttpRequest request, CancellationToken cancellation)
    {
        var desk = Caller.Desk(request.HttpContext, node);
        using var body = await BodyAsync(request, cancellation);
        var read = desk.Read(body);
        var job = await desk.AcceptAsync(read, body.Bytes, reply: null, cancellation);
        var details = await desk.DetailsAsync(job, cancellation);
        return job.Refused
            ? Refusal(request, details, read.Request is null ? StatusCodes.Status400BadRequest : StatusCodes.Status409Conflict)
            : Results.Accepted($"/jobs/{job.CorrelationId}", details);
    }

    private async Task<Validation> ValidateAsync(HttpRequest request, CancellationToken cancellation)
    {
        using var body = await BodyAsync(request, cancellation);
        var read = node.Desk.Read(body);
        return new Validation(read.Request is not null, read.Issues);
    }

    private async Task<IResult> DeleteAsync(Job job, CancellationToken cancellation)
    {
        await node.Desk.DeleteAsync(job, cancellation);
        return Results.NoContent();
    }

    private Task<IReadOnlyList<JobSummary>> ListAsync(
        HttpContext context,
        string? state,
        string? status,
        string? id,
        Guid? before,
        int? limit,
        CancellationToken cancellation) => limit is < 1 or > LongestPage
        ? throw new BadHttpRequestException($"Make limit a number from 1 to {LongestPage}.")
        : Caller.Desk(context, node).ListAsync(
            new JobQuery(Choice<JobState>(nameof(state), state), Choice<SolveStatus>(nameof(status), status), id, before, limit ?? new JobQuery().Limit),
            cancellation);

    private async Task<IResult> ReadAsync(Job job, CancellationToken cancellation) => Results.Ok(await node.Desk.DetailsAsync(job, cancellation));

    private async Task<IResult> ResultAsync(Job job, CancellationToken cancellation) =>
        await node.Store.ReadAsync(job.CorrelationId, Document.Result, cancellation) is { } result
            ? Results.Bytes(result, MediaTypeNames.Application.Json)
            : NotFinished();

    private async Task<IResult> RequestAsync(Job job, CancellationToken cancellation) =>
        Results.Bytes(await node.Store.ReadAsync(job.CorrelationId, Document.Request, cancellation) ?? [], MediaTypeNames.Application.Octet);

    private async Task<IResult> RoadsAsync(Job job, CancellationToken cancellation) => await JobRoads.ReadAsync(node.Store, job, cancellation) is { } roads
        ? Results.Bytes(roads, MediaTypeNames.Application.Octet)
        : Results.Problem("The job is not on roads, or has not fetched them yet.", statusCode: StatusCodes.Status404NotFound);

    private async Task<IResult> CancelAsync(Job job, CancellationToken cancellation) =>
        Results.Accepted($"/jobs/{job.CorrelationId}", (await node.Desk.CancelAsync(job, cancellation)).ToSummary());

    private Task<IResult> Watch(Job job, CancellationToken cancellation) =>
        Task.FromResult<IResult>(TypedResults.ServerSentEvents(ChangesAsync(job, cancellation)));

    /// <summary>The store is watched, not the bus, since the job may run anywhere and events may be lost.</summary>
    private async IAsyncEnumerable<SseItem<JobSummary>> ChangesAsync(Job? job, [EnumeratorCancellation] CancellationToken cancellation)
    {
        JobSummary? sent = null;
        var sentAt = DateTimeOffset.MinValue;
        while (job is { Status: null } && !stopping.IsCancellationRequested)
        {
            if (job.ToSummary() is var summary && (summary != sent || DateTimeOffset.UtcNow - sentAt > KeepAlive))
            {
                (sent, sentAt) = (summary, DateTimeOffset.UtcNow);
                yield return new SseItem<JobSummary>(summary, JobEventType.Progress.Name());
            }

            await Task.Delay(WatchInterval, cancellation);
            try
            {
                job = await node.Store.FindAsync(job.CorrelationId, cancellation);
            }
            catch (UnavailableException)
            {
                // The stream stays open, and goes on when the database is back.
            }
        }

        if (job?.Status is not null)
        {
            yield return new SseItem<JobSummary>(job.ToSummary(), JobEventType.Finished.Name());
        }
    }
}
