using System.Text.Json;
using Orchestrator.Contracts;

namespace Orchestrator.Formats.Exports;

/// <summary>A plan as an RFC 7946 feature collection: a line for each tour, and a point for each stop and each place that is not visited.</summary>
internal static class GeoJson
{
    public static void Write(IReadOnlyList<Site> sites, Itinerary plan, Stream output)
    {
        var visited = plan.Tours.SelectMany(tour => tour.Visits).Select(visit => visit.Site.Place.Id).ToHashSet();
        var lines = plan.Tours
            .Where(tour => tour.Visits.Count > 1)
            .Select(tour => Feature("LineString", tour.Visits.Select(visit => Position(visit.Site)), plan.LabelNames, tour.Labels));
        var stops = plan.Tours.SelectMany(tour => tour.Visits.Select((visit, position) => Feature(
            "Point", Position(visit.Site), [.. plan.LabelNames, "stop", "id", "role", .. plan.FactNames], [.. tour.Labels, position + 1, visit.Site.Place.Id, visit.Site.Role, .. visit.Facts])));
        var others = sites
            .Where(site => !visited.Contains(site.Place.Id))
            .Select(site => Feature("Point", Position(site), ["id", "role", "visited"], [site.Place.Id, site.Role, false]));
        JsonSerializer.Serialize(output, new { Type = "FeatureCollection", Features = lines.Concat(stops).Concat(others) }, ContractJson.Options);
        output.WriteByte((byte)'\n');
    }

    private static double[] Position(Site site) => [site.Place.Lon!.Value, site.Place.Lat!.Value];

    private static object Feature(string shape, object coordinates, string[] names, object?[] values) =>
        new { Type = "Feature", Geometry = new { Type = shape, Coordinates = coordinates }, Properties = names.Zip(values).ToDictionary() };
}
