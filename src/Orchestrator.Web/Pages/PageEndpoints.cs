using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Reports;
using Orchestrator.Formats.Sheets;
using Orchestrator.Formats.Sheets.Orders;
using Orchestrator.Problems;
using Orchestrator.Problems.Routing.Explaining;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Web.Pages;

/// <summary>The routes for browsers: / and those under /pages. They are no part of the API.</summary>
internal sealed class PageEndpoints(Node node, StreetMap? streets)
{
    private const int JobsOnAPage = 50;
    private const int MostOwnRoutesBytes = 8 << 20;

    private static readonly Page NotFound = new(
        "Not found",
        $"""<h1>There is no such job</h1><p>It may have been pruned. <a href="/">See all jobs</a>.</p>""",
        StatusCodes.Status404NotFound);

    public static string AddressOf(Guid key) => $"/pages/jobs/{key}";

    public void Map(IEndpointRouteBuilder routes)
    {
        var pages = routes.MapGroup("").ExcludeFromDescription();
        pages.MapGet("/", (HttpContext context, Guid? before) => HomeAsync(context, UploadForm.Draw(upload: null), before));
        pages.MapPost("/", UploadAsync);
        pages.MapGet("/pages/jobs/{key}", (HttpContext context, string key) =>
            ForJobAsync(context, key, job => JobOutcome.UseAsync(node, job, outcome => Draw(outcome), context.RequestAborted)));
        pages.MapPost("/pages/jobs/{key}/cancel", (HttpContext context, string key) =>
            ForJobAsync(context, key, async job => Results.Redirect(AddressOf((await node.Desk.CancelAsync(job, context.RequestAborted)).CorrelationId))));
        pages.MapPost("/pages/jobs/{key}", (HttpContext context, string key) => ForJobAsync(context, key, job => CompareAsync(context, job)));
        pages.MapGet("/pages/jobs/{key}/roads", (HttpContext context, string key) =>
            ForJobAsync(context, key, job => JobOutcome.UseAsync(node, job, RoadCourses.Of, context.RequestAborted)));
        foreach (var kind in UploadForm.TemplateKinds)
        {
            pages.MapGet($"/pages/templates/{kind}.xlsx", () => Template(kind));
        }

        pages.MapGet("/pages/templates/fleet.xlsx", () => FleetDownload.Of(name: null, FleetFile.Template(new RequestReader(Kinds.Catalog)), [], []));
    }

    private Page Draw(JobOutcome outcome, OwnPlan? own = null, string? fault = null) => JobPage.Draw(outcome, own, fault) with { Streets = streets };

    /// <summary>The job's page with the user's own routes beside its plan. Nothing is stored.</summary>
    private async Task<IResult> CompareAsync(HttpContext context, Job job)
    {
        var file = context.Request.HasFormContentType ? (await context.Request.ReadFormAsync(context.RequestAborted)).Files["own"] : null;
        if (file is not { Length: <= MostOwnRoutesBytes })
        {
            throw new BadHttpRequestException($"Send your routes as the form's file 'own', of at most {MostOwnRoutesBytes >> 20} MiB.");
        }

        using var bytes = new MemoryStream();
        await file.CopyToAsync(bytes, context.RequestAborted);
        IResult Compare(JobOutcome outcome)
        {
            try
            {
                var problem = outcome.Problem as RoutingProblem ?? throw new BadHttpRequestException("Only a finished routing job can be compared.");
                var (plan, check) = OwnRoutes.Judge(problem, RouteList.Read(file.FileName, bytes.ToArray(), problem, Kinds.Catalog));
                return Draw(outcome, new OwnPlan(file.FileName, plan, check));
            }
            catch (FormatException error)
            {
                return Draw(outcome, fault: error.Message) with { StatusCode = StatusCodes.Status400BadRequest };
            }
        }

        return await JobOutcome.UseAsync(node, job, Compare, context.RequestAborted);
    }

    private async Task<IResult> ForJobAsync(HttpContext context, string key, Func<Job, Task<IResult>> handle) =>
        await Caller.Desk(context, node).LookUpAsync(key, context.RequestAborted) is { } job ? await handle(job) : NotFound;

    private async Task<Page> HomeAsync(HttpContext context, Markup form, Guid? before)
    {
        var jobs = await Caller.Desk(context, node).ListAsync(new JobQuery(Before: before, Limit: JobsOnAPage + 1), context.RequestAborted);
        return new Page("Jobs", $"{(before is null ? form : null)}{JobList.Draw([.. jobs.Take(JobsOnAPage)], before, more: jobs.Count > JobsOnAPage)}");
    }

    private async Task<IResult> UploadAsync(HttpRequest request, CancellationToken cancellation)
    {
        var desk = Caller.Desk(request.HttpContext, node);
        using var upload = await Upload.ReceiveAsync(request, desk, cancellation);
        var (read, action) = (upload.Read, upload.Form["do"].ToString());
        if (action == Upload.SaveFleet && upload.Fleet is { } fleet)
        {
            return FleetDownload.Of(upload.FleetName, fleet, [.. upload.Columns.Select(column => column.Use)], ColumnPreview.MappingIn(upload.Form));
        }

        if (read.Request is { } valid && action is not (Upload.Preview or Upload.SaveFleet))
        {
            valid = valid with { Id = await FreeIdAsync(desk, valid.Id!, cancellation) };
            var body = JsonSerializer.SerializeToUtf8Bytes(valid, ContractJson.WithoutNulls);
            if (body.Length <= Limits.RequestBytes)
            {
                return Results.Redirect(
                    AddressOf((await desk.AcceptAsync(read with { Id = valid.Id, Request = valid }, body, reply: null, cancellation)).CorrelationId));
            }

            read = ReadRequest.Unreadable(Upload.TooLarge);
        }

        var page = await HomeAsync(request.HttpContext, UploadForm.Draw(upload with { Read = read }), before: null);
        return read.Request is null ? page with { StatusCode = StatusCodes.Status400BadRequest } : page;
    }

    /// <summary>Planners change a file and upload it again under its old name, so each upload is a job of its own.</summary>
    private static async Task<string> FreeIdAsync(JobDesk desk, string wanted, CancellationToken cancellation)
    {
        var id = wanted;
        for (var copy = 2; await desk.LookUpAsync(id, cancellation) is { Refused: false }; copy++)
        {
            id = JobIds.Numbered(wanted, copy);
        }

        return id;
    }

    private IResult Template(string kind)
    {
        using var file = new MemoryStream();
        SheetWriter.WriteWorkbook(node.Desk.Read(Templates.Json(kind)!).Request! with { Id = null }, Templates.SecondsPerTimeUnit(kind), file);
        return Results.File(file.ToArray(), ExportFormat.Xlsx.MediaType(), $"{kind}.xlsx");
    }
}
