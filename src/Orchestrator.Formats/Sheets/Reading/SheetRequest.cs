using Orchestrator.Contracts;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Orders;
using Orchestrator.Formats.Sheets.Values;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Sheets.Reading;

/// <summary>Makes a request of sheets: finds the tables, reads their cells, validates, and says where each fault stands.</summary>
internal sealed class SheetRequest
{
    private readonly Findings findings;
    private readonly ImportOptions options;
    private readonly SheetFinder finder;
    private readonly SettingsSheet settings;
    private readonly ColumnMap map;

    /// <summary>Null unless the file is a bare order list. All other sheets are then the fleet's.</summary>
    private readonly Sheet? orders;

    private SheetRequest(IReadOnlyList<Sheet> sheets, ImportOptions options, Findings findings)
    {
        (this.options, this.findings) = (options, findings);
        finder = new SheetFinder(options.Fleet?.Sheets ?? sheets, findings);
        settings = new SettingsSheet(finder.TakeSettings());
        map = new ColumnMap([.. options.Fleet?.Columns.AsEnumerable() ?? [], .. finder.TakeColumnMap(), .. options.Columns])
        {
            IsExport = options.Fleet is not null,
            HasUnnamedLoad = (options.Fleet?.Request?.Problem as RoutingProblem)?.VehicleTypes.Any(type => type.Capacity > 0) == true,
            Loads = [.. (options.Fleet?.Request?.Problem as RoutingProblem)?.VehicleTypes.SelectMany(type => type.Capacities?.Keys ?? []).Distinct() ?? []],
        };
        orders = options.Fleet is null ? null : OrderList.Only(sheets, map, findings);
    }

    /// <param name="name">The id, unless the settings give one.</param>
    public static ReadRequest Read(string name, IReadOnlyList<Sheet> sheets, ImportOptions options, RequestReader reader)
    {
        var findings = new Findings();
        ReadRequest? read = null;
        try
        {
            read = new SheetRequest(sheets, options, findings).Read(name, reader);
        }
        catch (TooManyFaultsException)
        {
            // Those that are listed will do.
        }

        read ??= new ReadRequest(null, null, null, findings.Issues.ToList());
        return read with
        {
            Issues = [.. read.Issues.Select(findings.Locate)],
            Notes = findings.Notes,
            Locate = findings.Locate,
            Columns = [.. findings.Columns.OrderBy(column => column.Position)],
        };
    }

    /// <returns>Null if the tables themselves have faults, of which those of their cells would only be echoes.</returns>
    private ReadRequest? Read(string name, RequestReader reader)
    {
        if (settings.Sheet is { Rows.Count: > SheetLimits.Settings } crowded)
        {
            throw new FormatException(
                $"{crowded.Label} is over the limit of {SheetLimits.Settings} rows for settings. Move the other rows to a sheet of their own.");
        }

        if (FindKind() is not { } problemType)
        {
            return null;
        }

        var root = Table.Of(problemType);
        var values = settings.Match(root, findings);
        if (settings.Sheet is null)
        {
            finder.RefuseSimilar(root.Name);
        }

        var tables = FindTables(root);
        var units = new UnitRules(StatedTimeUnit() ?? (problemType == typeof(WindFarmProblem) ? Units.Hour : null));
        var fleet = options.Fleet?.Request;
        var zone = (fleet?.Problem as RoutingProblem)?.TimeZone ?? values.FirstOrDefault(setting => setting.Key.Name == "timeZone")?.First().Cell.Text;
        var day = problemType == typeof(RoutingProblem) && findings.Issues.IsEmpty
            ? new DispatchSheets(tables, orders is not null, PlanCalendar.ZoneNamed(zone), units, findings)
            : null;
        var cells = new CellReader(Marks(values, tables.Values), units, KnownIds.Of(tables.Values, fleet?.Problem as RoutingProblem, findings));
        if (!findings.Issues.IsEmpty)
        {
            return null;
        }

        var request = fleet is null
            ? new SolveRequest { Id = name, Problem = (Problem)JsonBinder.Empty(problemType)! }
            : fleet with { Problem = fleet.Problem with { } };
        var filler = new RecordFiller(cells, findings);
        if (fleet is null)
        {
            FillSettings(request, root, values, tables, filler);
        }

        var records = new TableReader(tables, filler, findings);
        records.ReadBelow(root, [new Entry(root, request, "", "")]);
        var places = Places(request, root, records.Entries);
        var travellers = records.Entries.FindAll(entry => entry.Table.Travel is not null);
        var inKilometres = false;
        if (travellers.Count > 0 && fleet is null)
        {
            new MatrixReader(travellers, [.. places
                .Select(place => place.Location ?? place.Id)
                .Where(id => id.Length > 0)
                .Distinct()], cells, findings).Read(finder);
            inKilometres = TravelDefaults.Complete(travellers, places, units.SecondsPerUnit, findings);
        }

        finder.NoteUnused();
        findings.NoteAll("The mark in these numbers is taken to set off thousands, as the other numbers suggest", cells.Marks.Guesses);
        units.Conclude(inKilometres, findings);
        GiveDronesTheUnit(records.Entries, tables.Values, units);
        if (day is not null)
        {
            request = request with { Id = orders is null ? request.Id : name, Problem = day.Complete((RoutingProblem)request.Problem) };
        }

        return reader.Validate(TimeUnits.Stated(request, units.SecondsPerUnit), findings.Issues) with { SecondsPerTimeUnit = units.SecondsPerUnit };
    }

