using Orchestrator.Contracts;
using Orchestrator.Formats.Reports.Drawing;
using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Reports.Plans;

/// <summary>Plans whose stops have times: routing and weekly-fleet.</summary>
internal sealed class TimedView(Manifest plan, WallClock clock)
{
    private IReadOnlyList<Workday> Workdays => plan.Driven;

    public PlanView Draw(Problem problem, Travel travel)
    {
        var late = plan.Calls.Count(call => call.Lateness > 0);
        Figure?[] figures =
        [
            new("Vehicles", Words.Amount(Workdays.DistinctBy(workday => workday.Vehicle).Count())),
            new("Stops", Words.Amount(plan.Calls.Count(call => call.Site.IsStop))),
            plan.LeftOut.Count > 0 ? new("Left out", Words.Amount(plan.LeftOut.Count)) : null,
            late > 0 ? new("Late", Words.Amount(late)) : null,
            new("Distance", Words.Plain(Workdays.Sum(workday => workday.Distance))),
            problem is RoutingProblem { Progress.Now: var now } ? new("Planned again at", clock.Time((double)now)) : null,
        ];
        var leftOut = plan.LeftOut
            .Where(order => order.Share == 1)
            .SelectMany(order => order.Places.Select(place => (place.Id, Details: $"{order.Title}\nLeft out. {order.Reason}".TrimEnd())))
            .ToDictionary();
        var tracks = Workdays.Select((workday, index) => (plan.Days > 1 ? clock.Day(workday.Day) : null, TrackOf(workday, index)));
        return new PlanView(
            [.. figures.OfType<Figure>()],
            RouteMaps.Of(plan.Days > 1 ? "Routes by day" : "Route map", problem, travel, [.. tracks], leftOut),
            Workdays.Count == 0 ? LeftOut() : $"{LeftOut()}{Timelines()}{Table()}");
    }

    private static string Style(Call call) => $"{(call.Site.IsStop ? "work" : "base")}{(call.Lateness > 0 ? " late" : "")}{(call.IsDone ? " done" : "")}";

    private static Markup Place(Call call) =>
        $"""<bdi class="{(call.Site.IsStop && !call.IsDone ? "" : "soft")}">{call.Site.Name ?? call.Site.Place.Id}</bdi>""";

    private Track TrackOf(Workday workday, int index) => new(workday.Name, workday.Vehicle - 1, [.. workday.Calls.Select(call => call.Site.Place.Id)])
    {
        Details = [.. workday.Calls.Select(call => Details(call, workday))],
        Tour = index,
    };

    /// <summary>What pointing at a call shows, on the map and in the timeline alike.</summary>
    private string Details(Call call, Workday workday)
    {
        string?[] lines =
        [
            call.Site.Title,
            $"{clock.Between(call.Start, call.Departure, workday.Day)}, route {workday.Name}",
            call.Site.IsStop && call.Windows.Count > 0 ? $"Open {CallWords.Windows(call, workday.Day, clock)}" : null,
            call.Unloaded.IsEmpty ? null : $"Unloads {call.Unloaded}",
            call.Loaded.IsEmpty ? null : $"Loads {call.Loaded}",
            call.OnBoard.IsEmpty ? null : $"Leaves with {call.OnBoard}",
            .. CallWords.Remarks(call, clock).Select(remark => $"{char.ToUpperInvariant(remark[0])}{remark[1..]}"),
            Naming.Tags(call.Site.Tags) is { } tags ? Words.Shorten(tags, 200) : null,
        ];
        return string.Join('\n', lines.OfType<string>());
    }

    private Markup LeftOut() => plan.LeftOut.Count == 0 ? Markup.None : Blocks.Section("Left out", Blocks.Table(
        ["Order", "Why"],
        ["Demand", "Penalty"],
        plan.LeftOut.Select(order => (string[])
        [
            order.Share < 1 ? $"{CallWords.Percent(order.Share)} of {order.Title}" : order.Title,
            order.Reason ?? Blocks.Nothing,
            $"{order.Load}",
            Words.Amount((double)(order.Penalty ?? 0)),
        ])));

    private Markup Timelines()
    {
        var (from, to) = (Workdays.Min(workday => workday.Start), Workdays.Max(workday => workday.Calls[^1].Departure));
        Lane LaneOf(Workday workday) => new(workday.Name, workday.Vehicle - 1, Stretches(workday), Words.Count(workday.Stops.Count(), "stop"));
        Markup Day(IGrouping<int, Workday> day) => Timeline.Draw(
            plan.Days > 1 || clock.Calendar is not null ? clock.Day(day.Key) : "", Axis.OfTimes(from, to, clock, day.Key), [.. day.Select(LaneOf)]);

        (string Style, string Name, bool IsShown)[] legend =
        [
            ("move", "Driving", true),
            ("work", "Serving", true),
            ("wait", "Waiting", true),
            ("base", plan.Calls.Any(call => call.Site.Place is Station) ? "At a depot or station" : "At a depot", true),
            ("pause", "Break or rest", plan.Calls.Any(call => call.Pauses.Count > 0)),
            ("late", "Late", plan.Calls.Any(call => call.Lateness > 0)),
            ("work done", "Done already", plan.Calls.Any(call => call.IsDone)),
        ];
        return Blocks.Section("Timeline", $"""
            {Markup.Each(Workdays.GroupBy(workday => workday.Day), Day)}
            {Plot.Legend(legend.Where(entry => entry.IsShown).Select(entry => (entry.Style, entry.Name)))}
            """);
    }

    private IEnumerable<Stretch> Stretches(Workday workday)
    {
        foreach (var (at, call) in workday.Calls.Index())
        {
            if (at > 0)
            {
                yield return new Stretch(workday.Calls[at - 1].Departure, call.Arrival, "move");
                yield return new Stretch(call.Arrival, call.Start, "wait");
            }

            foreach (var pause in call.Pauses)
            {
                yield return new Stretch(pause.Start, pause.End, "pause", $"{pause.Name}\n{clock.Between(pause.Start, pause.End, workday.Day)}");
            }

            yield return new Stretch(call.Start, call.Departure, Style(call), Details(call, workday));
        }
    }

    private Markup Table()
    {
        (string Name, Func<Workday, string> Of)[] numbers =
        [
            ("Works", workday => clock.Between(workday.Start, workday.End, workday.Day)),
            .. Workdays.Where(workday => workday.Overtime > 0).Take(1).Select(_ =>
                ("Overtime", (Func<Workday, string>)(workday => workday.Overtime > 0 ? clock.Duration(workday.Overtime) : ""))),
            ("Stops", workday => $"{workday.Stops.Count()}"),
            ("Most on board", workday => $"{workday.MostOnBoard}"),
            ("Distance", workday => Words.Plain(workday.Distance)),
        ];
        var headings = Markup.Each(numbers, number => $"""<th class="n">{number.Name}</th>""");
        return Blocks.Section("Routes", Blocks.Table(
            $"{(plan.Days > 1 ? (Markup)$"<th>Day</th>" : null)}<th>Vehicle</th><th>In driving order</th>{headings}",
            Workdays,
            workday => $"""
                {(plan.Days > 1 ? (Markup)$"<td>{workday.Day}</td>" : null)}<td class="w"><i class="{Palette.Of(workday.Vehicle - 1)}"></i>{workday.Name}</td>
                <td class="order">{Markup.Each(workday.Calls.Index(), call => $"{(call.Index > 0 ? " › " : "")}{Place(call.Item)}")}</td>
                {Markup.Each(numbers, number => $"""<td class="n">{number.Of(workday)}</td>""")}
                """,
            workday => workday.Vehicle - 1));
    }
}
