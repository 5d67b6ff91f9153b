using System.Text;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats.Reports;
using Orchestrator.Formats.Reports.Drawing;
using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Exports;

internal enum ExportFormat
{
    Xlsx,
    Csv,
    GeoJson,

    /// <summary>The drivers' sheets.</summary>
    Html,
}

/// <summary>Writes a result's plan for drivers, ERP imports and maps.</summary>
internal static class PlanExport
{
    /// <summary>What a plan of this problem can be written as.</summary>
    public static IReadOnlyList<ExportFormat> FormatsFor(Problem problem) =>
        [.. Enum.GetValues<ExportFormat>().Where(format => format.Obstacle(problem) is null)];

    /// <summary>Why a plan of this problem cannot be written so, or null if it can.</summary>
    public static string? Obstacle(this ExportFormat format, Problem problem) => format switch
    {
        ExportFormat.GeoJson when Site.AllOf(problem) is not [_, ..] sites || !Layout.AreOnEarth(sites.Select(site => site.Place)) =>
            "GeoJSON needs a lat and a lon for every place. Add them, or take .xlsx or .csv.",
        ExportFormat.Html when problem is not (RoutingProblem or WeeklyFleetProblem) =>
            "Drivers' sheets are made for routing and weekly-fleet. Take the report, .xlsx or .csv.",
        _ => null,
    };

    /// <summary>None, if the result has no plan.</summary>
    public static IReadOnlyList<ExportFormat> FormatsFor(Problem problem, SolveResult result) =>
        result.Plan is { ValueKind: JsonValueKind.Object } ? FormatsFor(problem) : [];

    /// <summary>Without the dot.</summary>
    public static string Extension(this ExportFormat format) => format.ToString().ToLowerInvariant();

    public static string MediaType(this ExportFormat format) => format switch
    {
        ExportFormat.Xlsx => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        ExportFormat.Csv => "text/csv; charset=utf-8",
        ExportFormat.Html => "text/html; charset=utf-8",
        _ => "application/geo+json",
    };

    /// <summary>Writes synchronously, and leaves the stream open.</summary>
    /// <param name="format">One of <see cref="FormatsFor(Problem, SolveResult)"/>.</param>
    /// <param name="secondsPerTimeUnit">If it is known, times are also given as clock times.</param>
    public static void Write(Problem problem, SolveResult result, ExportFormat format, Stream output, double? secondsPerTimeUnit = null)
    {
        var plan = result.Plan ?? throw new ArgumentException("The result has no plan.", nameof(result));
        var clock = WallClock.Of(problem, secondsPerTimeUnit);
        if (format == ExportFormat.Html)
        {
            output.Write(Encoding.UTF8.GetBytes(DriverSheets.Html(result.Id, Manifest.Of(problem, plan)!, clock)));
            return;
        }

        if (format == ExportFormat.GeoJson)
        {
            GeoJson.Write(problem is ArcRoutingProblem district
                ? StreetWalks.Features(district, plan.As<ArcRoutingPlan>(), clock)
                : GeoJson.Features(Site.AllOf(problem), Itineraries.Of(problem, plan, secondsPerTimeUnit)), output);
            return;
        }

        var stops = problem switch
        {
            MilpProblem model => PlanTables.Values(model, plan),
            ArcRoutingProblem district => StreetWalks.Table(district, plan.As<ArcRoutingPlan>(), clock),
            _ => PlanTables.Stops(Itineraries.Of(problem, plan, secondsPerTimeUnit), Site.AllOf(problem)),
        };
        if (format == ExportFormat.Csv)
        {
            TableWriter.WriteCsv(stops, output);
        }
        else
        {
            TableWriter.WriteWorkbook([stops, .. PlanTables.Details(problem, plan, clock), PlanTables.Summary(result)], output);
        }
    }
}
