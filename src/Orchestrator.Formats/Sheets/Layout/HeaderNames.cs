using Orchestrator.Formats.Sheets.Values;

namespace Orchestrator.Formats.Sheets.Layout;

/// <summary>What a header means.</summary>
/// <param name="Item">For a list with a column for each item, which one, from 0.</param>
/// <param name="Rank">Where two headers mean the same, the lower rank is the one that is read.</param>
internal sealed record Meaning(Column Column, int? Item = null, int Rank = 0, string? Unit = null)
{
    /// <summary>Set where the header is not the column's own name, but one of the usual ones.</summary>
    public Vocabulary.Term? Term { get; init; }

    /// <summary>It gives the name where another column gives the id.</summary>
    public bool IsName { get; init; }

    /// <summary>The header that says just this.</summary>
    public string Name => Item is not { } item ? Column.Name : $"{Column.Name} {(!Column.IsPair ? $"{item + 1}" : item == 0 ? "from" : "to")}";
}

/// <summary>The headers by which a table's columns are known, and those that are too close to them to be ignored.</summary>
internal sealed class HeaderNames
{
    private const int MostItems = 1_000;

    private static readonly string[][] Ends =
    [
        ["opens", "open", "opening", "start", "from", "earliest", "begin"],
        ["closes", "close", "closing", "end", "to", "latest", "until"],
    ];

    private static readonly Dictionary<string, string[]> Synonyms = new()
    {
        ["lat"] = ["latitude"],
        ["lon"] = ["longitude", "lng", "long"],
        ["x"] = ["xcoord", "xcoordinate"],
        ["y"] = ["ycoord", "ycoordinate"],
        ["window"] = ["timewindow", "tw", "openinghours"],
        ["from"] = ["origin", "source"],
        ["to"] = ["destination", "target"],
        ["length"] = ["distance"],
        ["duration"] = ["time", "traveltime", "drivingtime"],
        ["stops"] = ["customers", "customer", "ids"],
        ["timeLimitSeconds"] = ["timelimit"],
        ["decimalMark"] = ["decimalseparator"],
    };

    private static readonly Dictionary<string, string[]> BareUnits = new()
    {
        ["distance"] = ["km", "miles", "metres", "meters"],
        ["duration"] = ["min", "mins", "minutes", "seconds", "hours"],
    };

    // These may or may not mean the column, so the planner is asked.
    private static readonly Dictionary<string, string[]> Hints = new()
    {
        ["demand"] = ["quantity", "qty", "weight", "load", "volume", "pallets", "amount", "units", "kg"],
        ["count"] = ["number", "quantity", "qty", "available"],
        ["serviceTime"] = ["unloading", "dwell", "duration", "stop"],
        ["maxDuration"] = ["hours", "duration"],
        ["distanceCost"] = ["cost", "rate"],
        ["fixedCost"] = ["cost"],
        ["window"] = ["opening", "closing", "hours", "earliest", "latest", "slot", "deadline"],
        ["vehicleTypes"] = ["vehicles"],
    };

    private readonly Dictionary<string, Meaning> meanings = [];
    private readonly EntryHeaders entries;
    private readonly IReadOnlyList<Column> columns;
    private readonly string? rowName;

    /// <param name="rowName">What a row is, since its id may be headed "customer".</param>
    public HeaderNames(IReadOnlyList<Column> columns, string? rowName = null)
    {
        (this.columns, this.rowName, entries) = (columns, rowName, new EntryHeaders(columns));
        var named = columns.Where(column => column.Spread != Spread.ByName && (rowName is null || column.Name != "name")).ToList();
        foreach (var column in named)
        {
            Add(column.Name, new Meaning(column));
        }

        foreach (var column in named)
        {
            AddOtherNames(column);
        }

        if (rowName is not null && columns.FirstOrDefault(column => column.Name == "id") is { } id)
        {
            string[][] ranks =
            [
                [$"{rowName}id"],
                [rowName, $"{rowName}no", $"{rowName}nr", $"{rowName}number", $"{rowName}code", "code"],
                [$"{rowName}name", "name", Words.Of(rowName)[0], Words.Of(rowName)[^1]],
            ];
            foreach (var (rank, names) in ranks.Index())
            {
                Array.ForEach(names, name => Add(name, new Meaning(id, Rank: rank + 1) { IsName = name.EndsWith("name", StringComparison.Ordinal) }));
            }
        }

        if (ColumnNamed("name") is { } only)
        {
            Add(only.Name, new Meaning(only));
        }
    }

