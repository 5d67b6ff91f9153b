using Microsoft.AspNetCore.Http;
using Orchestrator.Formats.Reports;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Orders;
using Orchestrator.Formats.Sheets.Reading;
using Orchestrator.RequestReading;
using Words = Orchestrator.Formats.Reports.Words;

namespace Orchestrator.Web.Pages;

/// <summary>A column of an order list, with its first values and how it was read.</summary>
internal sealed record ColumnPreview(ColumnUse Use, IReadOnlyList<string> Values)
{
    private const int ValuesShown = 3;

    private static readonly OrderedDictionary<string, string> UsualFields = new()
    {
        [ColumnMap.Ignore] = "Nothing: ignore it",
        ["id"] = "Customer or order number",
        ["name"] = "Name",
        ["lat"] = "Latitude",
        ["lon"] = "Longitude",
        ["demand"] = "Load",
        ["demands"] = "A further load, such as volume",
        ["window"] = "Window, such as 08:00-12:00",
        ["window from"] = "Window opens",
        ["window to"] = "Window closes",
        [Table.DeliveryDate] = "Delivery date",
        ["serviceTime"] = "Time at the stop",
        ["serviceTime (min)"] = "Time at the stop, in minutes",
        ["serviceTime (h)"] = "Time at the stop, in hours",
        ["tags"] = "A remark for the driver",
    };

    /// <summary>What the user has said of the columns, by header.</summary>
    public static IEnumerable<KeyValuePair<string, string>> MappingIn(IFormCollection sent) =>
        sent["header"].Zip(sent["field"], (header, field) => KeyValuePair.Create(header ?? "", field?.Trim() ?? "")).Where(column => column.Value.Length > 0);

    /// <summary>The sheet of orders is shown even if none of its headers is known, since those are what the user has to explain.</summary>
    /// <param name="uses">How its columns were read, as far as reading got.</param>
    public static List<ColumnPreview> Of(IReadOnlyList<Sheet> sheets, IReadOnlyList<ColumnUse> uses, ColumnMap map)
    {
        var filled = sheets.Where(sheet => sheet.Rows.Count > 0).ToList();
        if ((filled.Count == 1 ? filled : OrderList.Among(filled, map)) is not [var sheet])
        {
            return [.. uses.Select(use => new ColumnPreview(use, []))];
        }

        // One known word further down is more likely a value than a header.
        var found = Header.Find(sheet, FoundTable.NamesOf(OrderList.Table, map));
        var header = found?.Row == sheet.Rows[0] || found?.Meanings.Count > 1 ? found : null;
        var (titles, body) = (header?.Titles ?? [.. sheet.Rows[0].Cells.Select(cell => cell.Text)], header?.Body ?? sheet.Rows.Skip(1));
        return
        [
            .. titles.Select((title, position) => new ColumnPreview(
                uses.FirstOrDefault(use => use.Position == position && use.Header == title) ?? new ColumnUse(position, title, Field: null),
                [.. body.Select(row => row[position]).Where(cell => !cell.IsBlank).Take(ValuesShown).Select(cell => Words.Shorten(cell.Text, 30))])),
        ];
    }

    public static Markup Draw(IReadOnlyList<ColumnPreview> columns, IFormCollection sent)
    {
        var said = new ColumnMap(MappingIn(sent));
        return Blocks.Table(
            $"<th>Column</th><th>First values</th><th>Holds</th>",
            [.. columns.Where(column => column.Use.Header.Length > 0)],
            column => $"""
                <td class="w">{column.Use.Header} {(column.Use.IsInDoubt ? (Markup)$"""<span class="badge open">In doubt</span>""" : null)}</td>
                <td class="w soft">{string.Join(" · ", column.Values)}</td><td>{column.Choice(said.TargetOf(column.Use.Header))}</td>
                """);
    }

    /// <summary>The first option says nothing, and so leaves the column to the fleet's saved mapping or the usual headers.</summary>
    private Markup Choice(string? chosen)
    {
        Markup Option(string field, string words) => $"""<option value="{field}"{(field == chosen ? " selected" : "")}>{words}</option>""";

        var asRead = chosen is not null ? "Decide from the header"
            : Use.Field is { } field ? UsualFields.GetValueOrDefault(field, field)
            : Use.IsInDoubt ? "Choose…"
            : "Not read";
        var others = OrderList.Table.Columns.Select(column => column.Name).Except(UsualFields.Keys);
        return $"""
            <input type="hidden" name="header" value="{Use.Header}"><select name="field" aria-label="What {Use.Header} holds">{Option("", asRead)}
            <optgroup label="Usual">{Markup.Each(UsualFields, usual => Option(usual.Key, usual.Value))}</optgroup>
            <optgroup label="Other fields">{Markup.Each(others, other => Option(other, other))}</optgroup></select>
            """;
    }
}
