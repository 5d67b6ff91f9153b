using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Reports;

namespace Orchestrator.Web.Pages;

/// <summary>A job's progress while it runs, and its report once it has finished.</summary>
internal static class JobPage
{
    /// <param name="own">The user's routes, to set beside the plan.</param>
    /// <param name="fault">Why those could not be read.</param>
    public static Page Draw(JobOutcome outcome, OwnPlan? own = null, string? fault = null)
    {
        var job = outcome.Job;
        var summary = job.ToSummary();
        var notes = job.ReadingNotes.Count == 0 || summary.State != JobState.Queued ? null : (Markup)$"""
            <div class="verdict open"><b>In reading the file</b>{Blocks.Issues(job.ReadingNotes.Select(note => new Issue("", note)))}</div>
            """;
        var body = summary.State == JobState.Queued
            ? $"""<div class="verdict busy"><h2>The job waits for a worker.</h2><p>Its time limit starts when one takes it.</p></div>"""
            : Report.Body(outcome.Problem, outcome.Result, job.SecondsPerTimeUnit, own, summary);
        var actions = job.Status is null ? Running(outcome) : Finished(outcome);
        var roads = RoadCourses.AreKnown(outcome) ? (Markup)$" data-roads=\"{PageEndpoints.AddressOf(summary.Key)}/roads\"" : null;
        var compare = outcome is { Problem: RoutingProblem, Formats.Count: > 0 } ? CompareForm(summary.Key, fault) : null;
        return new Page(job.Id, Page.Live(
            job.Status is null ? PageEndpoints.AddressOf(summary.Key) : null,
            $"""{Report.Heading(outcome.Result, Page.Badge(summary))}<div class="actions"{roads}>{actions}</div>{compare}{notes}{body}"""));
    }

    private static string NameOf(ExportFormat format) => format switch
    {
        ExportFormat.Xlsx => "Plan as Excel",
        ExportFormat.Csv => "Plan as CSV",
        ExportFormat.GeoJson => "Plan as GeoJSON",
        _ => "Drivers' sheets",
    };

    private static Markup CompareForm(Guid key, string? fault) => $"""
        <details class="compare"{(fault is null ? "" : " open")}><summary>Compare with your own routes</summary>
        {(fault is null ? null : (Markup)$"""<p class="verdict bad" role="alert">{fault}</p>""")}
        <form class="fields" method="post" action="{PageEndpoints.AddressOf(key)}" enctype="multipart/form-data">
        <label>A row for each stop, with its route and its id<input name="own" type="file" required></label><button class="button">Compare</button></form>
        </details>
        """;

    private static Markup Running(JobOutcome outcome)
    {
        var job = outcome.Job;

        // Under a work limit, nobody knows how long a job will take.
        var timed = job.Options.WorkLimit is null;
        return $"""
            <form method="post" action="{PageEndpoints.AddressOf(job.CorrelationId)}/cancel">
            <button class="button"{(job.Cancelled ? " disabled" : "")}>{(job.Cancelled ? "Cancelling…" : "Cancel")}</button></form>
            {(timed ? (Markup)$"""<progress max="1" value="{job.Seconds / job.Options.TimeLimitSeconds}" aria-label="Time used"></progress>""" : null)}
            <span class="soft">{Words.Duration(job.Seconds)} {(timed ? $"of {Words.Duration(job.Options.TimeLimitSeconds)}" : "so far")}.
            A cancelled job keeps its best plan.</span>
            """;
    }

    private static Markup Finished(JobOutcome outcome)
    {
        var address = $"/jobs/{outcome.Job.CorrelationId}";
        return $"""
            <a class="button main" href="{address}/report">Open the report</a>
            <a class="button" href="{address}/report" download="{outcome.FileName}-report.html">Save the report</a>
            {Markup.Each(outcome.Formats, format => $"""<a class="button" href="{address}/plan.{format.Extension()}">{NameOf(format)}</a>""")}
            <a class="button" href="{address}/result" download="{outcome.FileName}-result.json">Result as JSON</a>
            """;
    }
}
