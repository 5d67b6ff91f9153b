using System.Drawing;

namespace Orchestrator.Formats.Reports.Drawing;

/// <summary>Names the places on a map, as far as the names fit without covering each other.</summary>
internal static class Labels
{
    private const int MostNamed = 60;
    private const float LineHeight = 13;

    /// <summary>Text keeps its size while a map stretches, so there is a set for each of two widths, and the style sheet shows one.</summary>
    /// <param name="height">Of the map, as a share of its width.</param>
    public static Markup Draw(IReadOnlyList<(Pin Pin, Point At)> places, double height)
    {
        var named = places.Where(place => places.Count <= MostNamed || place.Pin.Shape == PinShape.Base).OrderBy(place => place.Pin.Shape != PinShape.Base).Take(MostNamed).ToList();
        return $"""<g class="narrow">{Fit(named, new SizeF(310, (float)(310 * height)))}</g><g class="wide">{Fit(named, new SizeF(500, (float)(500 * height)))}</g>""";
    }

    private static Markup Fit(List<(Pin Pin, Point At)> places, SizeF map)
    {
        RectangleF Box(Point at, float left, float top, float width, float height) => new(((float)at.X * map.Width / 100) + left, ((float)at.Y * map.Height / 100) + top, width, height);

        var taken = places.ConvertAll(place => Box(place.At, -5, -5, 10, 10));
        return Markup.Each(places, place =>
        {
            var name = Words.Shorten(place.Pin.Id, 24);
            var width = name.Sum(letter => letter < '\u2E80' ? 6.1f : 11.5f) * (place.Pin.Shape == PinShape.Base ? 1.1f : 1);
            (float Left, float Top, string Anchor, float Shift)[] spots =
            [
                (9, -6.5f, "start", 9), (-9 - width, -6.5f, "end", -9), (-width / 2, -20, "middle", 0), (-width / 2, 7, "middle", 0),
                (-4, -20, "start", -4), (4 - width, -20, "end", 4), (-4, 7, "start", -4), (4 - width, 7, "end", 4),
            ];
            foreach (var spot in spots)
            {
                var box = Box(place.At, spot.Left, spot.Top, width, LineHeight);
                if (new RectangleF(default, map).Contains(box) && !taken.Any(box.IntersectsWith))
                {
                    taken.Add(box);
                    return $"""<text class="name{(place.Pin.Shape == PinShape.Base ? " main" : "")}" x="{place.At.X}%" y="{place.At.Y}%" dx="{spot.Shift}" dy="{spot.Top + 10.5}" text-anchor="{spot.Anchor}">{name}</text>""";
                }
            }

            return Markup.None;
        });
    }
}
