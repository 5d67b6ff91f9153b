using System.Net.Mime;
using System.Text;
using Microsoft.AspNetCore.Http;
using Orchestrator.Contracts;
using Orchestrator.Formats.Reports;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Web.Pages;

/// <summary>One of the service's pages, in the frame that they share.</summary>
internal sealed record Page(string Title, Markup Content, int StatusCode = StatusCodes.Status200OK) : IResult
{
    private static readonly Markup Style = Markup.Embedded<Page>("pages.css");
    private static readonly Script Script =
        new($"{Report.Code}{Markup.Each(["streets.js", "upload.js", "pages.js"], Markup.Embedded<Page>)}");

    /// <summary>Null if the page has no street map.</summary>
    public StreetMap? Streets { get; init; }

    // The report's policy ends with the sources of images.
    private string Policy =>
        $"{Report.Policy} {Streets?.Origin}; {Script.Policy}; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    /// <summary>The part that the script keeps up to date from an address, until a version of it comes that names none.</summary>
    public static Markup Live(string? address, Markup content) => $"""
        <p id="lost" class="verdict open" role="alert" hidden>This page cannot be brought up to date just now, and keeps trying.</p>
        <div id="live" data-address="{address}">{content}</div>
        """;

    public static Markup Badge(JobSummary job) =>
        Blocks.Badge(
            job is { State: JobState.Running, Phase: { } phase } ? $"Running: {phase.Name()}" : Words.Heading(job.Status?.ToString() ?? job.State.ToString()),
            job.Status);

    public Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.Headers.ContentSecurityPolicy = Policy;
        httpContext.Response.Headers.CacheControl = "no-store";
        var html = Blocks.Document($"{Title} – Orchestrator", $"<style>{Style}</style>{Streets?.Element}{Script.Element}", $"""
            <nav><a class="brand" href="/">Orchestrator</a><a href="/#jobs">Jobs</a><a href="/openapi.json">API</a></nav>
            <main>{Content}</main>
            """);
        return Results.Content(html, MediaTypeNames.Text.Html, Encoding.UTF8, StatusCode).ExecuteAsync(httpContext);
    }
}
