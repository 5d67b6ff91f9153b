using System.Globalization;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Reading;
using Orchestrator.Formats.Sheets.Values;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Sheets.Orders;

/// <summary>The first and last date on which an order may be served.</summary>
internal readonly record struct DateRange(DateOnly First, DateOnly Last);

/// <summary>Takes the dates out of an order list, from its column of dates and from its windows, which keep their times of day.</summary>
internal sealed class OrderDates
{
    /// <summary>As many as a routing problem may have.</summary>
    public const int MostDays = 31;

    private readonly FoundTable orders;
    private readonly Findings findings;
    private readonly Dictionary<Source, DateText> written = [];
    private readonly bool isDayFirst, windowsHaveTimes;

    /// <param name="zone">Times that are written with an offset are brought to its clock.</param>
    public OrderDates(FoundTable orders, TimeZoneInfo? zone, Findings findings)
    {
        (this.orders, this.findings) = (orders, findings);
        foreach (var source in orders.Rows.SelectMany(row => Ends(row).Concat(orders.Header.Sources(row, orders.Table.Date))))
        {
            if (zone is not null && PlanCalendar.Parse(source.Cell.Text) is { } moment)
            {
                source.Replace(Cell.Of(TimeZoneInfo.ConvertTime(moment, zone).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)));
            }

            // A spreadsheet makes a date of a window such as 8-12, which is for the cell's reader to refuse.
            if (DateText.Parse(source.Cell.Text) is { } date && !(source is { Column.IsPair: true, Meaning.Item: null } && IsBareDate(source.Cell)))
            {
                written[source] = date;
            }
        }