    /// <summary>Null for a table whose headers cannot be mapped.</summary>
    public ColumnMap? Map { get; init; }

    public IEnumerable<string> Fields => columns.Select(column => column.Name);

    public Column? ColumnNamed(string name) => columns.FirstOrDefault(column => column.Name == name);

    /// <inheritdoc cref="EntryHeaders.Entry(string, string)"/>
    public Column? Entry(string field, string key) => entries.Entry(field, key);

    public Meaning? Find(string header) => Candidates(header).FirstOrDefault();

    /// <summary>What a header may mean, the likeliest first: what the user says, a column's own name, or a usual one.</summary>
    public IEnumerable<Meaning> Candidates(string header)
    {
        if (Words.IsComment(header))
        {
            return [];
        }

        header = Words.Narrow(header);
        var unit = UnitOf(header);
        if (Map?.TargetOf(header) is { } target)
        {
            return Mapped(header, target) is { } mapped ? [mapped with { Rank = -1, Unit = mapped.Unit ?? unit }] : [];
        }

        return entries.Named(header) is { } entry ? [entry] : Plain(header).Concat(entries.Numbered(header, Plain));
    }

    /// <summary>The absent column that an unknown header may have been meant for.</summary>
    public Column? Resembled(string header, Func<Column, bool> isAbsent)
    {
        // "Contact name" and "Customer group" are columns of their own.
        bool IsMissed(Column column) => column is { Spread: Spread.None, IsRemark: false, Leaf: not ("location" or "group") } && isAbsent(column);

        var name = Units.SplitTrailing(Words.WithoutBrackets(header).Name).Name;
        var (key, words) = (Words.Key(name), Words.Of(name));
        return meanings
            .Where(known => known.Value.Rank == 0 && IsMissed(known.Value.Column) && Words.IsNear(key, known.Key))
            .Select(known => known.Value.Column)
            .FirstOrDefault()
            ?? columns.FirstOrDefault(column => IsMissed(column) && column.Name.Length >= 4 && SharesWords(words, column));
    }

    private static Meaning? With(Meaning? meaning, string? unit) => meaning is null ? null : meaning with { Unit = unit };

    private static string? UnitOf(string header)
    {
        var (name, remark) = Words.WithoutBrackets(header);
        return remark ?? Units.SplitTrailing(name).Unit ?? Words.Of(name).FirstOrDefault(word => word.Length > 1 && Units.Physical(word) is ("load", _));
    }

    private static bool SharesWords(string[] words, Column column)
    {
        var own = Words.Of(column.Name);
        return own.All(word => words.Contains(word) || words.Contains(Words.Singular(word)) || words.Contains(word + "s"))
            || (words.Length == own.Length && own.Length > 1 && words.Zip(own).All(pair => pair.Second.StartsWith(pair.First, StringComparison.Ordinal)))
            || (own.Length > 1 && !column.Name.Contains('.') && words is [var first] && first == own[0])
            || (own.Length > 1 && own[^1] == "time" && words.Contains(own[0]) && words.Intersect(["duration", "minutes", "mins"]).Any())
            || Hints.GetValueOrDefault(column.Name, []).Intersect(words).Any();
    }

    private Meaning? Mapped(string header, string target) => (entries.Named(target) ?? Own(target) ?? entries.Numbered(target, Plain).FirstOrDefault()) switch
    {
        { Column.Spread: Spread.Tags } tags when Words.Key(header) != Words.Key(target) => new Meaning(Entry(tags.Column.Name, header)!),
        { IsName: true } when ColumnNamed("name") is { } name => new Meaning(name),
        null when ColumnNamed(target) is { Spread: Spread.ByName } => new Meaning(Entry(target, FleetLoad(header) ?? LoadKind.Of(header)?.Name ?? header)!),
        var meaning => meaning,
    };

