using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Values;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Sheets.Reading;

/// <summary>Refuses each unread column that could change the plan, and notes the others. Those of orders travel as tags.</summary>
/// <param name="outranked">The columns that would have been read but for a better one.</param>
internal sealed class UnreadColumns(Header header, HeaderNames names, IReadOnlyDictionary<int, Meaning> outranked, Findings findings)
{
    private readonly HashSet<Column> suggested = [];

    /// <summary>The header of the column that is read as the load, if any.</summary>
    private readonly string? load = header.Meanings
        .Where(entry => entry.Value.Column.Leaf == "demand")
        .Select(entry => Cell.Of(header.Titles[entry.Key]).Quoted)
        .FirstOrDefault();

    /// <returns>The absent columns that refused ones resemble.</returns>
    public HashSet<Column> SortOut()
    {
        var (ignored, dismissed, tags) = (new List<string>(), new List<string>(), new List<string>());
        foreach (var (index, title) in header.Titles.Index().Where(entry => !header.Meanings.ContainsKey(entry.Index) && !Words.IsComment(entry.Item)).ToList())
        {
            var cells = header.Body.Select(row => row[index]).Where(cell => !cell.IsBlank && cell.Text != title).ToList();
            var isDismissed = names.Map?.Dismisses(title) == true;
            if (cells.Count > 0 && !isDismissed && Objection(title, outranked.GetValueOrDefault(index)?.Column, cells) is { } objection)
            {
                header.Refuse(index, objection, findings);
            }
            else if (cells.Count > 0 && !isDismissed && !Looks.IsMoney(title) && header.KeepAsTag(index))
            {
                tags.Add(Cell.Of(title).Quoted);
                if (names.Find(title)?.Column.Name is ("group" or "location") and var field)
                {
                    findings.Note($"{header.Sheet.Label}: {tags[^1]} is not taken for the rule '{field}'. If it is meant so, map it to {field}.");
                }
            }
            else if (cells.Count > 0)
            {
                (isDismissed ? dismissed : ignored).Add(title.Length > 0 ? Cell.Of(title).Quoted : $"{Sheet.Letters(index)} (no header)");
                findings.Columns.AddRange(names.Map is null ? [] : [new ColumnUse(index, title, Field: null)]);
            }
        }

        findings.NoteAll($"{header.Sheet.Label}: these columns come back in the plan as tags, and do not change it", tags);
        findings.NoteAll($"{header.Sheet.Label}: these columns are not read", ignored);
        findings.NoteAll($"{header.Sheet.Label}: these columns are dismissed, so the plan does not keep to them", dismissed);
        return suggested;
    }

    /// <param name="taken">What it would have given, had no other column done so.</param>
    /// <returns>Why the column must not be passed over, or null if it may.</returns>
    private string? Objection(string title, Column? taken, List<Cell> cells)
    {
        if (taken?.Name == "id")
        {
            return null;
        }

        if (taken is null && names.Map?.TargetOf(title) is { } target)
        {
            var advice = Spelling.Suggest(target, names.Fields, $"The fields are {string.Join(", ", names.Fields)}.");
            return $"is mapped to {Cell.Of(target).Quoted}, which is no field. {advice}";
        }

        bool IsAbsent(Column column) => !header.IsComplete(column) && column.Name switch
        {
            Table.DeliveryDate => false,
            "demand" => !header.Meanings.Values.Any(meaning => meaning.Column.Leaf == "demand"),
            "pickup" => cells.Exists(cell => Looks.Suits(cell, column)),
            _ => true,
        };

        if (names.Resembled(title, IsAbsent) is { } meant)
        {
            suggested.Add(meant);
            return $"is no known column. Did you mean '{meant.Name}'?";
        }

        var isOrderList = names.Fields.Contains(Table.DeliveryDate);
        return (taken?.Leaf == "demand" ? Looks.Load : Looks.Of(title, cells)) switch
        {
            Looks.Load when load is not null =>
                $"looks like a second load, beside {load}. To have it kept, give each vehicle a capacity for it, "
                    + $"such as capacities.{LoadKind.Of(title)?.Name ?? "m3"}.",
            { } look => $"looks like {look}, but is not read.",
            _ when !isOrderList || !Looks.MayBeAmounts(title, cells) => null,
            _ when load is null => "may be the load, since no other column is.",
            _ => HasIdleCapacity() ? "may be a load, since the fleet has a capacity that no column is read for." : null,
        };
    }

    private bool HasIdleCapacity() =>
        names.Map is { } map && map.Loads.Count + (map.HasUnnamedLoad ? 1 : 0) > header.Meanings.Values.Count(meaning => meaning.Column.Leaf == "demand");
}
