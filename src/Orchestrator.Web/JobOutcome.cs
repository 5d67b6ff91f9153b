using System.Net.Mime;
using Microsoft.AspNetCore.Http;
using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Reports;
using Orchestrator.Problems.Routing.Explaining;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Web;

/// <summary>A job's result with its problem, from which its report and its exports are made.</summary>
/// <param name="Problem">Null until the job has finished, and for a refused request.</param>
internal sealed record JobOutcome(Job Job, SolveResult Result, Problem? Problem)
{
    private const int LongestFileName = 100;

    public IReadOnlyList<ExportFormat> Formats => Problem is null ? [] : PlanExport.FormatsFor(Problem, Result);

    /// <summary>The job's id, as far as every file system takes it.</summary>
    public string FileName =>
        string.Concat(Job.Id.Take(LongestFileName).Select(sign => char.IsLetterOrDigit(sign) || sign == '_' ? sign : '-'))
            .Trim('-') is { Length: > 0 } name ? name : "job";

    /// <summary>The problem is in memory only while it is used, and within the budget.</summary>
    public static async Task<IResult> UseAsync(Node node, Job job, Func<JobOutcome, IResult> use, CancellationToken cancellation)
    {
        var details = await node.Desk.DetailsAsync(job, cancellation);
        var request = job is { Status: not null, Refused: false } ? await node.Store.ReadAsync(job.CorrelationId, Document.Request, cancellation) : null;
        using var turn = await MemoryBudget.ReserveAsync(request?.Length ?? 0, cancellation);
        var roads = request is null ? null : await JobRoads.ReadAsync(node.Store, job, cancellation);
        var problem = request is null ? null : JobRoads.ToShow(node.Desk.Read(request).Request?.Problem, roads);
        return use(new JobOutcome(job, LeftOutReasons.AddIfMissing(problem, details.Result), problem));
    }

    public IResult ToReport() => Results.Content(Report.Html(Problem, Result, Job.SecondsPerTimeUnit), $"{MediaTypeNames.Text.Html}; charset=utf-8");

    public IResult ToExport(ExportFormat format)
    {
        if (!Formats.Contains(format))
        {
            var obstacle = Formats.Count == 0 ? "The job has no plan. Its result says why." : format.Obstacle(Problem!);
            return Results.Problem(obstacle, statusCode: StatusCodes.Status409Conflict);
        }

        using var file = new MemoryStream();
        PlanExport.Write(Problem!, Result, format, file, Job.SecondsPerTimeUnit);

        // The drivers' sheets are opened, to be printed.
        return Results.File(file.ToArray(), format.MediaType(), format == ExportFormat.Html ? null : $"{FileName}-plan.{format.Extension()}");
    }
}
