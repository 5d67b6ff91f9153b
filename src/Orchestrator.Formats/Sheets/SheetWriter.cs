using System.Collections;
using System.Globalization;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Orders;
using Orchestrator.Formats.Sheets.Reading;
using Orchestrator.Formats.Sheets.Values;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Sheets;

/// <summary>Lays a request out as the sheets that are read back as the same request.</summary>
internal sealed class SheetWriter
{
    private static readonly object?[][] MatrixGuide =
    [
        [
            "distance, duration",
            null,
            null,
            "Optional, in place of travel.metric: a grid with the ids along the top and down the side. Write - where there is no road.",
        ],
        ["travel", "from, to, distance, duration", null, "The same as a row for each leg."],
    ];

    /// <summary>The fields that a routing problem's sheets show even where no row uses them. The guide has the rest.</summary>
    private static readonly HashSet<string> Usual =
    [
        "name", "x", "y", "lat", "lon", "demand", "serviceTime", "window", "vehicleTypes", "penalty", "dockingTime", "refuelTime",
        "count", "capacity", "reloadAt", "fixedCost", "distanceCost", "shift", "maxDuration", "vehicleType", "sequence",
    ];

    private readonly List<OutputTable> tables = [];
    private readonly List<(string? Owner, Travel Travel)> matrices = [];
    private double? secondsPerTimeUnit;
    private bool isRouting;

    private SheetWriter(double? secondsPerTimeUnit) => this.secondsPerTimeUnit = secondsPerTimeUnit;

    public static bool CanWrite(Problem problem) => Table.Kinds.Values.Contains(problem.GetType());

    /// <param name="secondsPerTimeUnit">If it is known, times of day are written as clock times.</param>
    /// <param name="columns">Makes it a fleet file, which has this mapping in place of customers.</param>
    public static void WriteWorkbook(SolveRequest request, double? secondsPerTimeUnit, Stream output, IReadOnlyDictionary<string, string>? columns = null) =>
        TableWriter.WriteWorkbook([.. new SheetWriter(secondsPerTimeUnit).Lay(request, columns), Guide(Table.Of(request.Problem.GetType()))], output);

    public static void WriteFolder(SolveRequest request, double? secondsPerTimeUnit, DirectoryInfo folder, IReadOnlyDictionary<string, string>? columns = null)
    {
        folder.Create();
        foreach (var table in new SheetWriter(secondsPerTimeUnit).Lay(request, columns))
        {
            using var file = File.Create(Path.Combine(folder.FullName, $"{table.Name}.csv"));
            TableWriter.WriteCsv(table, file);
        }
    }

    /// <summary>Every sheet and column that the kind has, also those that the request does not use.</summary>
    private static OutputTable Guide(Table root) => new("guide", ["sheet", "column", "required", "meaning"],
    [
        .. root.AndBelow
            .Skip(1)
            .Where(InOwnSheet)
            .SelectMany(table => table.Columns.Select(column => (object?[])[table.Name, Header(column), column.Required ? "yes" : null, Explain(column)])),
        .. root.Travel is null ? [] : MatrixGuide,
    ]);

    private static bool InOwnSheet(Table table) => !table.IsSingle || table.HoldsPlaces;

    private static string Header(Column column) => column.Spread == Spread.ByName ? $"{column.Name}.NAME" : column.Name;

    /// <summary>Whether a column is written although it is empty.</summary>
    private static bool IsOffered(Column column, bool isRouting) =>
        column.Required || (isRouting ? Usual.Contains(column.Name) : !column.Name.Contains('.') && !IsOnlyForRouting(column));

    private static bool IsOnlyForRouting(Column column) => column.IsRemark || column.Leaf == "location";

    private static string Explain(Column column) => string.Join(' ', ((string?[])
    [
        column.Description,
        column.Type.IsEnum ? $"One of {string.Join(", ", Enum.GetNames(column.Type).Select(JsonNamingPolicy.CamelCase.ConvertName))}." : null,
        column switch
        {
            { Spread: Spread.ByName } => "A column for each name.",
            { Spread: Spread.Tags } => $"Separate several by semicolons, or give each a column {column.Name}.NAME.",
            { Spread: Spread.Windows } => "Such as 08:00-12:00; 14:00-17:00.",
            { IsPair: true } => "Such as 08:00-12:00, or in two columns.",
            _ => column.IsList ? "Separate several by semicolons." : null,
        },
    ]).Where(part => !string.IsNullOrEmpty(part)));

