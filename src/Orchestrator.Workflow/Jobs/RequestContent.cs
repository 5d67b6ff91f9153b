using System.Collections;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.RequestReading;
using Orchestrator.Solvers;

namespace Orchestrator.Workflow.Jobs;

/// <summary>Tells a duplicate from another request. Layout, letter case, property order and spelt-out defaults make no difference.</summary>
internal static class RequestContent
{
    public static bool Same(SolveRequest? first, SolveRequest second) =>
        first is not null && Plain(first.Options) == Plain(second.Options) && Equal(first.Problem, second.Problem);

    private static SolveOptions Plain(SolveOptions options) => options with { Backend = options.Backend?.ToLowerInvariant() ?? Backends.Default };

    /// <summary>Records compare their lists by reference, and writing both out as JSON would take several times their memory.</summary>
    private static bool Equal(object? first, object? second) => (first, second) switch
    {
        (JsonElement one, JsonElement other) => JsonElement.DeepEquals(one, other),
        (null or string or ValueType, _) or (_, null) => Equals(first, second),
        (IEnumerable<double?> one, IEnumerable<double?> other) => one.SequenceEqual(other),
        (IDictionary one, IDictionary other) =>
            one.Count == other.Count && one.Keys.Cast<object>().All(key => other.Contains(key) && Equal(one[key], other[key])),
        (IEnumerable one, IEnumerable other) => one.Cast<object?>().SequenceEqual(other.Cast<object?>(), EqualityComparer<object?>.Create(Equal)),
        _ => first.GetType() == second.GetType()
            && RecordShape.Of(first.GetType()).Fields.Values.All(field => Equal(field.Property.GetValue(first), field.Property.GetValue(second))),
    };
}
