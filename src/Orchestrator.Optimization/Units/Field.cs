using System.Collections.Concurrent;
using System.Reflection;
using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Units;

/// <summary>A field of a contract record that holds fractional numbers or further records, alone or in a list.</summary>
/// <param name="Element">The type of each.</param>
internal sealed record Field(PropertyInfo Property, Type Element, Measure? Measure)
{
    private static readonly ConcurrentDictionary<Type, Field[]> Known = [];

    public bool IsNumber => Element == typeof(decimal) || Element == typeof(double);

    /// <summary>An initial plan is left out, since only the order of its stops counts.</summary>
    public static Field[] Of(Type record) => Known.GetOrAdd(record, type =>
    [
        .. type.GetProperties()
            .Where(property => property.CanWrite && property.Name != nameof(RoutingProblem.InitialPlan))
            .Where(property => property.Name != nameof(VehicleType.StatedCapacity))
            .Select(property =>
                new Field(property, property.PropertyType.GenericTypeArguments.LastOrDefault() ?? property.PropertyType, Measures.Of(property.Name)))
            .Where(field => field.IsNumber || (field.Element.IsClass && field.Element.Assembly == typeof(Problem).Assembly)),
    ]);
}
