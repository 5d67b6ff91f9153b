using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Orders;
using Orchestrator.Formats.Sheets.Values;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Sheets.Reading;

/// <summary>A sheet's header row, and what each of its columns means.</summary>
internal sealed class Header
{
    private readonly HeaderNames names;
    private readonly string[] titles;
    private readonly SortedDictionary<int, Meaning> meanings = [];

    /// <summary>The columns that would have been read but for a better one.</summary>
    private readonly Dictionary<int, Meaning> outranked = [];
    private ILookup<Column, int>? indexes;

    private Header(Sheet sheet, HeaderNames names, int position)
    {
        (Sheet, this.names, Row) = (sheet, names, sheet.Rows[position]);
        titles = [.. Enumerable.Range(0, sheet.Rows.Max(row => row.Cells.Length)).Select(index => Row[index].Text)];
        Body = [.. sheet.Rows.Skip(position + 1)];
        if (Body.Count > 0 && IsSecondLine(Body[0]))
        {
            AddSecondLine(Body[0]);
            Body.RemoveAt(0);
        }

        foreach (var (index, title) in titles.Index())
        {
            if (names.Candidates(title).FirstOrDefault(meaning => Suits(meaning, index)) is { } meaning)
            {
                meanings[index] = meaning;
            }
        }
    }

    public Sheet Sheet { get; }

    public Row Row { get; }

    /// <summary>The rows below it.</summary>
    public List<Row> Body { get; }

    public IReadOnlyList<string> Titles => titles;

    public IReadOnlyDictionary<int, Meaning> Meanings => meanings;

    /// <summary>Of the first rows, the one that names the most columns. Those above it are titles.</summary>
    public static Header? Find(Sheet sheet, HeaderNames names)
    {
        var (position, known) = sheet.Rows.Take(SheetLimits.TitleRows)
            .Select((row, index) =>
                (Position: index, Known: row.Cells
                    .Where(cell => cell.Kind == CellKind.Text && !cell.Merged)
                    .Select(cell => names.Find(cell.Text)?.Column)
                    .OfType<Column>()
                    .Distinct()
                    .Count()))
            .MaxBy(row => row.Known);
        return known == 0 ? null : new Header(sheet, names, position);
    }

    /// <summary>Whether some header, read or not, is that of a vehicle's number plate.</summary>
    public bool HasPlates => meanings.Values.Concat(outranked.Values).Any(meaning => meaning.Term is { IsPlate: true });

    public bool Has(Column column) => meanings.Values.Any(meaning => meaning.Column == column);

    /// <summary>The columns that give entries of a field, from left to right.</summary>
    public IEnumerable<Column> EntriesOf(Column field) =>
        field.Spread == Spread.None ? [] : meanings.Values.Select(meaning => meaning.Column).Where(column => column.EntryOf?.Owner == field).Distinct();

    /// <summary>Has an unread column travel with its row, under its header.</summary>
    /// <returns>Whether the table keeps such columns.</returns>
    public bool KeepAsTag(int index)
    {
        var isTaken = meanings.Values.Any(meaning => meaning.Column == names.Entry("tags", titles[index]));
        if (names.Map is null || titles[index].Length == 0
            || names.Entry("tags", isTaken ? $"{titles[index]} ({Sheet.Letters(index)})" : titles[index]) is not { } tag)
        {
            return false;
        }

        meanings[index] = new Meaning(tag);
        return true;
    }

    /// <summary>A row's cells for a column: one, or one for each item of a list. Only once the header is settled.</summary>
    public IEnumerable<Source> Sources(Row row, Column? column) => column is null
        ? []
        : (indexes ??= meanings.ToLookup(entry => entry.Value.Column, entry => entry.Key))[column].Select(index =>
            new Source(Sheet, row, index, meanings[index]));

    public Cell CellOf(Row row, Column? column) => Sources(row, column).Select(source => source.Cell).FirstOrDefault();

