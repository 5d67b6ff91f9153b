using Orchestrator.Contracts;
using Orchestrator.Formats.Reports.Drawing;
using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Reports.Plans;

/// <summary>The section with a plan's maps.</summary>
/// <param name="Small">It leaves room for the costs beside it.</param>
internal sealed record RouteMaps(Markup Section, bool Small)
{
    public const string LaidOut = "Laid out from the distances, for want of coordinates, so north is unknown.";

    private const int MostPanels = 31;

    public static MarkerShape ShapeOf(Site site) => site.Place switch
    {
        Depot or FleetDepot or Plant or Producer or InstallationPort => MarkerShape.Base,
        Station or Waypoint => MarkerShape.Station,
        _ => MarkerShape.Stop,
    };

    /// <param name="tracks">Each with the caption of the panel that it belongs on.</param>
    /// <param name="leftOut">What to say of each place that is not served, by its id.</param>
    public static RouteMaps? Of(
        string heading,
        Problem problem,
        Travel travel,
        IReadOnlyList<(string? Panel, Track Track)> tracks,
        IReadOnlyDictionary<string, string>? leftOut = null)
    {
        if (tracks.Count == 0)
        {
            return null;
        }

        Marker MarkerOf(Site site) => leftOut?.GetValueOrDefault(site.Place.Id) is { } details
            ? new Marker(site.Place.Id, MarkerShape.LeftOut, site.Name, details)
            : new Marker(site.Place.Id, ShapeOf(site), site.Name, site.Title);

        var sites = Site.AllOf(problem);
        List<Place> places = [.. sites.Select(site => site.Place)];
        List<Marker> markers = [.. sites.Select(MarkerOf)];
        var known = Layout.ByCoordinates(places);
        var points = known ?? Layout.ByTravel(places, travel);

        // A street map may be laid beneath, and needs every place where it is. The sea has no streets.
        var onEarth = Layout.AreOnEarth(places) && problem is not WindFarmProblem;
        var pulledIn = !onEarth && Layout.PullIn(points);
        var map = new Map(markers, points, onEarth);
        var panels = tracks.GroupBy(track => track.Panel, track => track.Track).ToList();
        var vehicles = tracks.Select(track => track.Track).DistinctBy(track => track.Colour).OrderBy(track => track.Colour).ToList();
        var legend = Plot.Legend(
        [
            .. vehicles.Take(vehicles.Count <= Palette.Size ? vehicles.Count : 0).Select(track => (Palette.Of(track.Colour), track.Name)),
            .. markers.Zip(sites)
                .Where(place => place.First.Shape != MarkerShape.Stop)
                .DistinctBy(place => place.First.Shape == MarkerShape.LeftOut ? null : place.Second.Role)
                .Select(place => place.First.Shape switch
                {
                    MarkerShape.Base => ("home", Words.Heading(place.Second.Role)),
                    MarkerShape.Station => ("station", Words.Heading(place.Second.Role)),
                    _ => ("left-out", "Left out"),
                }),
        ]);
        var drawn = Markup.Each(panels.Take(MostPanels), panel => map.Panel(panel.Key, [.. panel]));
        Markup body = $"""
            <div class="maps{(panels.Count is 2 or 4 || places.Count > Map.Crowd ? " large" : "")}">{drawn}</div>
            {legend}{Blocks.Rest(panels.Count, MostPanels, "days")}
            """;
        var note = $"{(known is null ? LaidOut : "")} {(pulledIn ? $"The {sites[0].Role} is drawn nearer than it is." : "")}".Trim();
        return new RouteMaps(Blocks.Section(heading, body, note), Small: panels.Count == 1 && places.Count <= Map.Crowd);
    }
}
