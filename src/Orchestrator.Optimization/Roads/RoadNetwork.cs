using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Roads;

/// <summary>The legs between places, by their position in a list. A missing road is infinitely long.</summary>
internal sealed class RoadNetwork
{
    private const double EarthRadiusKilometres = 6371.0088;

    private readonly Travel travel;
    private readonly IReadOnlyList<Place> places;
    private readonly int[]? matrixIndex;
    private readonly double scale;

    /// <summary>Takes travel that has passed <see cref="TravelValidator"/> for these places. Legs are worked out when asked for.</summary>
    public RoadNetwork(Travel travel, IReadOnlyList<Place> places)
    {
        this.travel = travel;
        this.places = places;
        scale = Math.Pow(10, travel.Decimals ?? 0);
        if (travel.Ids is not null)
        {
            var indexOf = travel.Ids.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
            matrixIndex = [.. places.Select(place => indexOf[place.Id])];
        }
    }

    public int Count => places.Count;

    public double Distance(int from, int to)
    {
        if (matrixIndex is null)
        {
            return Round(travel.Metric == TravelMetric.Haversine ? GreatCircle(places[from], places[to]) : StraightLine(places[from], places[to]));
        }

        var (row, column) = (matrixIndex[from], matrixIndex[to]);
        return travel.Distance![row][column] is { } distance && (travel.Duration is null || travel.Duration[row][column] is not null)
            ? distance
            : double.PositiveInfinity;
    }

    public double Duration(int from, int to)
    {
        var distance = Distance(from, to);
        return travel.Duration is null || double.IsInfinity(distance)
            ? distance / (travel.Speed ?? 1)
            : travel.Duration[matrixIndex![from]][matrixIndex[to]]!.Value;
    }

    /// <summary>Every distance, at <c>from * Count + to</c>.</summary>
    public double[] Distances() => Tabulate(Distance);

    private static double StraightLine(Place from, Place to)
    {
        var (east, north) = (from.X!.Value - to.X!.Value, from.Y!.Value - to.Y!.Value);
        return Math.Sqrt((east * east) + (north * north));
    }

    private static double GreatCircle(Place from, Place to)
    {
        var (fromLat, toLat) = (double.DegreesToRadians(from.Lat!.Value), double.DegreesToRadians(to.Lat!.Value));
        var north = Math.Sin((toLat - fromLat) / 2);
        var east = Math.Sin(double.DegreesToRadians(to.Lon!.Value - from.Lon!.Value) / 2);
        var haversine = (north * north) + (Math.Cos(fromLat) * Math.Cos(toLat) * east * east);
        return 2 * EarthRadiusKilometres * Math.Asin(Math.Sqrt(Math.Min(1, haversine)));
    }

    // The nudge keeps a leg of exactly 0.3, computed as 0.29999..., from being cut to 0.2.
    private double Round(double distance) => travel.Rounding switch
    {
        LegRounding.Nearest => Math.Floor((distance * scale) + 0.5) / scale,
        LegRounding.Floor => Math.Floor((distance * scale) + 1e-9) / scale,
        _ => distance,
    };

    private double[] Tabulate(Func<int, int, double> leg)
    {
        var table = new double[Count * Count];
        for (var from = 0; from < Count; from++)
        {
            for (var to = 0; to < Count; to++)
            {
                table[(from * Count) + to] = leg(from, to);
            }
        }

        return table;
    }
}
