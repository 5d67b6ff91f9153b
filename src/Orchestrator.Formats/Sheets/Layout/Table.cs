using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json.Serialization;
using Orchestrator.Contracts;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Sheets.Layout;

/// <summary>
/// How a contract record lies in sheets, worked out from its fields. The request's single values are the settings, each
/// list of records is a table, and a list inside a row is a table with a column that names the row.
/// </summary>
internal sealed class Table
{
    public const string DeliveryDate = "deliveryDate";

    private static readonly Column DateColumn = new(DeliveryDate, typeof(DateOnly));

    private static readonly ConcurrentDictionary<Type, Table> Roots = new();

    private static readonly Lazy<HashSet<string>> KnownHeaders = new(() =>
    [
        .. Kinds!.Values
            .SelectMany(kind => Of(kind).AndBelow)
            .SelectMany(table => table.Columns)
            .SelectMany(column => (string[])[Words.Key(column.Name), Words.Key(column.Leaf)]),
        "from", "to", "kind", "timeunit", "timelimit", "decimalmark", "setting", "value",
    ]);

    private readonly Type problemType;

    private Table(string name, Type rowType, Type problemType, Table? parent, FieldChain field, bool isSingle = false)
    {
        (Name, RowType, this.problemType, Parent, Field, IsSingle) = (name, rowType, problemType, parent, field, isSingle);
        if (parent?.Parent is not null)
        {
            Link = new Column(parent.RowName, typeof(string), required: true, $"The row of {parent.Name} that this one belongs to.");
            Columns.Add(Link);
        }

        if (ItemOf(rowType) is not null)
        {
            Columns.AddRange(Key = NewLabel(), new Column("stops", rowType, required: true, "Ids in order. Rows with the same label are joined."));
        }
        else
        {
            Flatten(rowType, FieldChain.Empty);
        }
    }

    /// <summary>The problem types that sheets can hold, by kind: all but a mathematical model.</summary>
    public static IReadOnlyDictionary<string, Type> Kinds { get; } = typeof(Problem).GetCustomAttributes<JsonDerivedTypeAttribute>()
        .Where(kind => kind.DerivedType != typeof(MilpProblem))
        .ToDictionary(kind => (string)kind.TypeDiscriminator!, kind => kind.DerivedType);

    public string Name { get; }

    /// <summary>What one row is: customer, vehicleType.</summary>
    public string RowName => Words.Singular(Parent is null ? Name : Field.Name[(Field.Name.LastIndexOf('.') + 1)..]);

    public Type RowType { get; }

    /// <summary>Null for the settings.</summary>
    public Table? Parent { get; }

    /// <summary>From a row of the parent to this table's list.</summary>
    public FieldChain Field { get; }

    /// <summary>One record rather than a list. Its fields may stand in the settings instead.</summary>
    public bool IsSingle { get; }

    /// <summary>Shipments can stand in for the customers of a routing problem.</summary>
    public bool IsRequired => Parent is null || RowType == typeof(Customer) || (!IsSingle && Field.IsRequired && Parent.IsRequired);

    /// <summary>Whether an empty list means something else than none. A row with only its link then says so.</summary>
    public bool MayBeEmpty => Link is not null && RowType == typeof(TrafficPeriod);

    public bool HoldsPlaces => RowType.IsAssignableTo(typeof(Place));

    public List<Column> Columns { get; } = [];

    /// <summary>An order's date, which is no field but becomes its day. Null in other tables.</summary>
    public Column? Date => RowType == typeof(Customer) ? DateColumn : null;

    /// <summary>What other rows name a row by: its id, or else a label.</summary>
    public Column? Key { get; private set; }

    public Column? Link { get; }

    public List<Table> Children { get; } = [];

    /// <summary>A row's travel, whose matrices have sheets of their own.</summary>
    public FieldChain? Travel { get; private set; }

    public IEnumerable<Table> AndBelow => Children.SelectMany(child => child.AndBelow).Prepend(this);

    /// <summary>The settings, with all tables below them.</summary>
    public static Table Of(Type problemType) =>
        Roots.GetOrAdd(problemType, static type => new Table("settings", typeof(SolveRequest), type, null, FieldChain.Empty));

    public static bool IsKnownHeader(string text) => KnownHeaders.Value.Contains(Words.Key(Words.WithoutBrackets(text).Name));

    public static Type? ItemOf(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) ? type.GenericTypeArguments[0] : null;

    private static bool IsValue(Type type) => type.IsValueType || type == typeof(string);

    // Reflection lists a base record's fields last, but a place's id and coordinates belong first.
    private static IEnumerable<RecordShape.Field> FieldsOf(Type type) =>
        RecordShape.Of(type).Fields.Values.OrderBy(field => field.Property.DeclaringType == type);

    // Matrices have sheets of their own, and the unit of time is a setting of every kind. Notes and reasons state nothing.
    private static bool IsColumn(Type record, RecordShape.Field field) =>
        field.Name is not ("timeUnit" or "notes" or "reasons") && (record != typeof(Travel) || field.Name is not ("ids" or "distance" or "duration"));

    private Column NewLabel() => new(RowName, typeof(string), description: "Any label. Default: the row's position, from 1.");

    private void Flatten(Type record, FieldChain owner)
    {
        foreach (var step in FieldsOf(record).Where(step => IsColumn(record, step)))
        {
            var (field, type) = (owner.Then(step), step.Property.PropertyType);
            if (IsValue(ItemOf(type) ?? type) || Column.SpreadOf(type) != Spread.None)
            {
                Columns.Add(new Column(field, isTimed: !Name.StartsWith("initialPlan", StringComparison.Ordinal)));
                Key = field.Path == "id" ? Columns[^1] : Key;
            }
            else if (ItemOf(type) is { } item)
            {
                if (Key is null)
                {
                    Columns.Insert(0, Key = NewLabel());
                }

                // The stops of an initial plan's routes keep the plan's name, and a type's traffic its table's, so that they are not taken for the problem's.
                var prefix = Parent is not null && item == typeof(TrafficPeriod) ? $"{Name}." : Name[..(Name.LastIndexOf('.') + 1)];
                Children.Add(new Table(prefix + field.Name, item, problemType, this, field));
            }
            else
            {
                AddRecord(type == typeof(Problem) ? problemType : type, field);
            }
        }
    }

    private void AddRecord(Type type, FieldChain field)
    {
        var tables = Children.Count;
        Flatten(type, field);
        if (type == typeof(Travel))
        {
            Travel = field;
        }
        else if (Parent is null && Children.Count == tables && field.Owner.Path == "problem")
        {
            Children.Add(new Table(field.Name, type, problemType, this, field, isSingle: true));
        }
    }
}