    /// <summary>Resolves headers that mean the same, and reports what is doubtful, missing or not read.</summary>
    public void Settle(IEnumerable<Column> columns, Findings findings)
    {
        SplitMergedPairs();
        DropRivals(findings);
        var suggested = new UnreadColumns(this, names, outranked, findings).SortOut();
        foreach (var missing in columns.Where(column => column.Required && !Has(column) && !suggested.Contains(column)))
        {
            findings.Fault(
                "",
                Sheet.At(Row),
                $"The column '{missing.Name}' is missing. Add it. The headers are: "
                    + $"{Words.Some(titles.Where(title => title.Length > 0).Select(title => Cell.Of(title).Quoted))}.");
        }

        var guessed = meanings.Where(entry => entry.Value is { Term: not null, Column.IsCoordinate: false }).ToList();
        findings.NoteAll(
            $"{Sheet.Label}: these headers are taken to mean fields",
            guessed.Select(entry => $"{Cell.Of(titles[entry.Key]).Quoted} as {entry.Value.Name}"));
        findings.Columns.AddRange(names.Map is null
            ? []
            : meanings.Select(entry => new ColumnUse(entry.Key, titles[entry.Key], entry.Value.Column.Leaf == "tag" ? "tags" : entry.Value.Name)));
        if (meanings.Values.Any(meaning => meaning.Column.Name == "group") && Body.Exists(row => !CellOf(row, names.ColumnNamed("group")).IsBlank))
        {
            findings.Note($"{Sheet.Label}: of the rows that share a group, only one is served.");
        }
    }

    /// <summary>Files a fault with a column, and says how to have it read or passed over.</summary>
    public void Refuse(int index, string cause, Findings findings)
    {
        var fix = names.Map is null || titles[index].Length == 0
            ? "Rename it, or begin its header with # to have it ignored."
            : $"Map it with --column \"HEADER=FIELD\", or dismiss it with --column \"HEADER={ColumnMap.Ignore}\"; "
                + $"a fleet's '{ColumnMap.Name}' keeps that choice. Or rename it, or begin it with #.";
        findings.Fault("", Sheet.At(Row, index), $"{(titles[index].Length == 0 ? "The column" : Cell.Of(titles[index]).Quoted)} {cause} {fix}");
        findings.Columns.AddRange(names.Map is null ? [] : [new ColumnUse(index, titles[index], Field: null, IsInDoubt: true)]);
    }

    public bool IsComplete(Column column) =>
        meanings.Values.Where(meaning => meaning.Column == column).Sum(meaning => column.IsPair && meaning.Item is not null ? 1 : 2) >= 2;

    /// <summary>A usual header may mean something else, as "Service" does over "Express". Solomon's "due date" is a time, and an export's a date.</summary>
    private bool Suits(Meaning meaning, int index)
    {
        var cells = Body.Select(row => row[index]).Where(cell => !cell.IsBlank);
        return meaning switch
        {
            { Rank: < 0 } => true,
            { Term: not null } or { Column.Name: "pickup" } => meaning.Column.Type == typeof(string) || cells.Any(cell => Looks.Suits(cell, meaning.Column)),

            // An export's "Group" or "Location" is far likelier a kind of customer, or a town.
            { Column.Name: "group" or "location" } => titles[index] == meaning.Column.Name && names.Map?.IsExport != true,
            { Column.Name: "dueTime" } => titles.Any(title => names.Find(title)?.Column.Name == "lateCost"),
            _ => !(meaning.Column.IsPair && meaning.Rank > 0 && Words.Key(titles[index]) == "duedate" && cells.Any(OrderDates.IsBareDate)),
        };
    }

    /// <summary>A line of units or of "from" and "to" has nothing of its own under the first known header.</summary>
    private bool IsSecondLine(Row row) =>
        row.Number == Row.Number + 1
        && row.Filled.All(index => row[index].Kind == CellKind.Text && (row[index].Merged || Continues(titles[index], row[index].Text)))
        && row[Array.FindIndex(titles, title => names.Find(title) is not null)] is { IsBlank: true } or { Merged: true } or { Text: "-" or ['(' or '[', ..] };

