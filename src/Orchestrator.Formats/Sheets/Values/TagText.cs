using System.Text.Json;
using System.Text.Json.Nodes;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Sheets.Values;

/// <summary>Tags in cells: a list as "cold; fragile", an object of texts as a column for each, and anything else as JSON.</summary>
internal static class TagText
{
    private const string ListKey = "tags";

    /// <returns>Null if the row has none.</returns>
    public static JsonElement? Read(string? cell, IReadOnlyList<(string Name, string Text)> named)
    {
        var tags = cell is null ? null : Parse(cell);
        if (named.Count > 0)
        {
            tags = tags as JsonObject ?? (tags is null ? [] : new JsonObject { [ListKey] = tags });
            foreach (var (name, text) in named)
            {
                tags[name] = text;
            }
        }

        return tags is null ? null : JsonSerializer.SerializeToElement(tags);
    }

    /// <returns>Null unless they are an object whose texts would all be read back as they are.</returns>
    public static Dictionary<string, object?>? Named(JsonElement tags) =>
        tags.ValueKind == JsonValueKind.Object
        && tags.EnumerateObject().ToList() is [_, ..] all
        && all.TrueForAll(tag => IsPlain(tag.Value) && IsPlain(tag.Name) && tag.Name[0] is not ('(' or '['))
        && all.DistinctBy(tag => tag.Name).Count() == all.Count
            ? all.ToDictionary(tag => tag.Name, object? (tag) => tag.Value.GetString())
            : null;

    public static string Write(JsonElement tags) =>
        tags.ValueKind == JsonValueKind.Array
        && tags.GetArrayLength() > 0
        && tags.EnumerateArray().All(tag => IsPlain(tag) && !tag.GetString().AsSpan().ContainsAny(";[{\n"))
            ? string.Join("; ", tags.EnumerateArray())
            : JsonSerializer.Serialize(tags);

    /// <summary>The tags of several order lines: each name once, with its different texts joined.</summary>
    public static JsonElement? Join(IEnumerable<JsonElement?> lines)
    {
        var all = lines.OfType<JsonElement>().ToList();
        if (all.TrueForAll(tags => JsonElement.DeepEquals(tags, all[0])))
        {
            return all.Count == 0 ? null : all[0];
        }

        return all.TrueForAll(tags => tags.ValueKind == JsonValueKind.Object)
            ? JsonSerializer.SerializeToElement(all
                .SelectMany(tags => tags.EnumerateObject())
                .GroupBy(tag => tag.Name, tag => tag.Value.ToString())
                .ToDictionary(tag => tag.Key, tag => string.Join("; ", tag.Distinct())))
            : JsonSerializer.SerializeToElement(all
                .SelectMany(tags => tags.ValueKind == JsonValueKind.Array ? [.. tags.EnumerateArray()] : new[] { tags })
                .DistinctBy(tag => tag.GetRawText()));
    }

    private static bool IsPlain(JsonElement tag) => tag.ValueKind == JsonValueKind.String && IsPlain(tag.GetString()!);

    private static bool IsPlain(string text) => text.Length > 0 && Cell.Of(text).Text == text && Words.Narrow(text) == text;

    private static JsonNode? Parse(string text)
    {
        try
        {
            if (text[0] is '[' or '{')
            {
                return JsonNode.Parse(text, documentOptions: new JsonDocumentOptions { MaxDepth = Limits.Nesting / 2, AllowDuplicateProperties = false });
            }
        }
        catch (JsonException)
        {
            // A remark may begin with a bracket too.
        }

        return new JsonArray([.. text.Split([';', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(tag => (JsonNode)tag)]);
    }
}
