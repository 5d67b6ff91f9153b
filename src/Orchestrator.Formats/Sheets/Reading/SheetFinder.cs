using Orchestrator.Contracts;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Orders;

namespace Orchestrator.Formats.Sheets.Reading;

/// <summary>Tells by their names which sheet holds which table.</summary>
internal sealed class SheetFinder
{
    private const int HeaderRows = 10;

    private static readonly string[] SettingsNames = ["setting", "option", "parameter", "config", "configuration", "problem", "general"];
    private static readonly string[] VehicleNames =
        ["vehicle", "fleet", "vehicletype", "fahrzeuge", "fuhrpark", "veicoli", "flotta", "vehicule", "flotte", "vehiculo", "flota", "voertuigen", "wagenpark"];

    private static readonly string[] CustomerNames =
        ["order", "kunden", "auftrage", "clienti", "ordini", "client", "commande", "cliente", "pedido", "klanten", "bestellingen"];

    private static readonly string[] DepotNames = ["lager", "depositi", "deposito", "almacene"];

    private static readonly string[] Prose = ["guide", "readme", "notes", "help", "instructions"];

    private readonly Dictionary<Sheet, string[]> unused = [];
    private readonly Findings findings;

    public SheetFinder(IEnumerable<Sheet> sheets, Findings findings)
    {
        this.findings = findings;
        foreach (var sheet in sheets.Where(sheet => !Words.IsComment(sheet.Name)))
        {
            var words = Words.Unaccented(Words.WithoutBrackets(sheet.Name).Name);
            if (sheet.Rows.Count == 0)
            {
                // A new workbook comes with empty sheets, but an empty file may be a failed export.
                if (sheet.Separator is not null || !words.Any(IsNumber))
                {
                    findings.Note($"{sheet.Label} is empty.");
                }
            }
            else if (!Prose.Contains(string.Concat(words)))
            {
                unused[sheet] = [.. words.SkipWhile(IsNumber)];
            }
        }

        // Programs that save each sheet as a file put the workbook's name first.
        while (unused.Count > 1 && unused.Values.All(words => words.Length > 1 && words[0] == unused.Values.First()[0]))
        {
            unused = unused.ToDictionary(entry => entry.Key, entry => entry.Value[1..]);
        }
    }

    /// <summary>The sheets that nothing has taken yet, with the words of their names.</summary>
    public IReadOnlyDictionary<Sheet, string[]> Unused => unused;

    public static bool IsNumber(string word) => word.All(char.IsDigit);

    /// <summary>Whether at least two of the names are those of one kind's sheets.</summary>
    public static bool NamesTables(IEnumerable<string> names)
    {
        var finder = new SheetFinder(names.Select(name => new Sheet(name, name, [new Row(1, [])])), new Findings());
        return Table.Kinds.Values.Any(kind => Table.Of(kind).AndBelow.Count(table => finder.Named(NamesOf(table)).Count > 0) >= 2);
    }

    public void Take(Sheet sheet) => unused.Remove(sheet);

    public Sheet? TakeSettings() => Take(Named(SettingsNames), "settings");

    /// <summary>A saved mapping has a row for each header, with its field beside it.</summary>
    public List<KeyValuePair<string, string>> TakeColumnMap() =>
    [
        .. from row in Take(Named([Words.Singular(ColumnMap.Name)]), ColumnMap.Name)?.Rows ?? []
           let header = row.Filled.First()
           select KeyValuePair.Create(row[header].Text, row[header + 1].Text),
    ];

    /// <summary>How well the sheets fit a kind: the tables that are there, less those that should be.</summary>
    public int Fit(Table settings) =>
        settings.AndBelow.Skip(1).Sum(table => Named(NamesOf(table)).Count > 0 ? 1 : table.IsRequired || (table.IsSingle && table.HoldsPlaces) ? -1 : 0);

    /// <summary>Whether a cell near the top of any sheet names this field.</summary>
    public bool Mentions(string field) =>
        unused.Keys.SelectMany(sheet => sheet.Rows.Take(HeaderRows)).SelectMany(row => row.Cells)
            .Any(cell => Words.Key(Words.WithoutBrackets(cell.Text).Name) == Words.Key(field));

