using System.Text.RegularExpressions;
using Orchestrator.Formats.Sheets.Values;

namespace Orchestrator.Formats.Sheets.Layout;

/// <summary>The headers that name an entry of a field: a load by name, a tag, or a further window.</summary>
internal sealed partial class EntryHeaders(IReadOnlyList<Column> columns)
{
    private readonly Dictionary<(Column Owner, string Key), Column> entries = [];

    /// <returns>Null if the table has no such field.</returns>
    public Column? Entry(string field, string key) => columns.FirstOrDefault(column => column.Name == field) is { } owner ? Entry(owner, key) : null;

    /// <summary>As in demands.m3, "demands m3" or "serviceTimes.bike (h)". A name is kept as it is typed.</summary>
    public Meaning? Named(string header)
    {
        foreach (var owner in columns.Where(column => column.Spread is Spread.ByName or Spread.Tags))
        {
            if (header.StartsWith(owner.Name, StringComparison.OrdinalIgnoreCase)
                && header[owner.Name.Length..] is ['.' or ':' or ' ' or '_', .. var rest]
                && rest.Trim() is [not ('(' or '['), ..] key)
            {
                var (name, unit) = Words.WithoutBrackets(key);
                var hasUnit = owner.Leaf == "serviceTimes" && unit is not null && Units.Seconds(unit) is not null;
                return new Meaning(Entry(owner, hasUnit ? name.Trim() : key), Unit: hasUnit ? unit : null);
            }
        }

        return null;
    }

    /// <summary>A window's header with a number in it, as in "From 2" or "window 2 to".</summary>
    /// <param name="meaningsOf">What a header without the number may mean.</param>
    public IEnumerable<Meaning> Numbered(string header, Func<string, IEnumerable<Meaning>> meaningsOf) =>
        from number in Digit().Matches(header) is [var only] ? [only] : Array.Empty<Match>()
        from meaning in meaningsOf(header.Remove(number.Index, number.Length))
        where meaning.Column is { Leaf: "window", IsPair: true }
        let further = Entry($"{meaning.Column.Name}s", number.Groups[1].Value)
        where further is not null
        select number.Groups[1].Value == "1" ? meaning : meaning with { Column = further };

    private Column Entry(Column owner, string key) => entries.TryGetValue((owner, key), out var entry) ? entry : entries[(owner, key)] = owner.Entry(key);

    [GeneratedRegex(@"(?<![0-9])([1-9])\.?(?![0-9])")]
    private static partial Regex Digit();
}
