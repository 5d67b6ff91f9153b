using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Sheets.Layout;

internal enum Measure
{
    Plain,

    /// <summary>A length of time.</summary>
    Duration,

    TimeOfDay,

    Speed,

    /// <summary>A length of time that is in seconds, whatever the problem's unit.</summary>
    Seconds,

    /// <summary>A cost for each unit of time.</summary>
    Rate,
}

/// <summary>How a field spreads over further columns, its entries.</summary>
internal enum Spread
{
    None,

    /// <summary>Numbers by name, and no column of its own: demands.m3.</summary>
    ByName,

    /// <summary>Texts by name, such as tags.Phone, beside a column for a list or for JSON.</summary>
    Tags,

    /// <summary>Pairs by number, such as "window 2", beside a column for all of them.</summary>
    Windows,
}

/// <summary>A value, or a list of values, that a row can state.</summary>
internal sealed class Column
{
    public Column(string name, Type type, bool required = false, string description = "", string? leaf = null, bool isInstant = false)
    {
        (Name, Required, Description, Spread) = (name, required, description, SpreadOf(type));
        Leaf = leaf ?? name[(name.LastIndexOf('.') + 1)..];
        IsList = Spread == Spread.None && Table.ItemOf(type) is not null;
        Type = Spread is Spread.ByName or Spread.Windows ? typeof(decimal) : Table.ItemOf(type) ?? Nullable.GetUnderlyingType(type) ?? type;
        CanBeNull = !type.IsValueType || Nullable.GetUnderlyingType(type) is not null;
        IsPair = IsList && IsNumber && (description.StartsWith('[') || Leaf is "window" or "shift");
        Measure = Leaf switch
        {
            _ when !IsNumber => Measure.Plain,
            _ when IsPair || isInstant => Measure.TimeOfDay,
            "speed" => Measure.Speed,
            "after" or "overtimeAfter" => Measure.Duration,
            "durationCost" or "overtimeCost" or "lateCost" or "longestWorkdayCost" => Measure.Rate,
            _ => Words.Of(Leaf)[^1] switch
            {
                "time" or "duration" => Measure.Duration,
                "seconds" => Measure.Seconds,
                _ => Measure.Plain,
            },
        };
    }

    /// <param name="isTimed">False where times are ignored, and so need no unit.</param>
    public Column(FieldChain field, bool isTimed)
        : this(
            field.Name,
            field.Last.PropertyType,
            field.IsRequired,
            field.Last.GetCustomAttribute<DescriptionAttribute>()?.Description ?? "",
            isInstant: isTimed && (Instants.Holds(field.Last) || field.Last.Name == "ReleaseTime")) => Field = field;

    /// <summary>A field of a nested record has a dotted name, such as drone.rotors.</summary>
    public string Name { get; }

    /// <summary>The name's last part. An entry has its field's, in the singular.</summary>
    public string Leaf { get; }

    /// <summary>Null for a column that the contract does not have, such as the link to a parent row.</summary>
    public FieldChain? Field { get; }

    /// <summary>Of the value, or of a list's items.</summary>
    public Type Type { get; }

    public bool Required { get; }

    public string Description { get; }

    public bool IsList { get; }

    /// <summary>A start and an end, which may have a column each.</summary>
    public bool IsPair { get; }

    public bool CanBeNull { get; }

    public Measure Measure { get; }

    public Spread Spread { get; }

    /// <summary>For an entry: the field that it belongs to, and its name or number there.</summary>
    public (Column Owner, string Key)? EntryOf { get; private init; }

    public bool IsNumber => Type == typeof(decimal) || Type == typeof(double) || IsWhole;

    public bool IsWhole => Type == typeof(int) || Type == typeof(long);

    /// <summary>Never has thousands.</summary>
    public bool IsDegrees => Leaf is "lat" or "lon";

    public bool IsCoordinate => IsDegrees || Leaf is "x" or "y";

    /// <summary>It only describes its row, so whatever a cell shows will do.</summary>
    public bool IsRemark => Leaf is "name" or "tags" or "tag";

    public static Spread SpreadOf(Type type) =>
        type == typeof(IReadOnlyDictionary<string, decimal>) ? Spread.ByName
        : type == typeof(JsonElement?) ? Spread.Tags
        : type == typeof(IReadOnlyList<IReadOnlyList<decimal>>) ? Spread.Windows
        : Spread.None;

    public Column Entry(string key) => Spread switch
    {
        Spread.Windows => new($"{Words.Singular(Name)} {key}", typeof(IReadOnlyList<decimal>), leaf: "window") { EntryOf = (this, key) },
        _ => new($"{Name}.{key}", Spread == Spread.Tags ? typeof(string) : typeof(decimal?), leaf: Words.Singular(Leaf)) { EntryOf = (this, key) },
    };
}