        windowsHaveTimes = orders.Rows.SelectMany(Ends).Any(end => !end.Cell.IsBlank && !IsBareDate(end.Cell));
        isDayFirst = ChooseOrder();
    }

    /// <summary>From UTC, if the dates are written with one.</summary>
    public TimeSpan? Offset => written.Values.FirstOrDefault(date => date.Zone != "")?.Zone is { } zone
        ? PlanCalendar.Parse($"2000-01-01T00:00{(zone == "UTC" ? "Z" : zone)}")?.Offset
        : null;

    public static bool IsBareDate(Cell cell) => DateText.Parse(cell.Text) is { Time: "" or "00:00" or "00:00:00" or "0:00" };

    public static string Show(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <returns>For each row, its dates or null.</returns>
    public List<DateRange?> Take()
    {
        if (written.DistinctBy(cell => cell.Value.Zone).Where(cell => cell.Value.Zone != "").ToList() is [var first, var second, ..])
        {
            findings.Fault(
                "",
                second.Key.Where,
                $"Its offset from UTC is not that of {first.Key.Where}. Give the fleet a timeZone, such as Europe/Berlin, "
                    + $"or give local times without offsets.");
        }
        else if (written.Values.FirstOrDefault(date => date.Zone != "") is { } zoned)
        {
            findings.Note($"Times are read as they are written, so the fleet's and the plan's are at the same offset from UTC ({zoned.Zone}).");
        }

        return orders.Rows.ConvertAll(Take);
    }

    private IEnumerable<Source> Ends(Row row) => orders.Header.Sources(row, orders.ColumnNamed("window")).OrderBy(source => source.Meaning.Item);

    /// <summary>Of 01/02 and 02/02, the reading that puts the dates closer together is meant. Failing that, am and pm show the American order.</summary>
    private bool ChooseOrder()
    {
        int Span(Func<DateText, DateOnly?> read) => written.Count == 0 || written.Values.Any(date => read(date) is null)
            ? int.MaxValue
            : written.Values.Max(read)!.Value.DayNumber - written.Values.Min(read)!.Value.DayNumber;

        var (dayFirst, monthFirst) = (Span(date => date.DayFirst), Span(date => date.MonthFirst));
        var hasHalves = orders.Rows.SelectMany(Ends).Any(end => end.Cell.Text.ToUpperInvariant() is [.., 'A' or 'P', 'M']);
        var takesDayFirst = dayFirst == monthFirst ? !hasHalves : dayFirst < monthFirst;
        if (Math.Max(dayFirst, monthFirst) < int.MaxValue && written.Values.Any(date => date.DayFirst != date.MonthFirst))
        {
            findings.Note(
                $"Dates are read with the {(takesDayFirst ? "day before the month" : "month before the day")}. If that is wrong, write them as 2027-01-31.");
        }

        return takesDayFirst;
    }

    private DateRange? Take(Row row)
    {
        var stated = orders.Header.Sources(row, orders.Table.Date).Where(source => !source.Cell.IsBlank && !CellReader.SaysNothing(source.Cell)).ToList();
        var ends = Ends(row).Where(end => !end.Cell.IsBlank).ToList();
        DateRange? range = null;
        if (ends.Count > 0)
        {
            findings.Try(ends[^1], () => "", _ => TakeFromWindow(ends), out range);
        }

        if (stated is [var cell])
        {
            findings.Try(cell, () => "", _ => Agree(cell, range, ends.Count > 0), out range);
        }

        return range;
    }

    private DateOnly DateOf(Source source) => (written.GetValueOrDefault(source) is { } date ? isDayFirst ? date.DayFirst : date.MonthFirst : null)
        ?? throw new FormatException(source.Cell.Kind == CellKind.Fault
            ? source.Cell.Text
            : $"{source.Cell.Quoted} is no date, or has its day and month in another order than the rest. Write it as 2027-01-31.");

    private DateRange? Agree(Source stated, DateRange? ofWindow, bool hasWindow)
    {
        var date = DateOf(stated);
        if (!hasWindow && !IsBareDate(stated.Cell))
        {
            throw new FormatException($"{stated.Cell.Quoted} has a time, but the order has no window. Give the date alone, and the times as a window.");
        }

        // A night's window begins on the eve of its delivery date, or on the morning after its tour's.
        return ofWindow is not { } range ? new DateRange(date, date)
            : date >= range.First.AddDays(-1) && date <= range.Last.AddDays(1) ? range
            : throw new FormatException($"It is {Show(date)}, but the window is on {Show(range.First)}. Make them agree.");
    }

    private DateRange? TakeFromWindow(List<Source> ends)
    {
        var dated = ends.FindAll(written.ContainsKey);
        var dates = dated.ConvertAll(DateOf);
        var days = dates is [var first, var last] ? last.DayNumber - first.DayNumber : 0;
        if (days < 0 || (dated.Count == 1 && !windowsHaveTimes))
        {
            throw new FormatException(days < 0 ? "The window ends before it starts. Swap its ends." : "The window has one date and no time. Give both ends.");
        }

        foreach (var end in dated)
        {
            var time = written[end].Time is "" ? "00:00" : written[end].Time;
            end.Replace(!windowsHaveTimes ? default
                : ClockText.Parse(time) is var (seconds, _) ? Cell.OfTime(seconds + (end.Meaning.Item == 1 ? days * Units.Day : 0))
                : Cell.Of(time));
        }

        if (ends is [var start, var close] && Seconds(close.Cell) - Seconds(start.Cell) is { } length)
        {
            if (days > 0 && length > Units.Day)
            {
                throw new FormatException("The window is longer than a day. Give the dates in these columns without times, or one day's hours.");
            }

            // Order systems fill an empty window with 00:00 to 00:00.
            ends.ForEach(end => end.Replace(length == 0 && Seconds(start.Cell) is 0 or null ? default : end.Cell));
        }

        return dates.Count == 0 ? null : new DateRange(dates[0], windowsHaveTimes ? dates[0] : dates[^1]);
    }

    private static double? Seconds(Cell cell) => cell.Kind == CellKind.Time ? cell.Number : ClockText.Parse(cell.Text)?.Seconds;
}
