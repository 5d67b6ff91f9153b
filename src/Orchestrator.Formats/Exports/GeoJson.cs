using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Exports;

/// <summary>A plan as an RFC 7946 feature collection.</summary>
internal static class GeoJson
{
    public static void Write(IEnumerable<object> features, Stream output)
    {
        JsonSerializer.Serialize(output, new { Type = "FeatureCollection", Features = features }, ContractJson.Options);
        output.WriteByte((byte)'\n');
    }

    /// <summary>A line for each tour, and a point for each stop and each place that is not visited.</summary>
    public static IEnumerable<object> Features(IReadOnlyList<Site> sites, Itinerary plan)
    {
        var visited = plan.Tours.SelectMany(tour => tour.Visits).Select(visit => visit.Site.Place.Id).ToHashSet();
        return
        [
            .. plan.Tours
                .Where(tour => tour.Visits.Count > 1)
                .Select(tour => Line(tour.Visits.Select(visit => visit.Site.Place), plan.LabelNames, tour.Labels)),
            .. plan.Tours.SelectMany(tour => tour.Visits.Select((visit, position) => Point(
                visit.Site.Place,
                [.. plan.LabelNames, "stop", "id", .. NameOf(visit.Site, "name"), "role", .. plan.FactNames],
                [.. tour.Labels, position + 1, visit.Site.Place.Id, .. NameOf(visit.Site, visit.Site.Name), visit.Site.Role, .. visit.Facts]))),
            .. sites
                .Where(site => !visited.Contains(site.Place.Id))
                .Select(site => Point(
                    site.Place, ["id", .. NameOf(site, "name"), "role", "visited"], [site.Place.Id, .. NameOf(site, site.Name), site.Role, false])),
        ];
    }

    public static object Line(IEnumerable<Place> places, string[] names, object?[] values) => Feature("LineString", places.Select(Position), names, values);

    public static object Point(Place place, string[] names, object?[] values) => Feature("Point", Position(place), names, values);

    private static string[] NameOf(Site site, string? text) => site.Name is null ? [] : [text!];

    private static double[] Position(Place place) => [place.Lon!.Value, place.Lat!.Value];

    private static object Feature(string shape, object coordinates, string[] names, object?[] values) => new
    {
        Type = "Feature",
        Geometry = new { Type = shape, Coordinates = coordinates },
        Properties = names.Zip(values.Select(value => value is TimeSpan ? TableWriter.Text(value) : value)).ToDictionary(),
    };
}