    private static List<Place> Places(SolveRequest request, Table root, List<Entry> entries) =>
    [
        .. root.Children.Where(table => table.IsSingle).Select(table => table.Field.Get(request)).OfType<Place>(),
        .. entries.Where(entry => !entry.Table.IsSingle).SelectMany(entry => (object?[])(entry.Record switch
        {
            Shipment shipment => [shipment.Pickup, shipment.Delivery],
            RouteProgress route => [route.Position],
            var record => [record],
        })).OfType<Place>(),
    ];

    /// <summary>A drone's energy depends on what a unit of time is, and its own default is a second.</summary>
    private static void GiveDronesTheUnit(List<Entry> entries, IEnumerable<FoundTable> tables, UnitRules units)
    {
        foreach (var found in tables)
        {
            if (units.SecondsPerUnit is { } seconds && found.Table.Columns.Find(column => column.Leaf == "secondsPerTimeUnit") is { Field: { } field } column)
            {
                foreach (var (entry, _) in entries
                    .Where(entry => entry.Table == found.Table)
                    .Zip(found.Rows)
                    .Where(pair => field.Owner.Get(pair.First.Record) is not null && found.Header.CellOf(pair.Second, column).IsBlank))
                {
                    field.Set(entry.Record, (decimal)seconds);
                }
            }
        }
    }

    private Type? FindKind()
    {
        var source = settings.Peek(SettingsSheet.Kind);
        var kinds = string.Join(", ", Table.Kinds.Keys);
        if ((options.Kind ?? source?.Cell.Text ?? (orders is null ? null : "routing")) is { } stated)
        {
            if (orders is not null && Words.Key(stated) != "routing")
            {
                throw new FormatException($"An order list is planned as routing, not as {Cell.Of(stated).Quoted}. Make that the fleet's kind.");
            }

            var type = Table.Kinds.FirstOrDefault(kind => Words.Key(kind.Key) == Words.Key(stated)).Value;
            if (type is null)
            {
                findings.Fault(
                    "problem.kind",
                    options.Kind is null ? source?.Where : null,
                    $"{Cell.Of(stated).Quoted} is no kind that sheets can hold. Use one of {kinds}.");
            }

            return type;
        }

        // Two kinds have a supplier and customers. Only one of them opens with given stocks.
        var unlike = finder.Mentions(nameof(StockCustomer.OpeningStock)) ? typeof(SplitDeliveryProblem) : typeof(InventoryRoutingProblem);
        var best = Table.Kinds.Where(kind => kind.Value != unlike).GroupBy(kind => finder.Fit(Table.Of(kind.Value))).MaxBy(group => group.Key)!;
        if (best.Key > 0 && best.ToList() is [var only])
        {
            findings.Note($"The kind is taken to be {only.Key}. The setting kind changes that.");
            return only.Value;
        }

        if (settings.Sheet is null && best.Key <= 0 && OrderList.Among(finder.Unused.Keys, map) is [var list, ..])
        {
            findings.Fault("problem.vehicleTypes", null, OrderList.NeedsFleet(list.Label));
            return null;
        }

        findings.Fault(
            "problem.kind",
            settings.Sheet?.Label,
            $"The kind of problem cannot be told from the names of the sheets ({Words.Some(finder.Unused.Keys.Select(sheet => $"'{sheet.Name}'"))}). "
                + $"Add a sheet 'settings' with a row 'kind' that is one of {kinds}. 'orchestrator new' writes a template.");
        return null;
    }

