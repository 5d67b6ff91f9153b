using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Values;

namespace Orchestrator.Formats.Sheets.Reading;

/// <summary>Gives a record the values of a row, or of the settings.</summary>
internal sealed class RecordFiller(CellReader cells, Findings findings)
{
    /// <param name="entriesOf">The columns that give entries of a field.</param>
    /// <param name="blank">Where a required value is missing, and what to do.</param>
    public void Fill(
        object record,
        string path,
        IReadOnlyList<Column> columns,
        Func<Column, IEnumerable<Source>> sourcesOf,
        Func<Column, IEnumerable<Column>> entriesOf,
        Func<Column, (string? Where, string Cause)> blank)
    {
        var missing = new List<Column>();
        foreach (var column in columns)
        {
            if (column.Field is not { } field || !TryRead([.. sourcesOf(column)], () => field.PathFrom(path), out var value))
            {
                continue;
            }

            if (column.Spread != Spread.None)
            {
                value = WithEntries(column.Spread, value, Entries(entriesOf(column), sourcesOf, () => field.PathFrom(path)));
            }

            if (value is List<decimal[]> windows)
            {
                SetWindows(record, field.Sibling("window")!, field.Sibling("windows")!, windows);
            }
            else if (value is not null)
            {
                field.Set(record, value);
            }
            else if (field.IsLastRequired)
            {
                missing.Add(column);
            }
        }

        // A drone's rotors are required only of a row that has a drone.
        foreach (var column in missing.Where(column => column.Field!.Owner.Get(record) is not null))
        {
            var (where, cause) = blank(column);
            findings.Fault(column.Field!.PathFrom(path), where, cause);
        }
    }

    /// <param name="sources">One cell, or one for each item of a list.</param>
    public bool TryRead(List<Source> sources, Func<string> path, out object? value)
    {
        value = null;
        var items = new SortedList<int, object>();
        foreach (var source in sources)
        {
            if (!findings.Try(source, path, cells.Read, out var item))
            {
                return false;
            }

            if (item is not null)
            {
                items[source.Meaning.Item ?? 0] = item;
            }
        }

        if (items.Count == 0)
        {
            return true;
        }

        var first = items.Values[0];
        return findings.Try(sources[^1], path, source =>
            Ordered(
                source,
                source.Meaning.Item is null || (first is Array or List<decimal[]> && items.Count == 1) ? first : Join(source.Column, items)), out value);
    }

    private static object? WithEntries(Spread spread, object? own, List<(string Key, object Value)> entries) => spread switch
    {
        _ when own is null && entries.Count == 0 => null,
        Spread.ByName => entries.ToDictionary(entry => entry.Key, entry => (decimal)entry.Value),
        Spread.Tags => TagText.Read((string?)own, entries.ConvertAll(entry => (entry.Key, (string)entry.Value))),
        _ => entries.Select(entry => entry.Value).Prepend(own).SelectMany(pairs => pairs as List<decimal[]> ?? (pairs is decimal[] one ? [one] : [])).ToList(),
    };

    /// <summary>Further windows join those that the row has given so far.</summary>
    private static void SetWindows(object record, FieldChain single, FieldChain several, List<decimal[]> further)
    {
        var first = further.Count > 0 && single.Get(record) is IReadOnlyList<decimal> window ? [window] : several.Get(record) as IReadOnlyList<decimal>[] ?? [];
        several.Set(record, (IReadOnlyList<decimal>[])[.. first, .. further]);
        single.Set(record, further.Count > 0 ? null : single.Get(record));
    }

    private static Array Join(Column column, SortedList<int, object> items)
    {
        if (column.IsPair)
        {
            items.TryAdd(0, Activator.CreateInstance(column.Type)!);
            if (items.Count < 2 || items[0] is Array or List<decimal[]>)
            {
                throw new FormatException(items.Count < 2
                    ? $"The {column.Name} has a start but no end. Add the end, or clear the start."
                    : $"The {column.Name} has two ends. Give the start and the end a cell each.");
            }
        }
        else if (column.IsNumber && items.Keys[^1] >= items.Count)
        {
            throw new FormatException(
                $"Entry {Enumerable.Range(0, items.Count).First(item => !items.ContainsKey(item)) + 1} of {column.Name} is blank, "
                    + $"but a later one is not. Write 0 there.");
        }

        var list = Array.CreateInstance(column.Type, items.Count);
        Array.Copy(items.Values.ToArray(), list, items.Count);
        return list;
    }

    private List<(string Key, object Value)> Entries(IEnumerable<Column> columns, Func<Column, IEnumerable<Source>> sourcesOf, Func<string> path)
    {
        var entries = new List<(string, object)>();
        foreach (var column in columns)
        {
            if (TryRead([.. sourcesOf(column)], path, out var value) && value is not null)
            {
                entries.Add((column.EntryOf!.Value.Key, value));
            }
        }

        return entries;
    }

    private object Ordered(Source source, object value) => value switch
    {
        List<decimal[]> windows => windows.ConvertAll(window => Ordered(source, window)),
        decimal[] pair when source.Column.IsPair => Ordered(source, pair),
        _ => value,
    };

    private decimal[] Ordered(Source source, decimal[] pair) =>
        pair is [var start, var end] && end < start ? [start, cells.Times.AfterMidnight(start, end, source)] : pair;
}
