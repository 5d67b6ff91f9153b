using System.Globalization;
using System.Text.Json;
using CsvHelper;
using Orchestrator.Optimization.Manifests;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Orchestrator.Formats.Exports;

/// <param name="Rows">Each cell is null, text, a number, a truth value, tags, or a <see cref="TimeSpan"/> for a clock time.</param>
internal sealed record OutputTable(string Name, IReadOnlyList<string> Headers, IReadOnlyList<object?[]> Rows, bool Hidden = false);

/// <summary>Writes tables so that users' text stays text in a spreadsheet.</summary>
internal static class TableWriter
{
    private const int LongestCell = 32_767;
    private const int WidestColumn = 70;

    /// <param name="byteOrderMark">Without it, Excel reads the file in the local code page.</param>
    public static void WriteCsv(OutputTable table, Stream output, bool byteOrderMark = true)
    {
        using var csv = CsvWriter.Create(output, new CsvWriterOptions { WriteByteOrderMark = byteOrderMark }, leaveOpen: true);
        foreach (var row in table.Rows.Prepend([.. table.Headers]))
        {
            foreach (var cell in row)
            {
                var text = Text(cell);
                csv.WriteField(cell is string or JsonElement && LooksLikeFormula(text) ? $"'{text}" : text);
            }

            csv.EndRecord();
        }
    }

    public static void WriteWorkbook(IReadOnlyList<OutputTable> tables, Stream output)
    {
        // The library writes asynchronously, but never has to wait for memory.
        using var workbook = new MemoryStream();
        WriteWorkbookAsync(tables, workbook).GetAwaiter().GetResult();
        workbook.WriteTo(output);
    }

    public static bool LooksLikeFormula(ReadOnlySpan<char> text) => text is ['\t' or '\r', ..] || text.TrimStart() is ['=' or '+' or '-' or '@', ..];

    public static string Text(object? cell) => cell switch
    {
        TimeSpan clock => $"{(long)clock.TotalHours:00}:{clock.Minutes:00}{(clock.Seconds == 0 ? "" : $":{clock.Seconds:00}")}",
        JsonElement tags => Naming.Tags(tags) ?? "",
        bool truth => truth ? "true" : "false",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    private static async Task WriteWorkbookAsync(IReadOnlyList<OutputTable> tables, Stream output)
    {
        await using var workbook = await Spreadsheet.CreateNewAsync(output);
        var heading = workbook.AddStyle(new Style { Font = { Bold = true } });
        var text = workbook.AddStyle(new Style { Format = NumberFormat.Standard(StandardNumberFormat.Text) });
        var clock = workbook.AddStyle(new Style { Format = NumberFormat.Custom("[hh]:mm") });
        foreach (var table in tables)
        {
            await workbook.StartWorksheetAsync(table.Name, Layout(table));
            await workbook.AddRowAsync(table.Headers.Select(header => new Cell(header[..Math.Min(header.Length, LongestCell)], heading)).ToArray());
            foreach (var row in table.Rows)
            {
                await workbook.AddRowAsync(Array.ConvertAll(row, cell => ToCell(cell, text, clock)));
            }
        }

        await workbook.FinishAsync();
    }

    // The text format keeps a name that begins with = from becoming a formula when its cell is edited.
    private static Cell ToCell(object? cell, StyleId text, StyleId clock) => cell switch
    {
        null => default,
        string words => new Cell(words[..Math.Min(words.Length, LongestCell)], LooksLikeFormula(words) || words is ['0', ..] ? text : null),
        JsonElement => ToCell(Text(cell), text, clock),
        bool truth => new Cell(truth),
        TimeSpan time => new Cell(time.TotalDays, clock),
        _ => new Cell(Convert.ToDouble(cell, CultureInfo.InvariantCulture)),
    };

    private static WorksheetOptions Layout(OutputTable table)
    {
        var options = new WorksheetOptions { FrozenRows = 1, Visibility = table.Hidden ? WorksheetVisibility.Hidden : WorksheetVisibility.Visible };
        foreach (var (column, header) in table.Headers.Index())
        {
            var longest = table.Rows.Take(200).Select(row => Text(row[column]).Length).Append(header.Length).Max();
            options.Column(column + 1).Width = Math.Clamp(longest + 3, 8, WidestColumn);
        }

        return options;
    }
}
