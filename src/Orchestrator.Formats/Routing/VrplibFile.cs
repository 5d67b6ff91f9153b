using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Routing;

/// <summary>A VRPLIB file cut into its <c>KEY : value</c> settings and its sections. A key that is not known is an error, since it may state a rule.</summary>
internal sealed class VrplibFile
{
    public const string RemoveIfIdle = "If it states nothing that a plan must keep, remove it.";

    private const string SectionSuffix = "_SECTION";

    private static readonly string[] Remarks = ["NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "DISPLAY_DATA_SECTION"];

    private static readonly string[] Keys =
    [
        "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT",
        "VEHICLES_MAX_DURATION", "VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST",
        "NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DEPOT_SECTION", "DEMAND_SECTION", "SERVICE_TIME_SECTION", "TIME_WINDOW_SECTION",
        "RELEASE_TIME_SECTION", "PRIZE_SECTION", "CAPACITY_SECTION", "VEHICLES_DEPOT_SECTION", "VEHICLES_RELOAD_DEPOT_SECTION",
        "VEHICLES_ALLOWED_CLIENTS_SECTION", "VEHICLES_MAX_DURATION_SECTION", "VEHICLES_FIXED_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST_SECTION",
        "BACKHAUL_SECTION", "MUTUALLY_EXCLUSIVE_GROUP_SECTION",
    ];

    private readonly Dictionary<string, (TextLine Head, List<TextLine> Rows)> parts = [];
    private readonly int lastLine = 1;

    public VrplibFile(string text)
    {
        List<TextLine>? section = null;
        foreach (var line in TextLine.All(text).Where(line => line.Text[0] != '#').TakeWhile(line => KeyOf(line) != "EOF"))
        {
            lastLine = line.Number;
            if (!line.StartsWithNumber)
            {
                section = Begin(line);
            }
            else
            {
                (section ?? throw line.Fault("these numbers belong to no section. Put the section's name on a line above them.")).Add(line);
            }
        }
    }

    public VrplibType? Type { get; private set; }

    public static string KeyOf(TextLine line) => line.Words[0].Split(':')[0].ToUpperInvariant();

    /// <summary>A setting's value, as a line of one word.</summary>
    public TextLine? Setting(string key) => parts.TryGetValue(key, out var part) ? part.Head.Expect(key) : null;

    public List<TextLine>? Section(string name) => parts.TryGetValue(name + SectionSuffix, out var part) ? part.Rows : null;

    public FormatException Missing(string key) => new($"Line {lastLine}: the file ends without {key}. Add it.");

    public FormatException Fault(string section, string message) => parts[section + SectionSuffix].Head.Fault($"{section}{SectionSuffix} {message}");

    /// <summary>The rows of a section that has one for each node or vehicle, in the order of their numbers; null without the section.</summary>
    /// <param name="values">What follows the number; none allows any count.</param>
    public TextLine[]? Numbered(string name, int count, params string[] values)
    {
        if (Section(name) is not { } rows)
        {
            return null;
        }

        var ordered = new TextLine[count];
        foreach (var row in rows)
        {
            var index = (values.Length == 0 ? row : row.Expect(["number", .. values])).Whole(0, 1, count) - 1;
            ordered[index] = ordered[index] is null ? row : throw row.Fault($"number {index + 1} is also on line {ordered[index].Number}. Keep one.");
        }

        return Array.IndexOf(ordered, null) is >= 0 and var missing
            ? throw Fault(name, $"has no row for number {missing + 1}. Give it rows 1 to {count}.")
            : ordered;
    }

    /// <returns>The list for the rows that follow, if the line opens a section.</returns>
    private List<TextLine>? Begin(TextLine line)
    {
        var key = KeyOf(line);
        var isSection = key.EndsWith(SectionSuffix, StringComparison.Ordinal);
        var value = new TextLine(line.Number, line.Text[key.Length..].TrimStart().TrimStart(':').Trim());
        List<TextLine> rows = isSection && value.Words.Length > 0 ? [value] : [];
        if (!Remarks.Contains(key))
        {
            if (!Keys.Contains(key))
            {
                throw line.Fault(
                    $"{TextLine.Quote(key)} is no key or section that is read. {Spelling.Suggest(key, [.. Keys, .. Remarks], RemoveIfIdle)}");
            }

            if (!parts.TryAdd(key, (value, rows)))
            {
                throw line.Fault($"{key} is also on line {parts[key].Head.Number}. Keep one.");
            }

            Type = key == "TYPE" ? VrplibType.Of(value) : Type;
        }

        return isSection ? rows : null;
    }
}
