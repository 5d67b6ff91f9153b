namespace Orchestrator.Formats.Reports.Drawing;

internal enum MarkerShape
{
    Stop,
    Base,
    Station,
    LeftOut,
    Junction,
}

/// <param name="Name">What people call it, if not by its id.</param>
/// <param name="Details">What pointing at it shows, unless a track says more. The first line names it.</param>
internal sealed record Marker(string Id, MarkerShape Shape, string? Name = null, string? Details = null);

/// <summary>A line through places.</summary>
/// <param name="Idle">It is only driven to get somewhere, and is drawn dashed.</param>
internal sealed record Track(string Name, int Colour, IReadOnlyList<string> Places, bool Idle = false)
{
    /// <summary>What pointing shows of the visit to each of its places. Empty if there is nothing to add to their names.</summary>
    public IReadOnlyList<string> Details { get; init; } = [];

    /// <summary>Its position among the plan's tours, by which a page asks for its roads.</summary>
    public int? Tour { get; init; }
}

/// <summary>Draws tracks between places. All panels of one map have the same frame, so they can be compared.</summary>
internal sealed class Map
{
    /// <summary>With more stops than this, a panel has small marks and faint lines to and from the depots.</summary>
    public const int Crowd = 120;

    private const double Margin = 6;

    // As a share of the width. A crowded map is as wide as the page, and should still fit a screen.
    private const double LeastHeight = 0.6;
    private const double MostHeight = 0.95;

    // About 400 m: the frame of a street map whose places are all at one address.
    private const double LeastSpanOnEarth = 1e-5;

    private readonly Dictionary<string, (Marker Marker, Point At)> markers;
    private readonly double height;
    private readonly Markup? earth;

    /// <param name="onEarth">The points are in Web Mercator, so a street map can lie beneath them.</param>
    public Map(IReadOnlyList<Marker> places, IReadOnlyList<Point> points, bool onEarth = false)
    {
        var (west, east, south, north) = (
            points.Min(point => point.X), points.Max(point => point.X), points.Min(point => point.Y), points.Max(point => point.Y));
        height = east > west && places.Count <= Crowd ? Math.Round(Math.Clamp((north - south) / (east - west), LeastHeight, MostHeight), 2) : LeastHeight;
        var extent = Math.Max(Math.Max(east - west, (north - south) / height), onEarth ? LeastSpanOnEarth : 0);
        var scale = extent > 0 ? (100 - (2 * Margin)) / extent : 0;
        var (across, down) = (100 / scale, 100 * height / scale);
        earth = onEarth ? (Markup)$" data-earth=\"{(west + east - across) / 2:R} {-(south + north + down) / 2:R} {across:R} {down:R}\"" : null;
        markers = places.Zip(points).ToDictionary(
            place => place.First.Id,
            place => (
                place.First,
                new Point(50 + (scale * (place.Second.X - ((west + east) / 2))), 50 - (scale / height * (place.Second.Y - ((south + north) / 2))))));
    }

    /// <param name="ground">Roads to draw beneath the tracks.</param>
    public Markup Panel(string? caption, IReadOnlyList<Track> tracks, IEnumerable<(string From, string To)>? ground = null)
    {
        var visitors = tracks.SelectMany(CallsOf).ToLookup(call => call.Id);
        var shown = markers.Values
            .Where(place => place.Marker.Shape is not (MarkerShape.Stop or MarkerShape.Junction) || visitors.Contains(place.Marker.Id))
            .OrderBy(place => place.Marker.Shape == MarkerShape.Base)
            .ToList();
        var others = markers.Values.Where(place => place.Marker.Shape == MarkerShape.Stop && !visitors.Contains(place.Marker.Id));
        var crowded = shown.Count > Crowd;
        var radius = shown.Count switch { > 2000 => 1, > 500 => 1.6, > Crowd => 2.2, > 40 => 3, _ => 4 };
        var roads = Markup.Each(ground ?? [], road => Path(road.From, road.To));
        var legs = tracks.SelectMany(track => track.Places.Zip(track.Places.Skip(1), (from, to) => (markers[from].At, markers[to].At)));
        Markup lines = $"""
            <path class="ground" d="{roads}"/><path class="others" d="{Markup.Each(others, place => $"M{place.At.X:0.####} {place.At.Y:0.####}h0")}"/>
            {Markup.Each(tracks.OrderBy(track => !track.Idle), track => Line(track, crowded))}
            """;
        return $"""
            <figure class="map{(crowded ? " crowded" : "")}"{earth}>{(caption is null ? Markup.None : $"<figcaption>{caption}</figcaption>")}
            <div class="frame"><svg role="img" aria-label="{caption ?? "Map"}" style="aspect-ratio:100/{100 * height}"><svg class="world">
            {Plot.Stretched(lines)}
            {Markup.Each(crowded ? [] : tracks.Where(track => !track.Idle).SelectMany(Trips), Arrow)}
            {Markup.Each(shown, place => Mark(place.Marker, place.At, radius, [.. visitors[place.Marker.Id]]))}
            {Labels.Draw(shown, [.. legs], height)}</svg></svg></div></figure>

            """;
    }