    private static object? Plain(object? value) => value switch
    {
        Enum choice => JsonNamingPolicy.CamelCase.ConvertName(choice.ToString()),
        DateTimeOffset moment => moment.ToString("O", CultureInfo.InvariantCulture),
        JsonElement tags => TagText.Write(tags),
        IEnumerable list and not string => List([.. list.Cast<object>().Select(item => TableWriter.Text(Plain(item)))]),
        _ => value,
    };

    private static string List(string[] items) => items.Length == 0 ? "none" : string.Join(items.Any(item => item.Contains(';')) ? "\n" : "; ", items);

    /// <summary>Null stands for a list that is empty on purpose.</summary>
    private static IEnumerable<object?> RecordsOf(Table table, object owner) => table.Field.Get(owner) switch
    {
        null => [],
        IEnumerable list => table.MayBeEmpty ? list.Cast<object>().DefaultIfEmpty() : list.Cast<object>(),
        var one => [one],
    };

    /// <summary>A default is left blank, so that the sheet shows what was chosen. A drone's unit is not, since a blank one follows the sheets'.</summary>
    private static object? Chosen(Column column, object record)
    {
        var field = column.Field!;
        var value = field.Get(record);
        if (column.Name == "count" && record is VehicleType { Count: null } type && VehicleRows.IsPlate(type.Id))
        {
            return "unlimited";
        }

        return value is null
            || field.IsLastRequired
            || column.Leaf == "secondsPerTimeUnit"
            || !Equals(value, field.Last.GetValue(JsonBinder.Empty(field.Owner.Get(record)!.GetType()))) ? value : null;
    }

    private List<OutputTable> Lay(SolveRequest request, IReadOnlyDictionary<string, string>? columns)
    {
        var root = Table.Of(request.Problem.GetType());
        isRouting = request.Problem is RoutingProblem;
        secondsPerTimeUnit ??= TimeUnits.SecondsOf(request.Problem);
        var elsewhere = root.Children.Where(table => table.IsSingle && InOwnSheet(table)).Select(table => $"{table.Name}.").ToList();
        tables.Add(new OutputTable(root.Name, ["setting", "value", "meaning"],
        [
            [SettingsSheet.Kind.Name, Table.Kinds.First(kind => kind.Value == request.Problem.GetType()).Key, SettingsSheet.Kind.Description],
            [SettingsSheet.TimeUnit.Name, secondsPerTimeUnit is { } seconds ? Units.TimeName(seconds) : null, SettingsSheet.TimeUnit.Description],
            .. root.Columns
                .Where(column =>
                    !elsewhere.Exists(start => column.Name.StartsWith(start, StringComparison.Ordinal)) && column.Field!.Owner.Get(request) is not null)
                .Select(column => (object?[])[column.Name, Cell(column, Chosen(column, request)), Explain(column)]),
        ]));
        AddBelow(root, [(null, request)]);
        AddMatrices();
        if (columns is not null || request.Problem is RoutingProblem { Customers: [], Shipments: [_, ..] })
        {
            tables.RemoveAll(table => table.Name == "customers");
        }

        if (columns is not null)
        {
            tables.Add(new OutputTable(ColumnMap.Name, ["header", "field"], [.. columns.Select(column => (object?[])[column.Key, column.Value])]));
        }

        return tables;
    }

    private void AddBelow(Table parent, List<(string? Key, object Record)> owners)
    {
        matrices.AddRange(owners
            .Select(owner => (owner.Key, Travel: parent.Travel?.Get(owner.Record) as Travel))
            .Where(entry => entry.Travel?.Ids is not null)
            .Select(entry => (entry.Key, entry.Travel!)));
        foreach (var table in parent.Children.Where(InOwnSheet))
        {
            var rows = owners
                .SelectMany(owner => RecordsOf(table, owner.Record).Select(record => (Owner: owner.Key, Record: record)))
                .Select((row, index) => (row.Owner, Key: table.Key?.Field?.Get(row.Record!) as string ?? $"{index + 1}", row.Record))
                .ToList();
            if (rows.Count == 0 && !table.IsRequired)
            {
                continue;
            }

            object? Value(Column column, int row) =>
                column == table.Link ? rows[row].Owner
                : column == table.Key ? rows[row].Key
                : column.Field is null || rows[row].Record is null ? rows[row].Record
                : Chosen(column, rows[row].Record!);

            // Without lateCost beside it, dueTime would be read as the end of a window.
            var all = table.Columns.ToDictionary(column => column, column => Enumerable.Range(0, rows.Count).Select(row => Value(column, row)).ToList());
            var used = all.Where(entry => entry.Value.Exists(value => value is not null)).Select(entry => entry.Key.Name).ToHashSet();
            var columns = table.Columns
                .Where(column => used.Contains(column.Name) || IsOffered(column, isRouting) || (column.Name == "lateCost" && used.Contains("dueTime")))
                .OrderBy(column => column == table.Link || column == table.Key ? 0 : column.Name == "name" ? 1 : 2)
                .SelectMany(column => Cells(column, all[column]))
                .ToList();
            tables.Add(new OutputTable(
                table.Name,
                [.. columns.Select(column => column.Header)],
                [.. rows.Select((_, row) => columns.Select(column => column.Cells[row]).ToArray())]));
            AddBelow(table, [.. rows.Where(row => row.Record is not null).Select(row => ((string?)row.Key, row.Record!))]);
        }
    }

