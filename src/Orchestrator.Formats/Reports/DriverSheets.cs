using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Reports;

/// <summary>One HTML file with a sheet for each vehicle and day. Each prints on a page of its own.</summary>
internal static class DriverSheets
{
    private static readonly Markup Style = Markup.Embedded<Markup>("drivers.css");

    /// <param name="id">The job's.</param>
    public static string Html(string id, Manifest plan, WallClock clock)
    {
        string? DayOf(Workday workday) => plan.Days > 1 || clock.Calendar is not null ? clock.Day(workday.Day) : null;

        var contents = Markup.Each(plan.Driven.Index(), sheet => $"""<a href="#sheet-{sheet.Index + 1}">{sheet.Item.Name} {DayOf(sheet.Item)}</a> """);
        return Blocks.Document(
            $"{id} – drivers' sheets",
            $"""<meta http-equiv="Content-Security-Policy" content="{Report.Policy}"><style>{Style}</style>""",
            $"""
            <main><header class="contents"><h1>{id}</h1>
            {Blocks.Note(plan.Driven.Count == 0 ? "No vehicle is needed." : $"{Words.Count(plan.Driven.Count, "sheet")}. Each prints on a page of its own.")}
            <p>{contents}</p></header>
            {Markup.Each(plan.Driven.Index(), sheet => Sheet(sheet.Item, sheet.Index + 1, $"{DayOf(sheet.Item)} · {id}".TrimStart(' ', '·'), clock))}</main>
            """);
    }

    private static Markup Sheet(Workday workday, int number, string subtitle, WallClock clock)
    {
        var collects = workday.Stops.Any(call => !call.Loaded.IsEmpty);
        Figure[] figures =
        [
            new("Start", clock.Time(workday.Start, workday.Day)),
            new("End", clock.Time(workday.End, workday.Day)),
            new("Stops", Words.Amount(workday.Stops.Count())),
            new("Distance", Words.Plain(workday.Distance)),
            .. workday.Overtime > 0 ? [new Figure("Overtime", clock.Duration(workday.Overtime))] : Array.Empty<Figure>(),
        ];
        var stops = workday.Stops.Index().ToDictionary(stop => (object)stop.Item, stop => stop.Index + 1, ReferenceEqualityComparer.Instance);
        Markup Rows(Call call) =>
            $"{Markup.Each(call.Pauses, pause => PauseRow(pause, call, workday.Day, clock))}{Row(call, stops.GetValueOrDefault(call), workday, clock)}";

        // The head of the table repeats on each page, so a loose second page still says whose it is.
        return $"""
            <article class="sheet" id="sheet-{number}"><p class="kind">{subtitle}</p><h1>{workday.Name}</h1>{Blocks.Note(Naming.Tags(workday.Tags))}
            {Blocks.Figures(figures)}
            <div class="scroll"><table><thead><tr><th class="n">No.</th><th>Time</th><th>Stop of {workday.Name}</th><th>Window</th><th class="n">Unload</th>
            <th class="n">{(collects ? "Load or collect" : "Load")}</th><th class="n">On board</th><th>Done</th></tr></thead>
            <tbody>{Markup.Each(workday.Calls, Rows)}</tbody></table></div></article>

            """;
    }

    private static Markup PauseRow(Pause pause, Call next, int day, WallClock clock) => $"""
        <tr class="pause{(next.IsDone ? " done" : "")}"><td></td><td class="time"><b>{clock.Time(pause.Start, day)}</b></td>
        <td colspan="6"><b>{pause.Name}</b> of {clock.Duration(pause.End - pause.Start)}, until {clock.Time(pause.End, day)}</td></tr>

        """;

    /// <param name="number">Among the day's stops; 0 for any other call.</param>
    private static Markup Row(Call call, int number, Workday workday, WallClock clock)
    {
        var isLast = ReferenceEquals(call, workday.Calls[^1]);
        var (arrival, start, departure) =
            (clock.Time(call.Arrival, workday.Day), clock.Time(call.Start, workday.Day), clock.Time(call.Departure, workday.Day));
        string?[] remarks =
        [
            call.Loads ? $"load trip {call.Trip}" : null,
            arrival != start && call.Pauses.All(pause => pause.End <= call.Arrival) ? $"arrive {arrival} and wait" : null,
            .. CallWords.Remarks(call, clock),
            isLast ? "the day ends here" : null,
        ];
        string?[] limits =
        [
            call.Site.IsStop ? CallWords.Windows(call, workday.Day, clock).Replace("; ", "\n", StringComparison.Ordinal) : null,
            call.DueTime is { } due ? $"due {clock.Time(due, workday.Day)}" : null,
        ];
        return $"""
            <tr class="{(call.Site.IsStop ? "stop" : "other")}{(call.IsDone ? " done" : "")}"><td class="n">{(number > 0 ? $"{number}" : "")}</td>
            <td class="time"><b>{start}</b>{Small(departure == start ? null : $"to {departure}")}</td>
            <td class="w"><b><bdi>{call.Site.Title}</bdi></b>{Small(Naming.Tags(call.Site.Tags))}{Small(string.Join(" · ", remarks.OfType<string>()))}</td>
            <td class="time">{string.Join('\n', limits.Where(limit => !string.IsNullOrEmpty(limit)))}</td>
            {Cell(call.Unloaded)}{Cell(call.Loaded)}{Cell(call.OnBoard)}<td>{(call.Site.IsStop ? (Markup)$"""<span class="box"></span>""" : null)}</td></tr>

            """;
    }

    private static Markup? Small(string? text) => string.IsNullOrEmpty(text) ? null : (Markup)$"<small>{text}</small>";

    private static Markup Cell(Load load) =>
        $"""<td class="n">{Markup.Each(load.Dimensions, name => $"<div>{$"{Words.Plain((double)load[name])} {name}".TrimEnd()}</div>")}</td>""";
}
