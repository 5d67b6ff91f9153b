using Orchestrator.Contracts;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Sheets.Reading;

/// <summary>A table as it was found in a sheet.</summary>
internal sealed record FoundTable(Table Table, Header Header, List<Row> Rows)
{
    /// <returns>Null if no row names a column.</returns>
    public static FoundTable? In(Sheet sheet, Table table, FoundTable? parent, ColumnMap map, Findings findings)
    {
        if (Header.Find(sheet, NamesOf(table, map)) is not { } header)
        {
            findings.Fault(
                "",
                sheet.At(sheet.Rows[0]),
                $"No header was found in the first {SheetLimits.TitleRows} rows. Put a row above the data that names its columns: "
                    + $"{Words.Some(table.Columns.Select(column => column.Name))}.");
            return null;
        }

        header.Settle(table.Columns, findings);
        var rows = DataRows.Of(header, table.Key ?? table.Link, (table.Key is null ? parent?.Ids ?? [] : []).ToHashSet().Contains, findings);
        if (table.HoldsPlaces && table.RowType != typeof(Junction) && rows.Count > Limits.Places)
        {
            findings.Fault("", sheet.Label, $"It has {rows.Count} places, and the limit is {Limits.Places}. Split the problem by region.");
        }
        else if (rows.Count == 0 && table.IsRequired)
        {
            findings.Note($"{sheet.Label} has no rows below its header.");
        }

        var found = new FoundTable(table, header, rows);
        found.NoteGaps(findings);
        return found;
    }

    /// <param name="map">It holds for the customers alone, since a header such as Name means something else in each table.</param>
    public static HeaderNames NamesOf(Table table, ColumnMap map) =>
        new(table.Date is { } date ? [.. table.Columns, date] : table.Columns, table.RowName) { Map = table.Name == "customers" ? map : null };

    public IEnumerable<string> Ids => Table.Key?.Field is null ? [] : Rows.Select(row => Header.CellOf(row, Table.Key).Text);

    public Column? ColumnNamed(string name) => Table.Columns.Find(column => column.Name == name);

    /// <summary>The names of the entries that the sheet gives of a field, such as its capacities.</summary>
    public IEnumerable<string> EntryNames(string field) => Header.EntriesOf(ColumnNamed(field)!).Select(entry => entry.EntryOf!.Value.Key);

    /// <summary>The cell of a field in a row or, if it has none, the row.</summary>
    public string Where(Row row, string field) =>
        Table.Columns.Where(column => column.Field is { } chain && (field == chain.Path || field.StartsWith($"{chain.Path}[", StringComparison.Ordinal)))
            .Concat(Header.Meanings.Values.Select(meaning => meaning.Column).Where(column => column.EntryOf is not null && column.Name == field))
            .SelectMany(column => Header.Sources(row, column))
            .Select(source => source.Where)
            .FirstOrDefault(Header.Sheet.At(row));

    /// <summary>An amount that most rows give may have been forgotten in the others.</summary>
    private void NoteGaps(Findings findings)
    {
        foreach (var (index, meaning) in Header.Meanings.Where(entry => entry.Value.Column is { EntryOf.Owner.Name: "demands" }
            || (entry.Value.Column is { IsNumber: true, CanBeNull: false, Field.IsLastRequired: false } column && column.Name == column.Leaf)))
        {
            if (Rows.FindAll(row => row[index].IsBlank) is { Count: > 0 } blank && 2 * blank.Count <= Rows.Count)
            {
                var usual = meaning.Column.Field?.Get(JsonBinder.Empty(Table.RowType)!) ?? 0;
                findings.Note(
                    $"{Header.Sheet.Label}: {meaning.Column.Name} is taken to be {usual} in the rows where it is blank: "
                        + $"{Words.Some(blank.Select(row => $"{row.Number}"))}.");
            }
        }
    }
}
