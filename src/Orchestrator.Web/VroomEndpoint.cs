using System.Net.Mime;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Orchestrator.Contracts;
using Orchestrator.Formats.Vroom;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Web;

/// <summary>Answers as vroom-express does, in one call. Behind it is an ordinary job of the caller's.</summary>
/// <param name="stopping">Ends the calls that wait, which would keep the server from stopping.</param>
internal sealed class VroomEndpoint(Node node, CancellationToken stopping)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    public void Map(IEndpointRouteBuilder routes) => routes.MapPost("/vroom", AnswerAsync)
        .WithName("vroom")
        .WithSummary("Solve VROOM's JSON, and answer with the solution in VROOM's form.")
        .Produces<JsonElement>(contentType: MediaTypeNames.Application.Json)
        .Produces<JsonElement>(StatusCodes.Status400BadRequest, MediaTypeNames.Application.Json);

    private static IResult Answer(VroomSolution solution) => Results.Json(solution, VroomSolution.Json, statusCode: solution.Code switch
    {
        0 => StatusCodes.Status200OK,
        VroomSolution.InputError => StatusCodes.Status400BadRequest,
        _ => StatusCodes.Status500InternalServerError,
    });

    private static async Task<(VroomProblem Vroom, Job Job)> SubmitAsync(HttpRequest request, JobDesk desk, CancellationToken cancellation)
    {
        using var body = await JobEndpoints.BodyAsync(request, cancellation);
        var notes = new List<string>();
        var vroom = VroomFormat.Read(body.Fault is { } fault ? throw new FormatException(fault) : body.Bytes, notes);
        var json = JsonSerializer.SerializeToUtf8Bytes(vroom.ToRequest(), ContractJson.WithoutNulls);
        return (vroom, await desk.AcceptAsync(desk.Read(json) with { Notes = notes }, json, reply: null, cancellation));
    }

    private async Task<IResult> AnswerAsync(HttpRequest request, CancellationToken cancellation)
    {
        var desk = Caller.Desk(request.HttpContext, node);
        try
        {
            var (vroom, job) = await SubmitAsync(request, desk, cancellation);
            job = await FinishedAsync(desk, job, cancellation);
            var problem = JobRoads.ToShow(vroom.Problem, await JobRoads.ReadAsync(node.Store, job, cancellation));
            var result = (await desk.DetailsAsync(job, cancellation)).Result;
            return Answer(await VroomSolution.OfAsync(vroom, (RoutingProblem)problem!, result, vroom.Input.Options.G, cancellation));
        }
        catch (FormatException error)
        {
            return Answer(new VroomSolution(VroomSolution.InputError) { Error = error.Message });
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            return Answer(new VroomSolution(VroomSolution.InternalError) { Error = "The service is stopping. Send the input again." });
        }
    }

    /// <summary>The caller has no other way to the answer, so the job ends with the call.</summary>
    private async Task<Job> FinishedAsync(JobDesk desk, Job job, CancellationToken cancellation)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancellation, stopping);
        try
        {
            while (job.Status is null)
            {
                await Task.Delay(PollInterval, waiting.Token);
                job = await node.Store.FindAsync(job.CorrelationId, waiting.Token) ?? throw new ConflictException("The job was removed before it was read.");
            }

            return job;
        }
        catch (OperationCanceledException)
        {
            await desk.CancelAsync(job, CancellationToken.None);
            throw;
        }
    }
}
