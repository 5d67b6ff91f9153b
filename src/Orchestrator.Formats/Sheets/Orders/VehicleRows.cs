using System.Text.Json;
using System.Text.RegularExpressions;
using Orchestrator.Contracts;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Reading;

namespace Orchestrator.Formats.Sheets.Orders;

/// <summary>Tells a list of vehicles from a list of types. With no count, a type is unlimited, but a number plate is one vehicle.</summary>
internal static partial class VehicleRows
{
    public static RoutingProblem Count(RoutingProblem problem, FoundTable vehicles, Findings findings)
    {
        var (header, count) = (vehicles.Header, vehicles.ColumnNamed("count")!);
        var uncounted = problem.VehicleTypes.Zip(vehicles.Rows).Where(row => header.CellOf(row.Second, count).IsBlank).Select(row => row.First).ToList();
        if (uncounted.Count == 0)
        {
            return problem;
        }

        var idHeader = header.Row[header.Sources(vehicles.Rows[0], vehicles.Table.Key).First().Index].Text;
        var maybeVehicles = !header.Has(count) && !SaysType(idHeader) && !(SaysType(header.Sheet.Name) && Words.Key(idHeader) == "id");
        var areVehicles = header.HasPlates
            || 2 * uncounted.Count(type => IsPlate(type.Id)) > uncounted.Count
            || (maybeVehicles && (uncounted.TrueForAll(type => Numbered().IsMatch(type.Id)) || HasTwins(uncounted)));
        var names = uncounted.Select(type => $"'{type.Id}'");
        if (!areVehicles)
        {
            findings.NoteAll($"{header.Sheet.Label}: with no column 'count', there are as many as are needed of", maybeVehicles ? names : []);
            return problem;
        }

        findings.NoteAll($"{header.Sheet.Label}: these rows are taken for one vehicle each, unless a count says otherwise", names);
        var single = uncounted.ToHashSet(ReferenceEqualityComparer.Instance);
        return problem with { VehicleTypes = [.. problem.VehicleTypes.Select(type => single.Contains(type) ? type with { Count = 1 } : type)] };
    }

    /// <summary>Short groups of capitals and digits, such as B-XY 123 or AB12 CDE, but no type or size, such as VAN-2000 or MAN 18T.</summary>
    public static bool IsPlate(string id) =>
        Plate().IsMatch(id) && id.Count(char.IsLetterOrDigit) is >= 5 and <= 10 && id.Any(char.IsLetter) && id.Any(char.IsDigit) && !TypeOrSize().IsMatch(id);

    private static bool SaysType(string name) => Words.Key(name) is var key && (key.Contains("typ") || key.Contains("tipo"));

    /// <summary>Nobody lists one type twice.</summary>
    private static bool HasTwins(List<VehicleType> rows) =>
        rows.DistinctBy(row => JsonSerializer.Serialize(row with { Id = "", Name = null, Tags = null }, ContractJson.Options)).Count() < rows.Count;

    [GeneratedRegex(@"^(?:\p{Lu}{1,3}|[0-9]{1,5})(?:[- ]{0,3}(?:\p{Lu}{1,3}|[0-9]{1,5})){1,4}$")]
    private static partial Regex Plate();

    [GeneratedRegex(@"VAN|TRUCK|LKW|TYP|BIKE|^\D*[0-9]+ ?(T|KG|FT)$")]
    private static partial Regex TypeOrSize();

    /// <summary>Such as Van 1 or LKW-02, but not Van 1000 or Truck 7.5.</summary>
    [GeneratedRegex(@"^\D*[0-9]{1,2}$")]
    private static partial Regex Numbered();
}
