using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Reports.Drawing;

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
        Station => MarkerShape.Station,
        _ => MarkerShape.Stop,
    };

    /// <param name="panelOf">The caption of the panel that a round belongs on.</param>
    /// <param name="leftOut">The places that should be marked as not served.</param>
    public static RouteMaps? Of(
        string heading,
        Problem problem,
        Travel travel,
        IReadOnlyList<Round> rounds,
        Func<Round, string?> panelOf,
        IReadOnlySet<string>? leftOut = null)
    {
        if (rounds.Count == 0)
        {
            return null;
        }

        var sites = Itineraries.PlacesOf(problem);
        List<Place> places = [.. sites.Select(site => site.Place)];
        List<Marker> markers =
            [.. sites.Select(site => new Marker(site.Place.Id, leftOut?.Contains(site.Place.Id) == true ? MarkerShape.LeftOut : ShapeOf(site)))];
        var known = Layout.ByCoordinates(places);
        var points = known ?? Layout.ByTravel(places, travel);

        // A street map may be laid beneath, and needs every place where it is. The sea has no streets.
        var onEarth = Layout.AreOnEarth(places) && problem is not WindFarmProblem;
        var pulledIn = !onEarth && Layout.PullIn(points);
        var map = new Map(markers, points, onEarth);
        var panels = rounds.GroupBy(panelOf).ToList();
        var vehicles = rounds.DistinctBy(round => round.Vehicle).OrderBy(round => round.Vehicle).ToList();
        var legend = Plot.Legend(
        [
            .. vehicles.Take(vehicles.Count <= Palette.Size ? vehicles.Count : 0).Select(round => (Palette.Of(round.Vehicle - 1), round.Name)),
            .. markers.Zip(sites)
                .Where(place => place.First.Shape != MarkerShape.Stop)
                .DistinctBy(place => place.First.Shape)
                .Select(place => place.First.Shape switch
                {
                    MarkerShape.Base => ("home", Words.Heading(place.Second.Role)),
                    MarkerShape.Station => ("station", "Station"),
                    _ => ("left-out", "Left out"),
                }),
        ]);
        var drawn = Markup.Each(panels.Take(MostPanels), panel => map.Panel(panel.Key, [.. panel.Select(round => round.Track)]));
        Markup body = $"""
            <div class="maps{(panels.Count is 2 or 4 || places.Count > Map.Crowd ? " large" : "")}">{drawn}</div>
            {legend}{Blocks.Rest(panels.Count, MostPanels, "days")}
            """;
        var note = $"{(known is null ? LaidOut : "")} {(pulledIn ? $"The {sites[0].Role} is drawn nearer than it is." : "")}".Trim();
        return new RouteMaps(Blocks.Section(heading, body, note), Small: panels.Count == 1 && places.Count <= Map.Crowd);
    }
}
