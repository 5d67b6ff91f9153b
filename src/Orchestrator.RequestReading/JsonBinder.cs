using System.Collections;
using System.Globalization;
using System.Text.Json;
using Orchestrator.Contracts;

namespace Orchestrator.RequestReading;

/// <summary>
/// Builds contract records from JSON. The serializer stops at its first fault; this lists them all, and leaves an
/// empty value in each faulty field so that validation can go on to find the rest.
/// </summary>
/// <param name="ignoreUnknown">Skip unknown properties, as suits plans written by other tools.</param>
internal sealed class JsonBinder(IKindCatalog<IReadableKind> kinds, IssueList issues, bool ignoreUnknown = false)
{
    private const string KindProperty = "kind";
    private const string TimeWithZone = "a time with its zone, such as \"2027-01-31T06:00:00+01:00\"";

    /// <summary>While a routing problem is bound, gives the number for a date at a path.</summary>
    private Func<string, DateTimeOffset, decimal>? timeOf;

    private bool isInstant;

    /// <summary>What was taken out of the text before it was parsed.</summary>
    public MatrixRows? Rows { get; init; }

    /// <summary>The paths of required fields that may be absent, and of unknown ones that may be there.</summary>
    public IReadOnlyCollection<string> Excused { get; init; } = [];

    /// <summary>The paths of the unknown properties that were skipped.</summary>
    public List<string> Ignored { get; } = [];

    public object? Bind(JsonElement json, Type type, string path)
    {
        if (Nullable.GetUnderlyingType(type) is { } inner)
        {
            return json.ValueKind == JsonValueKind.Null ? null : Bind(json, inner, path);
        }

        var kind = json.ValueKind;
        return type switch
        {
            _ when type == typeof(string) => kind switch
            {
                JsonValueKind.String => json.GetString(),
                JsonValueKind.Number => json.GetRawText(),
                _ => Mismatch(json, type, path, "text"),
            },
            _ when type == typeof(bool) => kind is JsonValueKind.True or JsonValueKind.False ? json.GetBoolean() : Mismatch(json, type, path, "true or false"),
            _ when type == typeof(double) || type == typeof(decimal) || type == typeof(int) || type == typeof(long) => BindNumber(json, type, path),
            _ when type == typeof(JsonElement) => json.Clone(),
            _ when type == typeof(DateTimeOffset) => BindTime(json, path),
            { IsEnum: true } => BindChoice(json, type, path),
            { IsGenericType: true, GenericTypeArguments: [var item] } =>
                kind == JsonValueKind.Array ? BindList(json, item, path) : Mismatch(json, type, path, "a list in [ ]"),
            _ when kind != JsonValueKind.Object => Mismatch(json, type, path, "an object in { }"),
            { IsGenericType: true, GenericTypeArguments: [_, var value] } => BindDictionary(json, value, path),
            _ when type == typeof(Problem) => BindProblem(json, path),
            _ => BindRecord(json, type, path),
        };
    }

    /// <summary>An object's property in any letter case, unless it is absent or null.</summary>
    public static JsonElement? Property(JsonElement json, string name) => json.ValueKind != JsonValueKind.Object
        ? null
        : json.EnumerateObject()
            .Where(property => property.Value.ValueKind != JsonValueKind.Null && string.Equals(property.Name, name, StringComparison.OrdinalIgnoreCase))
            .Select(property => (JsonElement?)property.Value)
            .FirstOrDefault();

    private static string Join(string path, string name) => path.Length == 0 ? name : $"{path}.{name}";

    private static string Quote(JsonElement json) => json.GetRawText() is { Length: > 40 } text ? $"{text[..40]}..." : json.GetRawText();

    /// <summary>A value with nothing in it, whose required fields are not null.</summary>
    public static object? Empty(Type type)
    {
        if (type == typeof(string))
        {
            return "";
        }

        if (type.IsValueType)
        {
            return Activator.CreateInstance(type);
        }

        if (type.IsGenericType)
        {
            return type.GenericTypeArguments is [var item] ? Array.CreateInstance(item, 0) : NewDictionary(type.GenericTypeArguments[1]);
        }

        var record = type.IsAbstract ? null : Activator.CreateInstance(type);
        foreach (var field in RecordShape.Of(type).Fields.Values.Where(field => field.Required))
        {
            field.Property.SetValue(record, Empty(field.Property.PropertyType));
        }

        return record;
    }

