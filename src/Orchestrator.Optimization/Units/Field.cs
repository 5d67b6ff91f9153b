using System.Collections.Concurrent;
using System.Reflection;
using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Units;

/// <summary>A field of a contract record that holds fractional numbers or further records, alone or in lists or a dictionary.</summary>
/// <param name="Element">The type of each.</param>
internal sealed record Field(PropertyInfo Property, Type Element, Measure? Measure)
{
    private static readonly ConcurrentDictionary<Type, Field[]> Known = [];

    public bool IsNumber => Element == typeof(decimal) || Element == typeof(double);

    /// <summary>An initial plan is left out, since only the order of its stops counts, and so is a capacity that only mirrors the stated one.</summary>
    public static Field[] Of(Type record) => Known.GetOrAdd(record, type =>
    [
        .. type.GetProperties()
            .Where(property => property.CanWrite && property.Name != nameof(RoutingProblem.InitialPlan))
            .Where(property => (type, property.Name) != (typeof(VehicleType), nameof(VehicleType.Capacity)))
            .Select(property => new Field(property, Innermost(property.PropertyType), Measures.Of(property.Name)))
            .Where(field => field.IsNumber || (field.Element.IsClass && field.Element.Assembly == typeof(Problem).Assembly)),
    ]);

    private static Type Innermost(Type type) => type.GenericTypeArguments is [.., var element] ? Innermost(element) : type;
}
