namespace Orchestrator.Formats.Sheets.Layout;

/// <summary>What the user says that the headers of an order list mean. Of two entries for one header, the later holds.</summary>
/// <param name="entries">Each header, with a header that is known, such as "window from" or "serviceTime (min)", or with <see cref="Ignore"/>.</param>
internal sealed class ColumnMap(IEnumerable<KeyValuePair<string, string>> entries)
{
    public const string Ignore = "ignore";

    /// <summary>What the map is called in a fleet file.</summary>
    public const string Name = "columns";

    /// <summary>Stands in a written map where the user has yet to choose.</summary>
    public const string Undecided = "?";

    private readonly ILookup<string, string> targets = entries.ToLookup(entry => Key(entry.Key), entry => entry.Value.Trim());

    /// <summary>The names of the fleet's capacities, which columns of further loads are matched with.</summary>
    public IReadOnlyCollection<string> Loads { get; set; } = [];

    /// <summary>Whether the fleet also limits the unnamed load.</summary>
    public bool HasUnnamedLoad { get; init; }

    /// <summary>Whether the list was written by another program, whose headers are its own words.</summary>
    public bool IsExport { get; init; }

    /// <summary>Reads the values of a flag, each HEADER=FIELD.</summary>
    /// <exception cref="FormatException">One is not of that form.</exception>
    public static List<KeyValuePair<string, string>> Parse(IEnumerable<string> texts) =>
    [
        .. texts.Select(text => text.LastIndexOf('=') is > 0 and var at && at < text.Length - 1
            ? KeyValuePair.Create(text[..at], text[(at + 1)..])
            : throw new FormatException($"'{text}' maps no column. Write HEADER=FIELD, such as \"Total kg=demand\", or HEADER={Ignore}.")),
    ];

    /// <returns>Null if the user has not said.</returns>
    public string? TargetOf(string header) => header.Length > 0 && targets[Key(header)].LastOrDefault() is { } target and not (Undecided or "") ? target : null;

    public bool Dismisses(string header) => Ignore.Equals(TargetOf(header), StringComparison.OrdinalIgnoreCase);

    private static string Key(string header) => string.Concat(Words.Unaccented(header)) is { Length: > 0 } key ? key : header.Trim();
}