    private bool Continues(string title, string below) => names.Find(title) is not { } meaning
        ? !below.Any(char.IsAsciiDigit)
        : below is "-" or ['(' or '[', ..]
            || names.Find($"{title} {below}") is { Item: not null }
            || (meaning.Column.IsNumber && (Units.Physical(below) is not null || !below.Any(char.IsAsciiDigit)));

    private void AddSecondLine(Row line)
    {
        foreach (var index in line.Filled.Where(index => !line[index].Merged && line[index].Text != "-"))
        {
            var (above, below) = (Row[Row[index].IsBlank ? index - 1 : index].Text, line[index].Text.Trim('(', ')', '[', ']'));
            titles[index] = names.Find($"{above} {below}") is not null ? $"{above} {below}"
                : Row[index].IsBlank || (names.Find(above) is null && names.Find(below) is not null) ? below
                : $"{above} ({below})";
        }
    }

    /// <summary>One header over two columns stands for a start and an end.</summary>
    private void SplitMergedPairs()
    {
        foreach (var (index, meaning) in meanings.Where(entry => entry.Value is { Column.IsPair: true, Item: null }).ToList())
        {
            if (meanings[index].Item is null && titles.ElementAtOrDefault(index + 1) is { } next && (next.Length == 0 || next == titles[index])
                && (Sheet.Separator is null || index + 1 < Row.Cells.Length) && Body.Exists(row => !row[index + 1].IsBlank))
            {
                (meanings[index], meanings[index + 1]) = (meaning with { Item = 0 }, meaning with { Item = 1 });
            }
        }
    }

    private bool IsFurtherCapacity(int index) => meanings[index].Column.Name == "capacity" && LoadKind.Of(titles[index]) is { IsWeight: false };

    /// <summary>What a column gives when another has its first meaning: a name beside an id, or a volume beside a payload.</summary>
    private Meaning? SecondMeaning(int index, int rival)
    {
        var (meaning, load) = (meanings[index], LoadKind.Of(titles[index]));
        var column = meaning.IsName ? names.ColumnNamed("name")
            : IsFurtherCapacity(index) && load!.Kind != LoadKind.Of(titles[rival])?.Kind ? names.Entry("capacities", load.Name)
            : null;
        return column is null ? null : meaning with { Column = column };
    }

    private void DropRivals(Findings findings)
    {
        var kept = new List<(int Index, Meaning Meaning)>();
        foreach (var (index, meaning) in meanings.OrderBy(entry => (entry.Value.Rank, IsFurtherCapacity(entry.Key))).ToList())
        {
            var rival = kept.Find(other =>
                other.Meaning.Column == meaning.Column && (other.Meaning.Item == meaning.Item || other.Meaning.Item is null || meaning.Item is null));
            if (rival.Meaning is null)
            {
                kept.Add((index, meaning));
                continue;
            }

            if (SecondMeaning(index, rival.Index) is { } second && !meanings.Values.Any(other => other.Column == second.Column))
            {
                meanings[index] = second;
                continue;
            }

            meanings.Remove(index);
            outranked[index] = meaning;
            var isUsualName = meaning.Column.Name == "id" && (meaning.Term ?? rival.Meaning.Term) is not null;
            if (!Body.Exists(row => !row[index].IsBlank && (row[index] != row[rival.Index] || meaning.Unit != rival.Meaning.Unit)))
            {
                titles[index] = "#";
            }
            else if ((rival.Meaning.Rank == meaning.Rank && !isUsualName) || meaning.Column.IsPair)
            {
                Refuse(index, $"gives {meaning.Column.Name}, and so does column {Sheet.Letters(rival.Index)}. Only one can be read.", findings);
                titles[index] = "#";
            }
        }
    }
}
