using System.Numerics;
using System.Runtime.CompilerServices;
using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Roads;

/// <summary>The legs between places, by their position in a list. A missing road is infinitely long.</summary>
/// <remarks>Takes travel that has passed <see cref="TravelValidator"/> for these places. Legs are worked out when asked for.</remarks>
internal sealed class RoadNetwork(Travel travel, IReadOnlyList<Place> places)
{
    public const double EarthRadiusKilometres = 6371.0088;

    private readonly int[]? matrixIndex = travel.Ids?.Positions() is { } indexOf ? [.. places.Select(place => indexOf[RowOf(place)])] : null;
    private readonly LegRounder rounder = new(travel);

    public int Count => places.Count;

    private bool IsOnGlobe => travel.Metric != TravelMetric.Road
        ? travel.Metric == TravelMetric.Haversine
        : throw new InvalidOperationException("Travel on roads is read before its legs were applied.");

    public static double Kilometres(double lat, double lon, double otherLat, double otherLon) =>
        GreatCircle(OnGlobe(lat, lon), OnGlobe(otherLat, otherLon), EarthRadiusKilometres);

    /// <summary>The id of a place's row in the matrices.</summary>
    public static string RowOf(Place place) => place.Location ?? place.Id;

    public string IdOf(int place) => places[place].Id;

    /// <summary>Where a leg stands in each matrix that is given.</summary>
    public IEnumerable<(string Name, IReadOnlyList<IReadOnlyList<double?>> Matrix, int Row, int Column)> EntriesOf(int from, int to) =>
        new[] { (Name: "distance", Matrix: travel.Distance), (Name: "duration", Matrix: travel.Duration) }
            .Where(table => table.Matrix is not null)
            .Select(table => (table.Name, table.Matrix!, matrixIndex![from], matrixIndex[to]));

    public double Distance(int from, int to)
    {
        if (matrixIndex is null)
        {
            return rounder.Round(IsOnGlobe
                ? GreatCircle(OnGlobe(places[from]), OnGlobe(places[to]))
                : StraightLine(places[from], places[to]));
        }

        var (row, column) = (matrixIndex[from], matrixIndex[to]);
        return IsWithinLocation(from, to) ? 0
            : travel.Distance![row][column] is { } distance && (travel.Duration is null || travel.Duration[row][column] is not null) ? distance
            : double.PositiveInfinity;
    }

    public double Duration(int from, int to)
    {
        var distance = Distance(from, to);
        return travel.Duration is null || double.IsInfinity(distance) || IsWithinLocation(from, to)
            ? distance / (travel.Speed ?? 1)
            : travel.Duration[matrixIndex![from]][matrixIndex[to]]!.Value;
    }

    /// <summary>Every distance, at <c>from * Count + to</c>.</summary>
    public double[] Distances()
    {
        var table = LargeTable.Allocate(Count * Count);
        if (matrixIndex is not null)
        {
            for (var from = 0; from < Count; from++)
            {
                for (var to = 0; to < Count; to++)
                {
                    table[(from * Count) + to] = Distance(from, to);
                }
            }
        }
        else if (IsOnGlobe)
        {
            TabulateGreatCircles(table);
        }
        else
        {
            TabulateStraightLines(table);
        }

        return table;
    }

    private static double StraightLine(Place from, Place to)
    {
        var (east, north) = (from.X!.Value - to.X!.Value, from.Y!.Value - to.Y!.Value);
        return Math.Sqrt((east * east) + (north * north));
    }

    private static Point OnGlobe(Place place) => OnGlobe(place.Lat!.Value, place.Lon!.Value);

    private static Point OnGlobe(double lat, double lon)
    {
        var (north, across) = Math.SinCos(double.DegreesToRadians(lat));
        var (east, ahead) = Math.SinCos(double.DegreesToRadians(lon));
        return new Point(across * ahead, across * east, north);
    }

    // Half the chord is the root of the haversine, and needs no sine for each pair.
    private static double GreatCircle(in Point from, in Point to, double radius)
    {
        var (x, y, z) = (from.X - to.X, from.Y - to.Y, from.Z - to.Z);
        return 2 * radius * Math.Asin(Math.Min(1, Math.Sqrt((x * x) + (y * y) + (z * z)) / 2));
    }

    private bool IsWithinLocation(int from, int to) => from != to && matrixIndex![from] == matrixIndex[to];

    private double GreatCircle(in Point from, in Point to) => GreatCircle(from, to, travel.Radius ?? EarthRadiusKilometres);

    /// <summary>The same operations as for a single leg, and so the same bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TabulateStraightLines(double[] table)
    {
        double[] xs = [.. places.Select(place => place.X!.Value)], ys = [.. places.Select(place => place.Y!.Value)];
        for (var from = 0; from < xs.Length; from++)
        {
            var (x, y, to) = (new Vector<double>(xs[from]), new Vector<double>(ys[from]), 0);
            for (; to + Vector<double>.Count <= xs.Length; to += Vector<double>.Count)
            {
                var (east, north) = (x - new Vector<double>(xs, to), y - new Vector<double>(ys, to));
                var legs = Vector.SquareRoot((east * east) + (north * north));
                rounder.Round(legs).CopyTo(table, (from * xs.Length) + to);
            }

            for (; to < xs.Length; to++)
            {
                table[(from * xs.Length) + to] = Distance(from, to);
            }
        }
    }

    /// <summary>Each pair once, in tiles, so that the mirrored writes stay in the cache.</summary>
    private void TabulateGreatCircles(double[] table)
    {
        const int Tile = 32;
        var points = places.Select(OnGlobe).ToArray();
        for (var first = 0; first < points.Length; first += Tile)
        {
            for (var to = first; to < points.Length; to++)
            {
                for (var from = first; from < first + Tile && from <= to; from++)
                {
                    table[(from * points.Length) + to] = table[(to * points.Length) + from] = rounder.Round(GreatCircle(points[from], points[to]));
                }
            }
        }
    }

    private readonly record struct Point(double X, double Y, double Z);
}
