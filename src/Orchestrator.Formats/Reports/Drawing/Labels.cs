using System.Drawing;

namespace Orchestrator.Formats.Reports.Drawing;

/// <summary>Names the places on a map, as far as the names fit without covering each other, and where they cover the least of its lines.</summary>
internal static class Labels
{
    private const int MostNamed = 60;
    private const int LongestName = 28;
    private const float LineHeight = 13;

    /// <summary>Text keeps its size while a map stretches, so there is a set for each of two widths, and the style sheet shows one.</summary>
    /// <param name="height">Of the map, as a share of its width.</param>
    public static Markup Draw(IReadOnlyList<(Marker Marker, Point At)> places, IReadOnlyList<(Point From, Point To)> legs, double height)
    {
        var few = places.Count <= MostNamed;
        var named = places.Where(place => few || place.Marker.Shape == MarkerShape.Base)
            .OrderBy(place => place.Marker.Shape != MarkerShape.Base)
            .Take(MostNamed)
            .ToList();
        var ink = legs.Where(_ => few).SelectMany(PointsAlong).ToList();
        Markup Across(int width) => Fit(named, ink, new SizeF(width, (float)(width * height)));

        return $"""<g class="names"><g class="narrow">{Across(310)}</g><g class="wide">{Across(500)}</g></g>""";
    }

    public static string NameOf(Marker marker) => Words.Shorten(marker.Name ?? marker.Id, LongestName);

    private static IEnumerable<Point> PointsAlong((Point From, Point To) leg)
    {
        var (east, south) = (leg.To.X - leg.From.X, leg.To.Y - leg.From.Y);
        var count = (int)double.Hypot(east, south);
        return Enumerable.Range(0, count).Select(step => new Point(leg.From.X + (east * step / count), leg.From.Y + (south * step / count)));
    }

    private static Markup Fit(List<(Marker Marker, Point At)> places, List<Point> ink, SizeF map)
    {
        RectangleF Box(Point at, float left, float top, float width, float height) =>
            new(((float)at.X * map.Width / 100) + left, ((float)at.Y * map.Height / 100) + top, width, height);

        var taken = places.ConvertAll(place => Box(place.At, -5, -5, 10, 10));
        return Markup.Each(places, place =>
        {
            var name = NameOf(place.Marker);
            var width = name.Sum(letter => letter >= '\u2E80' ? 11.5f : char.IsLower(letter) || letter == ' ' ? 5.9f : 8)
                * (place.Marker.Shape == MarkerShape.Base ? 1.1f : 1);
            (float Left, float Top, string Anchor, float Shift)[] spots =
            [
                (9, -6.5f, "start", 9), (-9 - width, -6.5f, "end", -9), (-width / 2, -20, "middle", 0), (-width / 2, 7, "middle", 0),
                (-4, -20, "start", -4), (4 - width, -20, "end", 4), (-4, 7, "start", -4), (4 - width, 7, "end", 4),
            ];
            var free = spots
                .Select(spot => (Spot: spot, Box: Box(place.At, spot.Left, spot.Top, width, LineHeight)))
                .Where(option => new RectangleF(default, map).Contains(option.Box) && !taken.Any(option.Box.IntersectsWith))
                .ToList();
            if (free.Count == 0)
            {
                return null;
            }

            var (best, box) = free.MinBy(option => ink.Count(point => option.Box.Contains(Box(point, 0, 0, 0, 0).Location)));
            taken.Add(box);
            Markup position = $"x=\"{place.At.X}%\" y=\"{place.At.Y}%\" dx=\"{best.Shift}\" dy=\"{best.Top + 10.5}\"";
            return $"""<text class="name{(place.Marker.Shape == MarkerShape.Base ? " main" : "")}" {position} text-anchor="{best.Anchor}">{name}</text>""";
        });
    }
}
