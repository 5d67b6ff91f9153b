using System.Net.Mime;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Sheets;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Orders;
using Orchestrator.Formats.Sheets.Reading;
using Orchestrator.RequestReading;

namespace Orchestrator.Web.Pages;

/// <summary>A fleet file that says how an order list's columns are read: the user's own, or one to fill in.</summary>
internal static class FleetDownload
{
    private const int LongestSheetName = 31;

    private static readonly JsonSerializerOptions Indented = new(ContractJson.WithoutNulls) { WriteIndented = true };

    public static List<KeyValuePair<string, string>> SavedIn(FleetFile fleet) =>
        [.. fleet.Columns, .. new SheetFinder(fleet.Sheets, new Findings()).TakeColumnMap()];

    /// <param name="name">Of the user's file. Null if the fleet is the template.</param>
    public static IResult Of(string? name, FleetFile fleet, IReadOnlyList<ColumnUse> columns, IEnumerable<KeyValuePair<string, string>> said)
    {
        var mapping = FleetFile.MappingOf(columns, [.. SavedIn(fleet).Where(entry => !IsHeading(entry)), .. said]);
        var stem = Path.GetFileNameWithoutExtension(name) ?? "fleet";
        if (name is not null && fleet.Request is { } request)
        {
            var json = JsonSerializer.SerializeToNode(request, ContractJson.WithoutNulls)!;
            json["problem"]!.AsObject().Remove("customers");
            json[ColumnMap.Name] = new JsonObject(mapping.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value)));
            return Results.File(JsonSerializer.SerializeToUtf8Bytes(json, Indented), MediaTypeNames.Application.Json, $"{stem}.json");
        }

        using var file = new MemoryStream();
        if (name is null)
        {
            SheetWriter.WriteWorkbook(fleet.Request!, secondsPerTimeUnit: null, file, mapping);
        }
        else
        {
            var saved = new OutputTable(ColumnMap.Name, ["header", "field"], [.. mapping.Select(entry => (object?[])[entry.Key, entry.Value])]);
            TableWriter.WriteWorkbook([.. OtherSheets(fleet).Select(Copy).Append(saved).DistinctBy(table => table.Name.ToUpperInvariant())], file);
        }

        return Results.File(file.ToArray(), ExportFormat.Xlsx.MediaType(), $"{stem}.xlsx");
    }

    private static bool IsHeading(KeyValuePair<string, string> entry) => entry is { Key: "header", Value: "field" };

    /// <summary>All but the mapping.</summary>
    private static IEnumerable<Sheet> OtherSheets(FleetFile fleet)
    {
        var finder = new SheetFinder(fleet.Sheets, new Findings());
        var before = finder.Unused.Keys.ToList();
        finder.TakeColumnMap();
        return fleet.Sheets.Where(sheet => sheet.Rows.Count > 0).Except(before.Except(finder.Unused.Keys));
    }

    private static OutputTable Copy(Sheet sheet)
    {
        var width = sheet.Rows.Max(row => row.Cells.Length);
        var name = string.Concat(sheet.Name.Take(LongestSheetName).Select(sign => @"/\*?[]:'".Contains(sign) ? ' ' : sign));
        return new OutputTable(
            name,
            [.. Enumerable.Range(0, width).Select(column => Convert.ToString(Value(sheet.Rows[0][column]), null) ?? "")],
            [.. sheet.Rows.Skip(1).Select(row => Enumerable.Range(0, width).Select(column => Value(row[column])).ToArray())],
            sheet.Hidden);
    }

    private static object? Value(Cell cell) => cell switch
    {
        { IsBlank: true } => null,
        { Kind: CellKind.Time } => TimeSpan.FromSeconds(cell.Number),
        { Kind: CellKind.Number, Unit: { } unit } => $"{cell.Text} {unit}",
        { Kind: CellKind.Number, Shown: null } => cell.Number,
        _ => cell.Text,
    };
}
