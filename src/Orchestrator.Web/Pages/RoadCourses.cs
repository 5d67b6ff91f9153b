using Microsoft.AspNetCore.Http;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Manifests;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Web.Pages;

/// <summary>A finished job's routes along their roads, which its page asks for once it is shown. Each is a list of [lat, lon], or null.</summary>
internal sealed class RoadCourses(Problem? problem, IReadOnlyList<Workday> workdays) : IResult
{
    // About a metre.
    private const int Decimals = 5;

    public static bool AreKnown(JobOutcome outcome) =>
        outcome is { Problem: RoutingProblem or WeeklyFleetProblem, Result.Roads: not (null or RoadLegs.EstimateName), Formats.Count: > 0 };

    public static RoadCourses Of(JobOutcome outcome) =>
        new(outcome.Problem, AreKnown(outcome) ? Manifest.Of(outcome.Problem!, outcome.Result.Plan!.Value)!.Driven : []);

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var courses = new IReadOnlyList<double[]>?[workdays.Count];

        // A server that has failed one type's route is not kept waiting for with the others.
        var failed = new HashSet<string>();
        foreach (var (index, workday) in workdays.Index().Where(workday => !failed.Contains(workday.Item.VehicleType)))
        {
            var path = workday.Calls.Select(call => call.Site.Place).ToList();
            if (await RoadShapes.OfAsync(problem!, workday.VehicleType, path, httpContext.RequestAborted) is not { } legs)
            {
                failed.Add(workday.VehicleType);
                continue;
            }

            // A stop lies beside its road, and the line goes right up to it.
            var points = path.Zip(legs.Prepend([]), (place, leg) => leg.Append((Lat: place.Lat!.Value, Lon: place.Lon!.Value))).SelectMany(leg => leg);
            courses[index] = [.. points.Select(point => new[] { Math.Round(point.Lat, Decimals), Math.Round(point.Lon, Decimals) })];
        }

        await Results.Json(courses).ExecuteAsync(httpContext);
    }
}
