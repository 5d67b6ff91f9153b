using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Values;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Sheets.Reading;

/// <summary>A record that was read, with its path in the request and the name by which other rows know it.</summary>
internal sealed record Entry(Table Table, object Record, string Path, string Key);

/// <summary>Makes the records of the tables, and puts each in its parent's list.</summary>
internal sealed class TableReader(IReadOnlyDictionary<Table, FoundTable> found, RecordFiller filler, Findings findings)
{
    public List<Entry> Entries { get; } = [];

    public void ReadBelow(Table parent, List<Entry> owners)
    {
        Entries.AddRange(owners);
        foreach (var table in parent.Children.Where(found.ContainsKey))
        {
            ReadBelow(table, Read(found[table], owners));
        }

        foreach (var orphan in parent.Children.Where(table => !found.ContainsKey(table)).SelectMany(table => table.AndBelow).Where(found.ContainsKey))
        {
            findings.Fault("", found[orphan].Header.Sheet.Label, $"Its rows belong to those of '{orphan.Parent!.Name}', but there is no such sheet. Add it.");
        }
    }

    private List<Entry> Read(FoundTable source, List<Entry> owners)
    {
        var (table, entries) = (source.Table, new List<Entry>());
        var rowsOf = ByOwner(source, owners);
        foreach (var owner in owners)
        {
            var (path, rows) = (table.Field.PathFrom(owner.Path), rowsOf[owner].ToList());
            if (table.Link is null)
            {
                findings.CameFrom(path, _ => source.Header.Sheet.Label);
            }

            if (table.IsSingle && rows.Count != 1)
            {
                findings.Fault(path, source.Header.Sheet.Label, $"It has {rows.Count} rows below the header. Give it one.");
            }
            else if (Table.ItemOf(table.RowType) is not null)
            {
                table.Field.Set(owner.Record, Lists(source, rows, path));
            }
            else if (rows.Count > 0 || table.IsRequired)
            {
                rows.RemoveAll(row => table.MayBeEmpty && row.Filled.Count() == 1);
                var made = rows.Select((row, index) => Record(source, row, table.IsSingle ? path : $"{path}[{index}]", index)).ToList();
                var list = Array.CreateInstance(table.RowType, made.Count);
                Array.Copy(made.Select(entry => entry.Record).ToArray(), list, made.Count);
                table.Field.Set(owner.Record, table.IsSingle ? made[0].Record : list);
                entries.AddRange(made);
            }
        }

        return entries;
    }

    private ILookup<Entry?, Row> ByOwner(FoundTable source, List<Entry> owners)
    {
        if (source.Table.Link is not { } link)
        {
            return source.Rows.ToLookup(Entry? (_) => owners[0]);
        }

        var named = owners.DistinctBy(owner => owner.Key).ToDictionary(owner => owner.Key, LooseIds.For(owners.Select(owner => owner.Key)));
        var unknown = 0;
        Entry Owner(Source cell) => named.GetValueOrDefault(CellReader.Id(cell.Cell)) ?? throw new FormatException(cell.Cell.IsBlank
            ? $"The cell is blank. Name the {link.Name} in every row."
            : $"{cell.Cell.Quoted} is no {link.Name} of this problem. {(unknown++ < 50 ? Spelling.Suggest(cell.Cell.Text, named.Keys) : "Correct it.")}");

        return source.Rows.ToLookup(row => findings.Try(source.Header.Sources(row, link).First(), () => "", Owner, out var owner) ? owner : null);
    }

    private Entry Record(FoundTable source, Row row, string path, int index)
    {
        var (table, header) = (source.Table, source.Header);
        var record = JsonBinder.Empty(table.RowType)!;
        findings.CameFrom(path, field => source.Where(row, field));
        filler.Fill(
            record,
            path,
            table.Columns,
            column => header.Sources(row, column),
            header.EntriesOf,
            column => (source.Where(row, column.Field!.Path), $"{column.Name} is blank. Fill it in."));
        return new Entry(table, record, path, header.CellOf(row, table.Key) is { IsBlank: false } key ? key.Text : $"{index + 1}");
    }

    /// <summary>Lists of ids, each from one row or from the rows that share a label.</summary>
    private string[][]? Lists(FoundTable source, List<Row> rows, string path)
    {
        var lists = new List<string[]>();
        foreach (var group in rows.GroupBy(row => source.Header.CellOf(row, source.Table.Key) is { IsBlank: false } label ? label.Text : (object)row))
        {
            var listPath = $"{path}[{lists.Count}]";
            var stops = new List<string>();
            findings.CameFrom(listPath, _ => source.Header.Sheet.At(group.First()));
            foreach (var cells in group.Select(row => source.Header.Sources(row, source.Table.Columns[^1]).ToList()))
            {
                filler.TryRead(cells, () => listPath, out var value);
                foreach (var stop in value as string[] ?? [])
                {
                    findings.CameFrom($"{listPath}[{stops.Count}]", _ => cells[0].Where);
                    stops.Add(stop);
                }
            }

            if (group.All(row => source.Header.CellOf(row, source.Table.Columns[^1]).IsBlank))
            {
                findings.Fault(listPath, source.Header.Sheet.At(group.First()), "stops is blank. Fill it in, or remove the row.");
            }

            lists.Add([.. stops]);
        }

        return lists.Count > 0 ? [.. lists] : null;
    }
}
