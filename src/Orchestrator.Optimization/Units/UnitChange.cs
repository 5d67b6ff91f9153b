using System.Collections;
using System.Numerics;
using System.Reflection;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Optimization.Units;

/// <summary>Copies problems and plans into other units, and plans back. Decimals stay exact, since every factor is a power of ten.</summary>
/// <param name="Origin">The user's time that the solvers call 0.</param>
/// <param name="Time">The exponent of the factor from the user's times to the solvers'. So for the other three.</param>
internal sealed record UnitChange(decimal Origin, int Time, int Load, int Length, int Cost, IReadOnlyList<WeightCut> Cuts)
{
    private static readonly MethodInfo Copy = typeof(object).GetMethod(nameof(MemberwiseClone), BindingFlags.Instance | BindingFlags.NonPublic)!;

    public CostMap Costs { get; } = new(Cuts, Math.Pow(10, Cost));

    /// <summary>The exponent of each named load.</summary>
    public IReadOnlyDictionary<string, int> NamedLoads { get; init; } = new Dictionary<string, int>();

    public bool ChangesLimits => (Origin, Time, Load, Length) != (0, 0, 0, 0) || NamedLoads.Values.Any(exponent => exponent != 0);

    public bool ChangesNothing => !ChangesLimits && Cost == 0 && Cuts.Count == 0;

    /// <param name="survey">Of the user's problem.</param>
    public object ToSolver(object record, Survey survey)
    {
        // Vehicle types that shared their travel still do, and so share one table of legs.
        var travels = survey.Travels.Distinct().ToDictionary(travel => travel, travel => Restate(travel, survey));
        return Map(record, (measure, value) => value switch
        {
            Travel travel => travels[travel],
            decimal weight when measure == Measure.Weight => Scale(Cuts.Aggregate(weight, (cutSoFar, cut) => cut.Apply(cutSoFar)), Cost),
            decimal number => ToSolver(measure, number),
            IReadOnlyDictionary<string, decimal> named => named.ToDictionary(
                entry => entry.Key, entry => Scale(entry.Value, measure == Measure.NamedLoad ? NamedLoads.GetValueOrDefault(entry.Key) : ExponentOf(measure))),
            double total when measure == Measure.Total => Costs.BoundToSolver(total),
            double number => ToSolver(measure, number),
            _ => measure == Measure.Speed && Length != Time ? Scale(1.0, Length - Time) : null,
        });
    }

    public object ToUser(object plan) => Map(plan, (measure, value) => value switch
    {
        decimal number => ToUser(measure, number),
        double number => measure == Measure.Total ? Costs.ToUser(number) : ToUser(measure, number),
        _ => value,
    });

    private static object Map(object record, Func<Measure?, object?, object?> convert)
    {
        var copy = Copy.Invoke(record, null)!;
        foreach (var field in Field.Of(record.GetType()).Where(field => !field.IsNumber || field.Measure != Measure.Unchanged))
        {
            object? Each(object? value, Type type) => value switch
            {
                IReadOnlyDictionary<string, decimal> => convert(field.Measure, value),
                IEnumerable list when type.GenericTypeArguments is [var item] =>
                    new ArrayList(list.Cast<object>().Select(inner => Each(inner, item)).ToList()).ToArray(item),
                _ => field.IsNumber || value is null or Travel ? convert(field.IsNumber ? field.Measure : null, value) : Map(value, convert),
            };
            field.Property.SetValue(copy, Each(field.Property.GetValue(record), field.Property.PropertyType));
        }

        return copy;
    }

    private static T Scale<T>(T value, int exponent)
        where T : INumber<T> =>
        T.CreateChecked(Math.Pow(10, Math.Abs(exponent))) is var power && exponent < 0 ? value / power : value * power;

    private T ToSolver<T>(Measure? measure, T value)
        where T : INumber<T> => Scale(measure == Measure.Instant ? T.Max(T.Zero, value - T.CreateChecked(Origin)) : value, ExponentOf(measure));

    private T ToUser<T>(Measure? measure, T value)
        where T : INumber<T> => Scale(value, -ExponentOf(measure)) + (measure == Measure.Instant ? T.CreateChecked(Origin) : T.Zero);

    private int ExponentOf(Measure? measure) => measure switch
    {
        Measure.Instant or Measure.Stay or Measure.Span => Time,
        Measure.PerTime => -Time,
        Measure.Load => Load,
        Measure.PerLoad => -Load,
        Measure.Length => Length,
        Measure.Speed => Length - Time,
        Measure.Price => Cost,
        Measure.CostPerLength => Cost - Length,
        Measure.CostPerLoad => Cost - Load,
        Measure.CostPerTime => Cost - Time,
        _ => 0,
    };

    /// <summary>Legs are scaled after they are rounded, and when they are read, so no matrix is copied.</summary>
    private Travel Restate(Travel travel, Survey survey)
    {
        var roads = survey.RoadsOf(travel);
        var rows = survey.Places.Select((entry, index) => (Id: RoadNetwork.RowOf(entry.Place), Place: index)).DistinctBy(row => row.Id).ToList();
        LazyLegs[] Matrix(Func<int, int, double> leg, int exponent) =>
            [.. rows.Select(from => new LazyLegs(rows.Count, to => Scale(leg(from.Place, rows[to].Place), exponent)))];
        return (Length, Time) == (0, 0) ? travel
            : Length == 0 && travel.Metric is not null ? travel with { Speed = Scale(travel.Speed ?? 1, -Time) }
            : new Travel
            {
                Ids = rows.ConvertAll(row => row.Id),
                Distance = Matrix(roads.Distance, Length),
                Duration = Matrix(roads.Duration, Time),
            };
    }
}