    private static Markup Mark(Marker marker, Point at, double radius, List<Call> calls)
    {
        var name = Labels.NameOf(marker);
        Markup corner = $"data-name=\"{name}\" x=\"{at.X:0.####}%\" y=\"{at.Y:0.####}%\"";
        Markup centre = $"data-name=\"{name}\" cx=\"{at.X:0.####}%\" cy=\"{at.Y:0.####}%\"";
        Markup title = $"<title>{Details(marker, marker.Shape == MarkerShape.Stop ? calls : [])}</title>";
        return marker.Shape switch
        {
            MarkerShape.Base => $"""<rect class="place home" {corner} width="12" height="12" rx="2" transform="translate(-6 -6)">{title}</rect>""",
            MarkerShape.Station => $"""<svg class="place" {corner}>{title}<path class="station" d="M0-6 6 0 0 6-6 0z"/></svg>""",
            MarkerShape.LeftOut => $"""<circle class="place left-out" {centre} r="{Math.Max(radius, 3)}">{title}</circle>""",
            MarkerShape.Stop => $"""<circle class="place dot {Palette.Of(calls[0].Track.Colour)}"{Callers(calls)} {centre} r="{radius}">{title}</circle>""",
            _ => radius < 3 ? Markup.None : $"""<circle class="place junction" {centre} r="2.5">{title}</circle>""",
        };
    }

    private static Markup Callers(List<Call> calls)
    {
        var number = calls is [var only] ? (Markup)$" data-stop=\"{only.Stop}\"" : null;
        return $"{Palette.Route([.. calls.Select(call => call.Track.Colour).Distinct()])}{number}";
    }

    private static string Details(Marker marker, List<Call> calls) => calls.Count == 0
        ? marker.Details ?? marker.Name ?? marker.Id
        : string.Join("\n", calls.Select(call => call.Details ?? $"{marker.Name ?? marker.Id}\n{call.Track.Name}"));

    private IEnumerable<Call> CallsOf(Track track)
    {
        var stops = 0;
        foreach (var (position, id) in track.Places.Index())
        {
            stops += markers[id].Marker.Shape == MarkerShape.Stop ? 1 : 0;
            yield return new Call(id, track, stops, track.Details.ElementAtOrDefault(position));
        }
    }

    /// <summary>Always from the same end, so that the dashes of several passes fall on each other.</summary>
    private Markup Path(params string[] ends) =>
        $"M{Markup.Each(ends.Order(StringComparer.Ordinal), id => $"{markers[id].At.X:0.####} {markers[id].At.Y:0.####} ")}";

    private Markup Line(Track track, bool crowded)
    {
        // In a crowd, the long legs at the depots would hide the rounds.
        var legs = track.Places
            .Zip(track.Places.Skip(1))
            .ToLookup(leg =>
                crowded
                    && !track.Idle
                    && new[] { leg.First, leg.Second }.Any(id => markers[id].Marker.Shape == MarkerShape.Base)
                    && track.Places.Any(id => markers[id].Marker.Shape == MarkerShape.Stop));
        return Markup.Each(legs, part =>
        {
            var style = $"{Palette.Of(track.Colour)}{(part.Key ? " faint" : track.Idle ? " idle" : "")}";
            var tour = track.Tour is { } index ? (Markup)$" data-tour=\"{index}\"" : null;
            var path = Markup.Each(part, leg => Path(leg.First, leg.Second));
            return $"""<path class="line {style}"{Palette.Route(track.Colour)}{tour} d="{path}"><title>{track.Name}</title></path>""";
        });
    }

    private IEnumerable<Track> Trips(Track track)
    {
        var ends = Enumerable.Range(1, track.Places.Count - 1)
            .Where(index => index == track.Places.Count - 1 || markers[track.Places[index]].Marker.Shape == MarkerShape.Base)
            .ToList();
        return ends.Prepend(0).Zip(ends, (first, last) => track with { Places = [.. track.Places.Take(first..(last + 1))] });
    }

    /// <summary>Shows the direction on the track's longest leg.</summary>
    private Markup Arrow(Track track)
    {
        var (from, east, south) = track.Places
            .Zip(track.Places.Skip(1), (one, next) => (From: markers[one].At, To: markers[next].At))
            .Select(leg => (leg.From, East: leg.To.X - leg.From.X, South: leg.To.Y - leg.From.Y))
            .DefaultIfEmpty().MaxBy(leg => double.Hypot(leg.East, leg.South * height));
        var angle = double.RadiansToDegrees(Math.Atan2(south * height, east));
        Markup head = $"""<path class="arrow {Palette.Of(track.Colour)}" d="M5 0-5 4.5-3 0-5-4.5z" transform="rotate({angle})"/>""";
        return double.Hypot(east, south * height) < 5
            ? Markup.None
            : $"""<svg{Palette.Route(track.Colour)} x="{from.X + (0.55 * east):0.####}%" y="{from.Y + (0.55 * south):0.####}%">{head}</svg>""";
    }

    /// <param name="Stop">Its number among the track's stops, from 1.</param>
    private sealed record Call(string Id, Track Track, int Stop, string? Details);
}
