namespace Orchestrator.Formats.Sheets.Values;

/// <summary>Compares ids as a spreadsheet does, for which VAN is van and 007 is 7.</summary>
internal sealed class LooseIds : IEqualityComparer<string>
{
    public static LooseIds Instance { get; } = new();

    /// <summary>The loose comparison if it keeps all these ids apart, and otherwise the exact one.</summary>
    public static IEqualityComparer<string> For(IEnumerable<string> ids) =>
        ids.Distinct().ToList() is var distinct && distinct.Distinct(Instance).Count() == distinct.Count ? Instance : StringComparer.Ordinal;

    public bool Equals(string? x, string? y) => Core(x).Equals(Core(y), StringComparison.OrdinalIgnoreCase);

    public int GetHashCode(string obj) => string.GetHashCode(Core(obj), StringComparison.OrdinalIgnoreCase);

    private static ReadOnlySpan<char> Core(string? id) => string.IsNullOrEmpty(id) || id.AsSpan().ContainsAnyExceptInRange('0', '9')
        ? Accents.Join(id ?? "")
        : id.AsSpan(id.Length - Math.Max(1, id.AsSpan().TrimStart('0').Length));
}
