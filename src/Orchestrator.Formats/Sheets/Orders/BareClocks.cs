using System.Globalization;
using System.Text.RegularExpressions;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Reading;

namespace Orchestrator.Formats.Sheets.Orders;

/// <summary>Reads the windows of an order list as clock times where all of them are written without a colon: 0830, 8.30 or 8-12.</summary>
internal static partial class BareClocks
{
    private const int Quarter = 15, Hours = 24;

    public static void Restore(FoundTable orders, Findings findings)
    {
        var columns = orders.Header.EntriesOf(orders.ColumnNamed("windows")!).Prepend(orders.ColumnNamed("window")).ToList();
        var cells = orders.Rows
            .SelectMany(row => columns.SelectMany(column => orders.Header.Sources(row, column)))
            .Where(source => !source.Cell.IsBlank)
            .ToList();
        var times = cells.ConvertAll(source => source.Meaning.Unit is null ? Written().Match(source.Cell.Text).Groups["time"].Captures.ToList() : []);
        if (cells.Count == 0 || times.Exists(found => found.Count == 0))
        {
            return;
        }

        // Minutes from midnight are quarters of an hour as a rule: 600 may be ten o'clock, but 800 is eight and not 13:20.
        var all = times.SelectMany(found => found).Select(Number).ToList();
        var isPadded = times.Exists(found => found.Exists(time => time.Value is ['0', _, _, _]));
        var scale = all.TrueForAll(time => time <= Hours) ? 100 : isPadded || all.Exists(time => time % Quarter != 0) ? 1 : 0;
        if (scale == 0 || !all.TrueForAll(time => IsClock(scale * time)))
        {
            return;
        }

        var example = cells[0].Cell.Quoted;
        foreach (var (source, found) in cells.Zip(times))
        {
            source.Replace(Cell.Of(string.Join('-', found.Select(time => $"{(int)(scale * Number(time)) / 100:00}:{scale * Number(time) % 100:00}"))));
        }

        findings.Note($"{orders.Header.Sheet.Label}: the windows are taken for clock times, so {example} is {cells[0].Cell.Text}.");
    }

    private static decimal Number(Capture time) => decimal.Parse(time.Value.Replace(',', '.'), CultureInfo.InvariantCulture);

    /// <summary>Hours and minutes as four digits, on a quarter or at the hour's last minute. 8.5 is none.</summary>
    private static bool IsClock(decimal digits) => digits <= 100 * Hours && digits % 100 is 0 or 15 or 30 or 45 or 59;

    [GeneratedRegex(
        @"^(?<time>[0-9]{1,4}(?:[.,][0-9]{1,2})?)(?: ?h? ?[-–] ?(?<time>[0-9]{1,4}(?:[.,][0-9]{1,2})?))? ?(?:h|uhr|uur|u)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Written();
}
