using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Optimization.Units;

/// <summary>The places, travel and decimal numbers of a problem of any kind, gathered in one pass that reads no matrix.</summary>
internal sealed class Survey
{
    // Legs are sampled from this many places. Up to the second number of places, all legs of a metric are worked out.
    private const int SampledPlaces = 16;
    private const int MostScanned = 300;

    private readonly List<(Field Field, decimal Value)> numbers = [];
    private readonly List<Travel> travels = [];
    private readonly Dictionary<Travel, RoadNetwork> roads;

    public Survey(Problem problem)
    {
        Visit(problem, "problem");
        Place[] places = [.. Places.Select(entry => entry.Place)];
        roads = travels.Distinct().ToDictionary(travel => travel, travel => new RoadNetwork(travel, places));
    }

    public List<(string Path, Place Place)> Places { get; } = [];

    /// <summary>The first is the problem's own.</summary>
    public IReadOnlyList<Travel> Travels => travels;

    /// <summary>When each window and shift closes, and lateness begins. The instants are the other times, at which something opens.</summary>
    public List<decimal> Closings { get; } = [];

    /// <summary>Zeros are left out.</summary>
    public List<(string Name, double Value)> NamedLoads { get; } = [];

    /// <summary>Whether each place has the legs of the first that shares its row. Under a metric, a location need not say where a place is.</summary>
    public bool HasLegsByRow => travels.TrueForAll(travel => travel.Metric is null) || Places.Select(entry => entry.Place)
        .GroupBy(RoadNetwork.RowOf, place => (place.X, place.Y, place.Lat, place.Lon))
        .All(row => row.Distinct().Count() == 1);

    public bool KnowsEveryField => numbers.TrueForAll(number => number.Field.Measure is not null);

    /// <summary>The usual way from a place to its nearest neighbour, which legs that stand for no road do not sway.</summary>
    public double UsualLeg(bool inTime = false) => roads.Count == 0
        ? Median(Values(Measure.Length))
        : Median(roads.Values.SelectMany(
            Sampled, (legs, from) => LegsFrom(legs, from, inTime ? legs.Duration : legs.Distance).DefaultIfEmpty().Min()));

    /// <summary>Of the positive values, or 0.</summary>
    public static double Median(IEnumerable<double> values) => values.Where(value => value > 0).Order().ToList() is [_, ..] all ? all[all.Count / 2] : 0;

    public RoadNetwork RoadsOf(Travel travel) => roads[travel];

    /// <summary>Zeros are left out.</summary>
    public IEnumerable<(string Name, decimal Value)> All(Measure measure) =>
        numbers.Where(number => number.Field.Measure == measure).Select(number => (number.Field.Property.Name, number.Value));

    public IEnumerable<double> Values(Measure measure) => All(measure).Select(number => (double)number.Value);

    public double Largest(Measure measure) => Values(measure).DefaultIfEmpty().Max();

    /// <summary>No leg is longer or, if asked for durations, slower. On streets, a leg is a shortest path.</summary>
    public double LongestLeg(bool inTime) =>
        roads.Select(entry => Longest(entry.Key, entry.Value, inTime)).DefaultIfEmpty(Values(Measure.Length).Sum()).Max();

    private static IEnumerable<int> Sampled(RoadNetwork legs) => Enumerable.Range(0, legs.Count).Where(from => from % (1 + (legs.Count / SampledPlaces)) == 0);

    private static IEnumerable<double> LegsFrom(RoadNetwork legs, int from, Func<int, int, double> leg) =>
        Enumerable.Range(0, legs.Count).Where(to => to != from).Select(to => leg(from, to)).Where(length => length > 0 && double.IsFinite(length));

    // Under a metric no leg is longer than two from the first place, but for the rounding of the three.
    private static double Longest(Travel travel, RoadNetwork legs, bool inTime)
    {
        double From(int from) => LegsFrom(legs, from, inTime ? legs.Duration : legs.Distance).DefaultIfEmpty().Max();
        return travel.Metric is null || legs.Count <= MostScanned
            ? Enumerable.Range(0, legs.Count).Select(From).DefaultIfEmpty().Max()
            : (2 * From(0)) + (travel.Rounding is null or LegRounding.None ? 0 : 3 / (inTime ? travel.Speed ?? 1 : 1));
    }

    private void Visit(object record, string path)
    {
        if (record is Place place)
        {
            Places.Add((path, place));
        }

        foreach (var field in Field.Of(record.GetType()).Where(field => field.Element != typeof(double)))
        {
            string Path() => $"{path}.{JsonNamingPolicy.CamelCase.ConvertName(field.Property.Name)}";
            switch (field.Property.GetValue(record))
            {
                case decimal due when field.Property.Name == nameof(Customer.DueTime):
                    Closings.Add(due);
                    break;
                case decimal number:
                    Note(field, [number]);
                    break;
                case IReadOnlyList<decimal> window when field.Measure == Measure.Instant:
                    NoteWindows(field, [window]);
                    break;
                case IReadOnlyList<IReadOnlyList<decimal>> windows:
                    NoteWindows(field, windows);
                    break;
                case IReadOnlyDictionary<string, decimal> loads when field.Measure == Measure.NamedLoad:
                    NamedLoads.AddRange(loads.Where(load => load.Value > 0).Select(load => (load.Key, (double)load.Value)));
                    break;
                case IReadOnlyDictionary<string, decimal> named:
                    Note(field, named.Values);
                    break;
                case IReadOnlyList<decimal> list:
                    Note(field, list);
                    break;
                case Travel travel:
                    travels.Add(travel);
                    break;
                case IEnumerable<object> records:
                    foreach (var (index, item) in records.Index())
                    {
                        Visit(item, $"{Path()}[{index}]");
                    }

                    break;
                case { } inner:
                    Visit(inner, Path());
                    break;
            }
        }
    }

    private void NoteWindows(Field field, IReadOnlyList<IReadOnlyList<decimal>> windows)
    {
        Note(field, windows.Select(window => window[0]));
        Closings.AddRange(windows.Select(window => window[1]));
    }

    private void Note(Field field, IEnumerable<decimal> values) => numbers.AddRange(values.Where(value => value > 0).Select(value => (field, value)));
}