    /// <summary>The meanings of a header that names no entry by itself.</summary>
    private IEnumerable<Meaning> Plain(string header)
    {
        var (name, unit) = (Words.WithoutBrackets(header).Name, UnitOf(header));
        var usual = new[] { name, Units.SplitTrailing(name).Name, header }.Distinct().SelectMany(Usual).Select(meaning => meaning with { Unit = unit });
        var own = Own(header);
        if (own is { Column.Name: "dueTime" })
        {
            // With no price on lateness it is the end of the window, as in Solomon's files.
            return [own, own with { Column = ColumnNamed("window")!, Item = 1, Rank = 1 }];
        }

        var byName = own is null && FleetLoad(header) is { } load && Words.Key(load) == Words.Key(name)
            ? new Meaning(Entry("demands", load)!, Unit: unit)
            : null;
        return new[] { own ?? byName }.OfType<Meaning>().Concat(usual.Select(meaning => meaning.Column switch
        {
            { Name: "demand" } when FleetLoad(header) is { } named => meaning with { Column = Entry("demands", named)! },
            { Spread: Spread.ByName } => meaning with { Column = Entry(meaning.Column.Name, LoadKind.Of(header)?.Name ?? header)! },
            _ => meaning,
        }));
    }

    /// <summary>The capacity of the fleet that a header of the orders is named as, or else the one that measures the same.</summary>
    private string? FleetLoad(string header)
    {
        var (kind, key) = (LoadKind.Of(header), Words.Key(Words.WithoutBrackets(header).Name));
        return Map?.Loads
            .Where(load => LoadKind.Of(load) is { } other && kind is not null ? kind.Fits(other) : Words.Key(load) == key)
            .OrderBy(load => Words.Key(load) != key)
            .FirstOrDefault();
    }

    private Meaning? Own(string header)
    {
        var (name, remark) = Words.WithoutBrackets(header);
        var (bare, unit) = Units.SplitTrailing(name);
        return Exact(header) ?? With(Exact(name), remark) ?? With(Exact(bare), unit);
    }

    private IEnumerable<Meaning> Usual(string name) =>
        from term in rowName is null ? [] : Vocabulary.Match(name)
        where (term.Row ?? rowName) == rowName
        from column in columns
        where term.Field == Vocabulary.Hours ? column.Name is "window" or "shift" : column.Name == term.Field
        select new Meaning(column, term.Item, term.Rank) { Term = term, IsName = term.IsName };

    private Meaning? Exact(string name)
    {
        var key = Words.Key(name).Replace("maximum", "max", StringComparison.Ordinal);
        if (meanings.TryGetValue(key, out var meaning))
        {
            return meaning;
        }

        var stem = key.TrimEnd("0123456789".ToCharArray());
        return int.TryParse(key.AsSpan(stem.Length), out var item)
            && item is >= 1 and <= MostItems
            && meanings.GetValueOrDefault(stem) is { Column: { IsList: true, IsPair: false, IsWhole: false } } list
            ? list with { Item = item - 1 }
            : null;
    }

    private void Add(string name, Meaning meaning) => meanings.TryAdd(Words.Key(name), meaning);

    private void AddOtherNames(Column column)
    {
        string[] names = [column.Name, .. Synonyms.GetValueOrDefault(column.Name, [])];
        Array.ForEach(names, name => Add(name, new Meaning(column)));
        if (column.Leaf is not ("id" or "after" or "duration") && columns.Count(other => other.Leaf == column.Leaf) == 1)
        {
            Add(column.Leaf, new Meaning(column));
        }

        if (column.Field is { } field)
        {
            Add(field.Path, new Meaning(column));
        }

        if (column.IsList)
        {
            Add(Words.Singular(column.Name), new Meaning(column, Rank: 1));
        }
        else if (column.Type == typeof(string) && column.Name != "id")
        {
            Add($"{column.Name}id", new Meaning(column, Rank: 1));
        }

        foreach (var unit in BareUnits.GetValueOrDefault(column.Name, []))
        {
            Add(unit, new Meaning(column, Rank: 1, Unit: unit));
        }

        if (column.IsPair)
        {
            AddEnds(column, names);
        }
    }

    private void AddEnds(Column pair, string[] names)
    {
        foreach (var (item, ends) in Ends.Index())
        {
            foreach (var end in ends)
            {
                Array.ForEach(names, name => Add(name + end, new Meaning(pair, item)));
                if (columns.Count(column => column.IsPair) == 1)
                {
                    Add(end, new Meaning(pair, item, Rank: 1));
                    Add($"{end}time", new Meaning(pair, item, Rank: 1));
                }
            }
        }

        if (pair.Name == "window")
        {
            Add("readytime", new Meaning(pair, 0, Rank: 1));
            Add("duetime", new Meaning(pair, 1, Rank: 1));
            Add("duedate", new Meaning(pair, 1, Rank: 1));
        }
    }
}