    /// <param name="elsewhere">A table that another file gives.</param>
    public Dictionary<Table, Sheet> TakeTables(Table settings, Table? elsewhere)
    {
        var tables = settings.AndBelow.Skip(1).ToList();
        var all = Words.Some(unused.Keys.Select(sheet => $"'{sheet.Name}'"));
        var found = tables
            .Select(table => (Table: table, Sheet: Take(Named(NamesOf(table)), table.Name)))
            .Where(entry => entry.Sheet is not null)
            .ToDictionary(entry => entry.Table, entry => entry.Sheet!);
        foreach (var table in tables.Where(table => !found.ContainsKey(table) && table != elsewhere))
        {
            var similar = Similar(NamesOf(table)[0], anyWord: true);
            var isRequired = table.IsRequired && !(table == OrderList.Table && found.Keys.Any(other => other.RowType == typeof(Shipment)));
            if (isRequired && similar is [var only] && !Words.IsNear(Key(unused[only]), NamesOf(table)[0]))
            {
                findings.Note($"{only.Label} is read as the {table.Name}.");
                found[table] = Take(similar, table.Name)!;
            }
            else if (similar.Count > 0)
            {
                similar.ForEach(sheet => Refuse(sheet, table.Name));
            }
            else if (isRequired)
            {
                findings.Fault(
                    "",
                    null,
                    $"No sheet or file is named '{table.Name}', or it is empty. The others are: {all}. 'orchestrator new' writes a template.");
            }
        }

        return found;
    }

    /// <summary>A sheet that is nearly named as one that is absent must not pass for an extra one.</summary>
    public void RefuseSimilar(string name) => Similar(Words.Singular(name), anyWord: false).ForEach(sheet => Refuse(sheet, name));

    public void NoteUnused()
    {
        if (unused.Count > 0)
        {
            findings.Note($"Not read: {Words.Some(unused.Keys.Select(sheet => sheet.Label))}.");
        }
    }

    private static string Key(IEnumerable<string> words) => Words.Singular(string.Concat(words.Where(word => !IsNumber(word))));

    private static string[] NamesOf(Table table) =>
    [
        Key(Words.Unaccented(table.Name)),
        .. table.Name is "vehicleTypes" or "vehicles" ? VehicleNames : table == OrderList.Table ? CustomerNames : table.Name == "depots" ? DepotNames : [],
        .. table.Link is null ? Array.Empty<string>() : [Key(Words.Unaccented($"{table.Link.Name} {table.Name}"))],
    ];

    private void Refuse(Sheet sheet, string name)
    {
        findings.Fault("", sheet.Label, $"Its name is close to '{name}'. Name it so if it is meant, or else begin its name with #.");
        Take(sheet);
    }

    /// <summary>The sheets with the first of the names that any has. A visible one goes before a hidden one.</summary>
    private List<Sheet> Named(string[] names)
    {
        var named = names
            .SelectMany((name, rank) => unused.Where(entry => Key(entry.Value) == name).Select(entry => (Sheet: entry.Key, Rank: (entry.Key.Hidden, rank))))
            .ToList();
        return [.. named.Where(entry => entry.Rank == named.Min(other => other.Rank)).Select(entry => entry.Sheet)];
    }

    private List<Sheet> Similar(string name, bool anyWord) =>
    [
        .. from entry in unused
           let key = Key(entry.Value)
           where !entry.Key.Hidden
               && (Words.IsNear(key, name)
                   || key.EndsWith(name, StringComparison.Ordinal)
                   || (anyWord && entry.Value.Any(word => Words.Singular(word) == name)))
           select entry.Key,
    ];

    private Sheet? Take(List<Sheet> sheets, string name)
    {
        if (sheets.Count > 1)
        {
            findings.Fault(
                "",
                null,
                $"{string.Join(" and ", sheets.Select(sheet => sheet.Label))} could each be the {name}. Remove one, or begin its name with #.");
        }
        else if (sheets is [{ Hidden: true } hidden])
        {
            findings.Note($"{hidden.Label} is hidden, and is read.");
        }

        sheets.ForEach(Take);
        return sheets.FirstOrDefault();
    }
}