    private static IDictionary NewDictionary(Type value) =>
        (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(string), value))!;

    private bool IsExcused(string path, string name) => Excused.Contains(Join(path, name), StringComparer.OrdinalIgnoreCase);

    private object? Mismatch(JsonElement json, Type type, string path, string expected)
    {
        issues.AddUnreadable(path, $"Expected {expected}, but found {Quote(json)}.");
        return Empty(type);
    }

    private object? BindNumber(JsonElement json, Type type, string path)
    {
        if (isInstant && json.ValueKind == JsonValueKind.String)
        {
            return PlanCalendar.Parse(json.GetString()!) is { } moment
                ? Convert.ChangeType(timeOf!(path, moment), type, CultureInfo.InvariantCulture)
                : Mismatch(json, type, path, $"a number without quotes, or {TimeWithZone}");
        }

        if (json.ValueKind != JsonValueKind.Number)
        {
            return Mismatch(json, type, path, json.ValueKind == JsonValueKind.String ? "a number without quotes" : "a number");
        }

        if (type == typeof(double))
        {
            return json.TryGetDouble(out var real) && double.IsFinite(real) ? real : Mismatch(json, type, path, "a smaller number");
        }

        if (!json.TryGetDecimal(out var number))
        {
            return Mismatch(json, type, path, "a smaller number");
        }

        if (type == typeof(decimal))
        {
            return number;
        }

        var most = type == typeof(int) ? int.MaxValue : long.MaxValue;
        return decimal.IsInteger(number) && Math.Abs(number) <= most
            ? Convert.ChangeType(number, type, CultureInfo.InvariantCulture)
            : Mismatch(json, type, path, decimal.IsInteger(number) ? $"a whole number up to {most}" : "a whole number");
    }

    private object? BindTime(JsonElement json, string path) =>
        json.ValueKind == JsonValueKind.String && json.TryGetDateTime(out var time) && time.Kind != DateTimeKind.Unspecified
            ? json.GetDateTimeOffset()
            : Mismatch(json, typeof(DateTimeOffset), path, TimeWithZone);

    private object? BindChoice(JsonElement json, Type type, string path)
    {
        var names = Enum.GetNames(type);
        var given = json.ValueKind == JsonValueKind.String ? json.GetString() : null;
        return names.FirstOrDefault(name => string.Equals(name, given, StringComparison.OrdinalIgnoreCase)) is { } match
            ? Enum.Parse(type, match)
            : Mismatch(json, type, path, $"one of {string.Join(", ", names.Select(JsonNamingPolicy.CamelCase.ConvertName))}");
    }

    private object BindList(JsonElement json, Type item, string path)
    {
        if (item == typeof(double?) && Rows?.At(json) is { } taken)
        {
            return taken;
        }

        var items = Array.CreateInstance(item, json.GetArrayLength());
        var index = 0;
        foreach (var element in json.EnumerateArray())
        {
            // Matrices hold millions of entries, so a good one gets neither a path nor a box.
            if (items is double?[] row && element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out var entry) && double.IsFinite(entry))
            {
                row[index] = entry;
            }
            else
            {
                items.SetValue(Bind(element, item, $"{path}[{index}]"), index);
            }

            index++;
        }

        return items;
    }

    private IDictionary BindDictionary(JsonElement json, Type value, string path)
    {
        var entries = NewDictionary(value);
        foreach (var property in json.EnumerateObject())
        {
            if (entries.Contains(property.Name))
            {
                issues.Add(Join(path, property.Name), $"'{property.Name}' is given twice. Keep one.");
            }

            entries[property.Name] = Bind(property.Value, value, Join(path, property.Name));
        }

        return entries;
    }

    private object? BindProblem(JsonElement json, string path)
    {
        var name = Property(json, KindProperty)?.ToString();
        if (name is not null && kinds.Named(name) is { } kind)
        {
            return kind.ProblemType == typeof(RoutingProblem) ? BindRouting(json, path) : BindRecord(json, kind.ProblemType, path);
        }

        var names = kinds.All.Select(known => known.Name).ToList();
        var fault = name is null ? "kind is missing." : $"'{name}' is no known kind. {Spelling.Suggest(name, names, "Correct it.")}";
        issues.Add(Join(path, KindProperty), $"{fault} The kinds are {string.Join(", ", names)}.");
        return null;
    }

    /// <summary>A date's number depends on the earliest of them all, so a problem that has dates is bound twice.</summary>
    private RoutingProblem BindRouting(JsonElement json, string path)
    {
        RoutingProblem Pass(IssueList faults, Func<string, DateTimeOffset, decimal> number) =>
            (RoutingProblem)new JsonBinder(kinds, faults, ignoreUnknown) { Rows = Rows, Excused = Excused, timeOf = number }
                .BindRecord(json, typeof(RoutingProblem), path);

        var dates = new Dictionary<string, DateTimeOffset>();
        var problem = Pass(issues, (at, moment) =>
        {
            dates[at] = moment;
            return 0;
        });
        return RequestDates.Resolve(problem, dates, issues, number => Pass(new IssueList(), (at, _) => number(at)));
    }

    private object BindRecord(JsonElement json, Type type, string path)
    {
        var fields = RecordShape.Of(type).Fields;
        var record = Activator.CreateInstance(type)!;
        var given = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var property in json.EnumerateObject())
        {
            var name = property.Name;
            if (!given.Add(name))
            {
                issues.Add(Join(path, name), $"'{name}' is given twice. Keep one.");
            }
            else if (fields.TryGetValue(name, out var field))
            {
                if (field.Required || property.Value.ValueKind != JsonValueKind.Null)
                {
                    isInstant = timeOf is not null && Instants.Holds(field.Property);
                    field.Property.SetValue(record, Bind(property.Value, field.Property.PropertyType, Join(path, field.Name)));
                }
            }
            else if (ignoreUnknown)
            {
                Ignored.Add(Join(path, name));
            }
            else if (!IsExcused(path, name) && !(record is Problem && string.Equals(name, KindProperty, StringComparison.OrdinalIgnoreCase)))
            {
                issues.Add(Join(path, name), $"'{name}' is no known property. {Spelling.Suggest(name, fields.Keys)}");
            }
        }

        foreach (var missing in fields.Values.Where(field => field.Required && !given.Contains(field.Name)))
        {
            if (!IsExcused(path, missing.Name))
            {
                issues.AddUnreadable(Join(path, missing.Name), $"{missing.Name} is missing. Add it.");
            }

            missing.Property.SetValue(record, Empty(missing.Property.PropertyType));
        }

        return record;
    }
}
