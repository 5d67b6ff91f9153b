using Orchestrator.Contracts;
using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Exports;

/// <summary>Lays out a checked arc-routing plan street by street.</summary>
internal static class StreetWalks
{
    private static readonly string[] Headers =
    [
        "route", "vehicleType", "step", "street", "from", "to", "serves", "dumps", "trip", "arrival", "quantity", "load", "distance",
    ];

    /// <summary>A row for each pass along a street.</summary>
    public static OutputTable Table(ArcRoutingProblem problem, ArcRoutingPlan plan, WallClock clock) =>
        new("Streets", HeadersFor(clock), [.. Passes(problem, plan, clock).Select(pass => pass.Row)]);

    /// <summary>A line for each pass and each street that is not driven, and a point for each depot and dump site.</summary>
    public static IEnumerable<object> Features(ArcRoutingProblem problem, ArcRoutingPlan plan, WallClock clock)
    {
        var junctions = problem.Junctions!.ToDictionary(junction => junction.Id);
        var driven = plan.Routes.SelectMany(route => route.Steps).Select(step => step.Street).ToHashSet();
        return
        [
            .. Passes(problem, plan, clock).Select(pass => GeoJson.Line([junctions[pass.Step.From], junctions[pass.Step.To]], HeadersFor(clock), pass.Row)),
            .. problem.Streets
                .Where(street => !driven.Contains(street.Id))
                .Select(street => GeoJson.Line([junctions[street.From], junctions[street.To]], ["street", "visited"], [street.Id, false])),
            .. problem.VehicleTypes.Select(type => type.Depot).Distinct().Select(id => GeoJson.Point(junctions[id], ["id", "role"], [id, "depot"])),
            .. (problem.DumpSites ?? []).Select(site => GeoJson.Point(junctions[site.Junction], ["id", "role"], [site.Junction, "dumpSite"])),
        ];
    }

    private static string[] HeadersFor(WallClock clock) => clock.SecondsPerUnit is null ? Headers : [.. Headers, "arrivalClock"];

    private static IEnumerable<(StreetStep Step, object?[] Row)> Passes(ArcRoutingProblem problem, ArcRoutingPlan plan, WallClock clock)
    {
        var streets = problem.Streets.ToDictionary(street => street.Id);
        foreach (var (index, route) in plan.Routes.Index())
        {
            var trip = 1;
            foreach (var (position, step) in route.Steps.Index())
            {
                var (street, serves, dumps) = (streets[step.Street], step.Serves == true, step.Dumps == true);
                yield return (step,
                [
                    index + 1, route.VehicleType, position + 1, step.Street, step.From, step.To, serves, dumps, trip,
                    Manifest.Tidy(step.Arrival), serves ? street.Demand : null, step.Load, street.Length,
                    .. clock.SecondsPerUnit is null ? [] : new object?[] { clock.Reading(step.Arrival) },
                ]);
                trip += dumps ? 1 : 0;
            }
        }
    }
}
