using Orchestrator.Contracts;
using Orchestrator.Formats.Sheets.Values;

namespace Orchestrator.Formats.Sheets.Reading;

/// <summary>The ids that cells may refer to.</summary>
internal static class KnownIds
{
    /// <param name="fleet">What the problem has beside its sheets.</param>
    public static HashSet<string> Of(IReadOnlyCollection<FoundTable> tables, RoutingProblem? fleet, Findings findings)
    {
        // Nothing refers to a street, and its name may well be a junction's too.
        var streets = tables.FirstOrDefault(found => found.Table.RowType == typeof(Street));
        var ids = tables.Where(found => found != streets).SelectMany(found => found.Ids).Concat(fleet?.VehicleTypes.Select(type => type.Id) ?? []).ToList();
        ids.AddRange(
            from found in tables
            where found.Table.RowType == typeof(Shipment)
            from row in found.Rows
            from end in (string[])["pickup.id", "delivery.id"]
            select found.Header.CellOf(row, found.ColumnNamed(end)).Text);
        if (streets is not null && !tables.Any(found => found.Table.RowType == typeof(Junction) && found.Rows.Count > 0))
        {
            ids.AddRange(Ends(streets, findings));
        }

        return ids.ToHashSet(LooseIds.For(ids));
    }

    /// <summary>Where only the streets name the junctions, a second spelling would cut the road graph in silence.</summary>
    private static IEnumerable<string> Ends(FoundTable streets, Findings findings)
    {
        var columns = streets.Table.Columns.FindAll(column => column.Name is "from" or "to");
        var ends = streets.Rows
            .SelectMany(row => columns.SelectMany(column => streets.Header.Sources(row, column)))
            .Where(end => !end.Cell.IsBlank)
            .DistinctBy(end => end.Cell.Text)
            .ToList();
        foreach (var spellings in ends.GroupBy(end => end.Cell.Text, LooseIds.Instance))
        {
            if (spellings.ToList() is [var first, var second, ..])
            {
                findings.Fault(
                    "",
                    second.Where,
                    $"{second.Cell.Quoted} may be the junction {first.Cell.Quoted} of row {first.Row.Number}. "
                        + $"Spell them alike, or list both in a sheet 'junctions'.");
            }
        }

        return ends.Select(end => end.Cell.Text);
    }
}
