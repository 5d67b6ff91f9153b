using Orchestrator.Contracts;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Optimization.Manifests;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Exports;

/// <summary>
/// Reads a dispatcher's own routes: a plan as JSON, or a table with a row for each stop and a column that names its route.
/// An exported plan is such a table, also after its rows were moved. A table's times are not read.
/// </summary>
internal sealed class RouteList
{
    private static readonly string[] RouteHeaders =
    [
        "route", "tour", "vehicle", "driver", "truck", "van", "plate", "fahrzeug", "fahrer", "kennzeichen", "giro", "veicolo", "targa",
        "tournee", "vehicule", "ruta", "vehiculo", "rit", "voertuig", "kenteken",
    ];

    private static readonly string[] SequenceHeaders = ["sequence", "seq", "position", "reihenfolge", "sequenza", "ordre", "secuencia", "volgorde"];
    private static readonly string[] NumberWords = ["", "no", "nr", "number", "nummer", "id"];

    private readonly RoutingProblem problem;
    private readonly Sheet sheet;
    private readonly Row header;
    private readonly List<Row> rows;
    private readonly Dictionary<string, Site> sites;
    private readonly Dictionary<string, Shipment> shipments;

    private RouteList(RoutingProblem problem, Sheet sheet, Row header)
    {
        (this.problem, this.sheet, this.header) = (problem, sheet, header);
        rows = [.. sheet.Rows.Where(row => row.Number > header.Number && !row[Column(RouteHeaders)].IsBlank)];
        sites = Site.AllOf(problem).DistinctBy(site => site.Place.Id).ToDictionary(site => site.Place.Id);
        shipments = (problem.Shipments ?? []).ToDictionary(shipment => shipment.Id);
    }

    /// <exception cref="FormatException">It is no such file. The message says why.</exception>
    public static RoutingPlan Read(string name, byte[] bytes, Problem problem, KindCatalog kinds)
    {
        if (problem is not RoutingProblem routing)
        {
            throw new FormatException("Your own routes are read only for a routing problem. For another kind, check a whole plan as JSON.");
        }

        if (!TableFile.Is(name, bytes))
        {
            return FromJson(bytes, routing, kinds);
        }

        var tables =
            from sheet in TableFile.Load(name, bytes, encoding: null)
            from row in sheet.Rows.Take(SheetLimits.TitleRows)
            where Column(row, RouteHeaders) >= 0 && row.Filled.Count() > 1
            select new RouteList(routing, sheet, row);
        return tables.FirstOrDefault()?.Plan()
            ?? throw new FormatException($"{Path.GetFileName(name)} has no column 'route' or 'vehicle'. Give a row for each stop, with its route and its id.");
    }

    private static RoutingPlan FromJson(byte[] bytes, RoutingProblem problem, KindCatalog kinds)
    {
        using var document = RequestReader.Parse(bytes);
        var (result, faults) = (JsonBinder.Property(document.RootElement, "result") ?? document.RootElement, new IssueList());
        var plan = new JsonBinder(kinds, faults, ignoreUnknown: true).Bind(JsonBinder.Property(result, "plan") ?? result, typeof(RoutingPlan), "plan");
        plan = faults.IsEmpty ? PlanDates.Read(problem, plan!, faults) : plan;
        return faults.ToList() is [var first, ..] ? throw new FormatException($"{first.Path}: {first.Message}") : (RoutingPlan)plan!;
    }

    /// <returns>That of the first name that heads one, alone or with a word such as "no."; or -1.</returns>
    private static int Column(Row header, params string[] names) => names
        .Select(name => Array.FindIndex(header.Cells, cell => NumberWords.Any(word => Key(cell.Text) == Key(name + word))))
        .FirstOrDefault(column => column >= 0, -1);

    private static string Key(string header) => string.Concat(Words.Unaccented(header));

    /// <summary>An exported CSV file puts an apostrophe before what looks like a formula.</summary>
    private static string TextOf(Cell cell) => cell.Text is ['\'', .. var rest] && TableWriter.LooksLikeFormula(rest) ? rest : cell.Text;

    private int Column(params string[] names) => Column(header, names);

    private RoutingPlan Plan()
    {
        var (route, sequence, day) = (Column(RouteHeaders), Column(SequenceHeaders), Column("day"));
        var id = IdColumn(besides: [route, sequence, day]);

        // In an exported plan, whose rows may have been moved, the numbers of the stops are stale.
        sequence = sequence < 0 && Column("role") < 0 && Column("stop") != id ? Column("stop") : sequence;
        return new RoutingPlan
        {
            Routes =
            [
                .. rows.GroupBy(row => TextOf(row[route])).Select(stops => new VehicleRoute
                {
                    VehicleType = TypeOf(stops.First(), stops.Key),
                    Name = stops.Key,
                    Stops = Stops(stops.OrderBy(row => Number(row, day)).ThenBy(row => Number(row, sequence) ?? double.MaxValue), id, day),
                }),
            ],
        };
    }

    /// <summary>Whatever its header, it is the column that names the most places.</summary>
    private int IdColumn(int[] besides)
    {
        int Known(int column) => rows.Select(row => TextOf(row[column])).Distinct().Count(id => sites.ContainsKey(id) || shipments.ContainsKey(id));

        var best = header.Filled.Except(besides).OrderByDescending(Known).ThenBy(column => column == Column("stop")).FirstOrDefault(-1);
        return Column("id") is >= 0 and var named && Known(named) > 0 ? named
            : Known(best) > 0 ? best
            : throw new FormatException($"No column of {sheet.Label} has the ids of the problem's orders. Add one, with the header 'id'.");
    }

    private double? Number(Row row, int column) => row[column].IsBlank
        ? null
        : row[column].BareNumber ?? throw new FormatException($"{sheet.At(row, column)}: {row[column].Quoted} is no number. Write one such as 1.");

    private string TypeOf(Row row, string route)
    {
        var stated = TextOf(row[Column("vehicletype", "fahrzeugtyp")]);
        var types = problem.VehicleTypes;
        var named = stated.Length > 0
            ? types.FirstOrDefault(type => type.Id == stated || type.Name == stated)
            : types.FirstOrDefault(type => type.Id == route || type.Name == route || types.Count == 1);
        return named?.Id ?? throw new FormatException(
            $"{sheet.At(row)}: the vehicle of route '{route}' is not known. "
                + $"In a column 'vehicleType', write one of {Words.Some(types.Select(type => type.Id))}.");
    }

    private List<RouteStop> Stops(IEnumerable<Row> route, int idColumn, int dayColumn)
    {
        var (stops, shareColumn) = (new List<RouteStop>(), Column("share"));
        foreach (var row in route)
        {
            // A shipment's own id stands first for its pickup, and then for its delivery.
            var id = TextOf(row[idColumn]);
            id = sites.ContainsKey(id) ? id
                : shipments.GetValueOrDefault(id) is { } shipment
                    ? (stops.Exists(stop => stop.Id == shipment.Pickup.Id) ? shipment.Delivery : shipment.Pickup).Id
                : throw new FormatException($"{sheet.At(row, idColumn)}: {row[idColumn].Quoted} is no place of the problem. Correct it, or remove the row.");
            var next = new RouteStop
            {
                Id = id,
                Day = problem.Days > 1 ? (int?)Number(row, dayColumn) : null,
                Share = Number(row, shareColumn) is > 0 and < 1 and var share ? (decimal)share : null,
            };

            // Several order lines of one customer are one stop.
            if (stops is not [.., var last] || last != next || !sites[id].IsStop || next.Share is not null)
            {
                stops.Add(next);
            }
        }

        return stops;
    }
}
