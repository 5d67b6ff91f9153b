using System.ComponentModel;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;

namespace Orchestrator.Cli.Output;

/// <summary>The JSON Schemas of the contracts. Each kind has files of its own, to which the request and the result refer.</summary>
internal static class ContractSchemas
{
    /// <summary>Descriptions stay readable, since schemas are never put in a page.</summary>
    public static JsonSerializerOptions Style { get; } = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>By file name.</summary>
    public static Dictionary<string, JsonObject> All(KindCatalog kinds)
    {
        var schemas = new Dictionary<string, JsonObject>
        {
            ["solve-request.schema.json"] = Export(typeof(SolveRequest), input: true, kinds),
            ["solve-result.schema.json"] = Export(typeof(SolveResult), input: false, kinds),
            ["cancel-request.schema.json"] = Export(typeof(CancelRequest), input: true, kinds),
            ["job-event.schema.json"] = Export(typeof(JobEvent), input: false, kinds),
            ["phase-invitation.schema.json"] = Export(typeof(PhaseInvitation), input: false, kinds),
            ["plan-offer.schema.json"] = Export(typeof(PlanOffer), input: true, kinds),
            ["offer-verdict.schema.json"] = Export(typeof(OfferVerdict), input: false, kinds),
        };
        foreach (var kind in kinds.All)
        {
            var problem = schemas[ProblemFile(kind)] = Export(kind.ProblemType, input: true, kinds);
            (problem["properties"] ??= new JsonObject()).AsObject().Insert(0, "kind", new JsonObject { ["const"] = kind.Name });
            (problem["required"] ??= new JsonArray()).AsArray().Insert(0, "kind");
            schemas[PlanFile(kind)] = Export(kind.PlanType, input: false, kinds);
        }

        return schemas;
    }

    private static string ProblemFile(IProblemKind kind) => $"{kind.Name}.problem.schema.json";

    private static string PlanFile(IProblemKind kind) => $"{kind.Name}.plan.schema.json";

    private static JsonObject Reference(string file) => new() { ["$ref"] = file };

    /// <param name="input">What is sent to the service may hold no unknown property; what comes back may gain some.</param>
    private static JsonObject Export(Type type, bool input, KindCatalog kinds)
    {
        var options = new JsonSchemaExporterOptions
        {
            TreatNullObliviousAsNonNullable = true,
            TransformSchemaNode = (context, node) => Transform(context, node, input, kinds),
        };
        var schema = ContractJson.Options.GetJsonSchemaAsNode(type, options).AsObject();
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        schema.Insert(1, "title", type.Name);
        return schema;
    }

    /// <summary>A point in time may be an ISO 8601 text, also inside a list.</summary>
    private static void AllowDates(JsonObject schema)
    {
        if (schema["items"] is JsonObject items)
        {
            AllowDates(items);
        }
        else if (schema["type"] is { } types)
        {
            schema["type"] = types is JsonArray ? new JsonArray("number", "string", "null") : new JsonArray("number", "string");
        }
    }

    private static JsonNode Transform(JsonSchemaExporterContext context, JsonNode node, bool input, KindCatalog kinds)
    {
        var type = context.TypeInfo.Type;

        // The only other free JSON is users' tags.
        var isPlan = type == typeof(JsonElement?) && context.PropertyInfo?.Name != "tags";
        node = type == typeof(Problem) ? new JsonObject { ["oneOf"] = new JsonArray([.. kinds.All.Select(kind => Reference(ProblemFile(kind)))]) }
            : isPlan
                ? new JsonObject { ["anyOf"] = new JsonArray([new JsonObject { ["type"] = "null" }, .. kinds.All.Select(kind => Reference(PlanFile(kind)))]) }
            : node.GetValueKind() == JsonValueKind.True ? new JsonObject() : node;
        if (node is not JsonObject schema)
        {
            return node;
        }

        if (input && schema.ContainsKey("properties"))
        {
            schema["additionalProperties"] = false;
        }

        // An id may be given as a number.
        if (input && type == typeof(string) && context.PropertyInfo is { Name: "id" } id)
        {
            schema["type"] = id.IsRequired ? new JsonArray("string", "number") : new JsonArray("string", "number", "null");
        }

        if (input && context.PropertyInfo?.AttributeProvider is PropertyInfo property && Instants.Holds(property))
        {
            AllowDates(schema);
        }

        var described = (context.PropertyInfo?.AttributeProvider as MemberInfo)?.GetCustomAttribute<DescriptionAttribute>()
            ?? type.GetCustomAttribute<DescriptionAttribute>();
        if (described is not null)
        {
            schema.Insert(0, "description", described.Description);
        }

        return schema;
    }
}