    private Dictionary<Table, FoundTable> FindTables(Table root)
    {
        var sheets = options.Fleet?.Request is null ? finder.TakeTables(root, orders is null ? null : OrderList.Table) : [];
        var tables = new Dictionary<Table, FoundTable>();
        if (orders is not null)
        {
            if (sheets.GetValueOrDefault(OrderList.Table) is { Rows.Count: > 1 } own)
            {
                findings.Fault("", own.Label, "The fleet has customers of its own. Remove them, or solve it without an order list.");
            }

            sheets[OrderList.Table] = orders;
        }

        foreach (var table in root.AndBelow.Where(sheets.ContainsKey))
        {
            if (FoundTable.In(sheets[table], table, tables.GetValueOrDefault(table.Parent!), map, findings) is { } found)
            {
                tables[table] = found;
                map.Loads = table.RowType == typeof(VehicleType) ? [.. found.EntryNames("capacities")] : map.Loads;
            }
        }

        return tables;
    }

    private double? StatedTimeUnit()
    {
        if (settings.Peek(SettingsSheet.TimeUnit) is not { } source)
        {
            var ofFleet = TimeUnits.SecondsOf(options.Fleet?.Request?.Problem);
            return (options.SecondsPerTimeUnit ?? ofFleet) == (ofFleet ?? options.SecondsPerTimeUnit)
                ? ofFleet ?? options.SecondsPerTimeUnit
                : throw new FormatException("--time-unit names another unit than the fleet. Leave the flag out.");
        }

        var seconds = Units.Seconds(source.Cell.Text);
        if (seconds is null || (options.SecondsPerTimeUnit ?? seconds) != seconds)
        {
            findings.Fault("", source.Where, seconds is null
                ? $"{source.Cell.Quoted} is no unit of time. Use minutes, hours or seconds."
                : "--time-unit names another unit. Leave the flag out.");
        }

        return seconds;
    }

    private DecimalMarks Marks(ILookup<Column, Source> values, IEnumerable<FoundTable> tables)
    {
        var source = settings.Peek(SettingsSheet.DecimalMark);
        var marks = new DecimalMarks
        {
            Stated = options.DecimalMark
            ?? source?.Cell.Text.ToUpperInvariant() switch { "," or "COMMA" => ',', "." or "POINT" or "DOT" or "PERIOD" => '.', _ => null }
        };
        if (source is { } given && marks.Stated is null)
        {
            findings.Fault("", given.Where, $"{given.Cell.Quoted} is no decimal mark. Write point or comma.");
        }

        foreach (var value in values.SelectMany(sources => sources))
        {
            marks.Watch(value.Sheet, value.Column, [value.Cell]);
        }

        foreach (var found in tables)
        {
            foreach (var (index, meaning) in found.Header.Meanings)
            {
                marks.Watch(found.Header.Sheet, meaning.Column, found.Rows.Select(row => row[index]));
            }
        }

        return marks;
    }

    private void FillSettings(SolveRequest request, Table root, ILookup<Column, Source> values, Dictionary<Table, FoundTable> tables, RecordFiller filler)
    {
        Table? OwnSheet(Column column) =>
            root.Children.Find(table => table.IsSingle && column.Field?.Path.StartsWith($"{table.Field.Path}.", StringComparison.Ordinal) == true);

        IEnumerable<Column> EntriesOf(Column field) => values.Select(setting => setting.Key).Where(column => column.EntryOf?.Owner == field);

        var elsewhere = root.Columns.FindAll(column => OwnSheet(column) is { } table && tables.ContainsKey(table));
        foreach (var source in values.SelectMany(sources => sources).Where(source => source.Column.Field is not null))
        {
            findings.CameFrom(source.Column.Field!.Path, _ => source.Where);
            if (elsewhere.Contains(source.Column))
            {
                findings.Fault("", source.Where, $"{tables[OwnSheet(source.Column)!].Header.Sheet.Label} gives this too. Keep one.");
            }
        }

        filler.Fill(request, "", [.. root.Columns.Except(elsewhere)], column => values[column], EntriesOf, column =>
            (
                settings.Sheet?.Label,
                $"The setting '{column.Name}' is missing. "
                    + $"Add a row for it to the sheet 'settings'{(OwnSheet(column) is { } table ? $", or add a sheet '{table.Name}'" : "")}."));
    }
}