    /// <summary>A pair gets two columns, since a spreadsheet makes a date of 8-12.</summary>
    private IEnumerable<(string Header, List<object?> Cells)> Cells(Column column, List<object?> values)
    {
        if (column.IsPair)
        {
            return ((string[])["from", "to"]).Select((end, item) =>
                ($"{column.Name} {end}", values.ConvertAll(pair => TimeOfDay((pair as IReadOnlyList<decimal>)?[item]))));
        }

        var named = values.ConvertAll(value => value switch
        {
            IReadOnlyDictionary<string, decimal> amounts => amounts.ToDictionary(amount => amount.Key, object? (amount) => amount.Value),
            JsonElement tags => TagText.Named(tags),
            _ => null,
        });
        var own = values.Select((value, row) => named[row] is null ? Cell(column, value) : null).ToList();
        var entries = named.SelectMany(row => row?.Keys.AsEnumerable() ?? []).Distinct()
            .Select(key => ($"{column.Name}.{key}", named.ConvertAll(row => row?.GetValueOrDefault(key))));
        return named.Exists(row => row is not null) && own.TrueForAll(cell => cell is null) ? entries : entries.Prepend((column.Name, own));
    }

    private object? Cell(Column column, object? value) => value switch
    {
        IReadOnlyList<IReadOnlyList<decimal>> windows =>
            List([.. windows.Select(window => string.Join(" - ", window.Select(end => TableWriter.Text(TimeOfDay(end)))))]),
        decimal or double when column.Measure == Measure.TimeOfDay => TimeOfDay(Convert.ToDecimal(value, CultureInfo.InvariantCulture)),
        _ => Plain(value),
    };

    private object? TimeOfDay(decimal? time) => (time * (decimal?)secondsPerTimeUnit) switch
    {
        null => time,
        < 3_600_000 and var seconds when decimal.IsInteger(seconds) => TimeSpan.FromSeconds((long)seconds),
        _ => $"{time} {Units.TimeName(secondsPerTimeUnit!.Value)}",
    };

    /// <summary>The problem's as grids, and the vehicle types' as rows, since an id may not fit in a sheet's name.</summary>
    private void AddMatrices()
    {
        static object Leg(double? leg) => (object?)leg ?? "no road";

        foreach (var (_, travel) in matrices.Where(entry => entry.Owner is null))
        {
            foreach (var (name, grid) in new[] { ("distance", travel.Distance), ("duration", travel.Duration) }.Where(entry => entry.Item2 is not null))
            {
                tables.Add(new OutputTable(name, ["", .. travel.Ids!], [.. grid!.Select((row, from) => (object?[])[travel.Ids![from], .. row.Select(Leg)])]));
            }
        }

        List<object?[]> legs =
        [
            .. from entry in matrices.Where(entry => entry.Owner is not null)
               from start in entry.Travel.Ids!.Index()
               from end in entry.Travel.Ids!.Index()
               select (object?[])
               [
                   entry.Owner,
                   start.Item,
                   end.Item,
                   Leg(entry.Travel.Distance![start.Index][end.Index]),
                   entry.Travel.Duration is { } times ? Leg(times[start.Index][end.Index]) : null,
               ],
        ];
        if (legs.Count > 0)
        {
            tables.Add(new OutputTable("travel", ["vehicleType", "from", "to", "distance", "duration"], legs));
        }
    }
}
