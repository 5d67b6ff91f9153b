using System.Reflection;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Sheets.Layout;

/// <summary>The way from a record to a field, through nested records.</summary>
internal sealed class FieldChain(IReadOnlyList<RecordShape.Field> steps)
{
    public static FieldChain Empty { get; } = new([]);

    public PropertyInfo Last => steps[^1].Property;

    /// <summary>As in an issue's path.</summary>
    public string Path { get; } = string.Join('.', steps.Select(step => step.Name));

    /// <summary>The path without the request's own two parts, which a planner need not know.</summary>
    public string Name => string.Join('.', steps.Select(step => step.Name).SkipWhile((name, index) => index == 0 && name is "problem" or "options"));

    public bool IsRequired => steps.All(step => step.Required);

    /// <summary>Required in its own record, which may itself be optional.</summary>
    public bool IsLastRequired => steps[^1].Required;

    public FieldChain Owner => new([.. steps.SkipLast(1)]);

    public FieldChain Then(RecordShape.Field step) => new([.. steps, step]);

    /// <summary>Another field of the same record, if it has one of that name.</summary>
    public FieldChain? Sibling(string name) => RecordShape.Of(Last.ReflectedType!).Fields.GetValueOrDefault(name) is { } step ? Owner.Then(step) : null;

    public string PathFrom(string record) => record.Length == 0 ? Path : Path.Length == 0 ? record : $"{record}.{Path}";

    public object? Get(object record) => steps.Aggregate((object?)record, (owner, step) => owner is null ? null : step.Property.GetValue(owner));

    /// <summary>Makes the nested records that are not there yet.</summary>
    public void Set(object record, object? value)
    {
        for (var index = 0; index < steps.Count - 1; index++)
        {
            var property = steps[index].Property;
            if (property.GetValue(record) is null)
            {
                property.SetValue(record, JsonBinder.Empty(property.PropertyType));
            }

            record = property.GetValue(record)!;
        }

        Last.SetValue(record, value);
    }
}
