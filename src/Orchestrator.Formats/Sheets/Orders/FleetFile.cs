using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Orchestrator.Contracts;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Sheets.Orders;

/// <summary>
/// All of a routing request but its customers, for a bare order list to complete. It is validated only together with the orders,
/// since its matrices and its initial plan may name them.
/// </summary>
internal sealed record FleetFile
{
    private const string Example = """
        { "problem": { "kind": "routing", "timeUnit": "minutes", "travel": { "metric": "haversine", "speed": 0.5 },
            "depots": [{ "id": "depot", "lat": 52.51, "lon": 13.37 }],
            "vehicleTypes": [{ "id": "van", "depot": "depot", "count": 3, "capacity": 1000, "shift": [360, 1200] }] } }
        """;

    /// <summary>Empty unless it is a spreadsheet.</summary>
    public IReadOnlyList<Sheet> Sheets { get; init; } = [];

    /// <summary>Null if it is a spreadsheet.</summary>
    public SolveRequest? Request { get; init; }

    /// <summary>The mapping of headers that a JSON file has saved. A spreadsheet has a sheet for it.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>One to fill in.</summary>
    public static FleetFile Template(RequestReader reader) => FromJson(Encoding.UTF8.GetBytes(Example), reader);

    /// <summary>The template's text, with a mapping.</summary>
    public static JsonNode TemplateJson(IReadOnlyDictionary<string, string> columns)
    {
        var fleet = JsonNode.Parse(Example)!;
        fleet[ColumnMap.Name] = JsonSerializer.SerializeToNode(columns);
        return fleet;
    }

    /// <summary>How an order list was read, as a mapping to save. What the user has said stays in their words, which may name a unit.</summary>
    public static Dictionary<string, string> MappingOf(IReadOnlyList<ColumnUse> columns, IReadOnlyList<KeyValuePair<string, string>> given)
    {
        var said = new ColumnMap(given);
        var mapping = new Dictionary<string, string>();
        foreach (var column in columns.Where(column => column.Header.Length > 0 && (column.Field is not null || column.IsInDoubt)))
        {
            mapping[column.Header] = said.TargetOf(column.Header) ?? column.Field ?? ColumnMap.Undecided;
        }

        var saved = new ColumnMap(mapping);
        foreach (var (header, field) in given.Where(entry => saved.TargetOf(entry.Key) is null))
        {
            mapping[header] = field;
        }

        return mapping;
    }

    /// <exception cref="FormatException">It has faults, which the message lists.</exception>
    public static FleetFile FromJson(byte[] bytes, RequestReader reader)
    {
        using var document = RequestReader.Parse(bytes);
        var issues = new IssueList();
        var binder = reader.Binder(issues, excused: [ColumnMap.Name]);
        var request = (SolveRequest)binder.Bind(document.RootElement, typeof(SolveRequest), "")!;
        var columns = JsonBinder.Property(document.RootElement, ColumnMap.Name) is { } saved
            ? (IReadOnlyDictionary<string, string>)binder.Bind(saved, typeof(IReadOnlyDictionary<string, string>), ColumnMap.Name)!
            : new Dictionary<string, string>();
        return Of(request, issues.ToList()) with { Columns = columns };
    }

    /// <exception cref="FormatException">It has faults, or is no fleet.</exception>
    public static FleetFile Of(SolveRequest? request, IReadOnlyList<Issue> faults) => request switch
    {
        _ when faults.Count > 0 => throw new FormatException(string.Join(' ', faults.Select(fault => $"{fault.Path}: {fault.Message}".TrimStart(':', ' ')))),
        { Problem: RoutingProblem { Customers: [] } } => new FleetFile { Request = request with { Notes = null } },
        { Problem: RoutingProblem } => throw new FormatException("It has customers of its own. Remove them, or solve it without an order list."),
        _ => throw new FormatException("An order list is planned as routing. Make that its kind."),
    };
}
