using Orchestrator.Formats.Sheets.Values;

namespace Orchestrator.Formats.Sheets.Layout;

/// <summary>What a header, or the name of a capacity, measures: "Volumen (cbm)" and "m3" are the same load.</summary>
/// <param name="Kind">Such as weight, volume or pallets.</param>
/// <param name="Unit">Its symbol, if it names one.</param>
internal sealed record LoadKind(string Kind, string? Unit)
{
    private const string Weight = "weight", Volume = "volume";

    private static readonly (string Kind, string[] Stems)[] Nouns =
    [
        (Weight, ["weight", "gewicht", "peso", "poids", "masse"]),
        (Volume, ["volum", "m3"]),
        ("pallets", ["pallet", "palet", "pales", "bancal"]),
        ("parcels", ["colli", "colis", "bultos", "parcel", "package"]),
    ];

    public bool IsWeight => Kind == Weight;

    /// <summary>What a capacity for it is called.</summary>
    public string Name => Unit ?? Kind;

    /// <returns>Null if the text names no kind of load.</returns>
    public static LoadKind? Of(string text)
    {
        var (name, remark) = Words.WithoutBrackets(text);
        var key = string.Concat(Words.Unaccented(name));
        var unit = Words.Of(name)
            .Where(word => word.Length > 1)
            .Append(name)
            .Prepend(key.EndsWith("m3", StringComparison.Ordinal) ? "m3" : "")
            .Prepend(remark ?? "")
            .Select(Units.Physical)
            .FirstOrDefault(physical => physical is ("load", _))?.Symbol;
        var kind = unit switch
        {
            "g" or "kg" or "t" or "lb" => Weight,
            "m3" or "litres" => Volume,
            _ => unit ?? Array.Find(Nouns, noun => noun.Stems.Any(key.Contains)).Kind,
        };
        return kind is null ? null : new LoadKind(kind, unit);
    }

    /// <summary>Loads are never converted, so two units must be the same.</summary>
    public bool Fits(LoadKind? other) => Kind == other?.Kind && (Unit is null || other.Unit is null || Unit == other.Unit);
}
