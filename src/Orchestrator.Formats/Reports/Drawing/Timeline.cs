namespace Orchestrator.Formats.Reports.Drawing;

/// <summary>A stretch of a lane.</summary>
/// <param name="Style">Its shape in the style sheet: work, base, move, wait, pause or span.</param>
internal sealed record Stretch(double From, double To, string Style, string? Title = null);

/// <param name="Total">What stands at its end.</param>
/// <param name="IsRoute">It is picked out together with the map's tracks of its colour.</param>
internal sealed record Lane(string Name, int Colour, IEnumerable<Stretch> Stretches, string Total = "", bool IsRoute = true);

/// <summary>Bars along an axis. Each lane is a drawing of its own, so a printed page can break between any two.</summary>
internal static class Timeline
{
    public static Markup Draw(string heading, Axis axis, IReadOnlyList<Lane> lanes)
    {
        var grid = Markup.Each(axis.Ticks, tick => $"""<line class="grid" x1="{axis.Percent(tick.At)}%" x2="{axis.Percent(tick.At)}%" y2="100%"/>""");
        var ticks = Markup.Each(axis.Ticks, tick => $"""<text x="{axis.Percent(tick.At)}%" y="14" text-anchor="middle">{tick.Label}</text>""");
        Markup Bars(Lane lane)
        {
            var bars = Markup.Each(lane.Stretches.Where(stretch => stretch.To > stretch.From || stretch.Title is not null), stretch => Bar(axis, stretch));
            return $"""<svg class="{Palette.Of(lane.Colour)}" role="img" aria-label="{lane.Name}">{grid}{bars}</svg>""";
        }

        return $"""
            <div class="timeline{(lanes.Count > 30 ? " dense" : "")}"><div class="lane head"><b>{heading}</b><svg aria-hidden="true">{ticks}</svg></div>
            {Markup.Each(lanes.Take(Blocks.MostRows), lane => $"""
                <div class="lane"{Palette.Route(lane.IsRoute ? [lane.Colour] : [])}>
                <span>{lane.Name}</span>{Bars(lane)}<span class="soft n">{lane.Total}</span></div>

                """)}</div>{Blocks.Rest(lanes.Count, Blocks.MostRows, "lanes")}
            """;
    }

    private static Markup Bar(Axis axis, Stretch stretch)
    {
        var height = stretch.Style switch { "move" => 14, "wait" => 30, "span" => 80, _ => 64 };

        // A stop that takes no time still shows.
        var width = Math.Max(axis.Percent(stretch.To) - axis.Percent(stretch.From), stretch.Title is null ? 0 : 0.3);
        var top = 50 - (height / 2);
        var title = stretch.Title is null ? Markup.None : $"<title>{stretch.Title}</title>";
        return $"""<rect class="{stretch.Style}" x="{axis.Percent(stretch.From)}%" width="{width}%" y="{top}%" height="{height}%">{title}</rect>""";
    }
}
