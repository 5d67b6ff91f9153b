using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Formats.Reports.Drawing;

/// <summary>Finds a position on the page for each place, with north up.</summary>
internal static class Layout
{
    private const int Pivots = 40;
    private const int Rounds = 60;

    // Where the square of the Web Mercator projection ends.
    private const double HighestLatitude = 85.0511;

    public static bool AreOnEarth(IEnumerable<Place> places) => places.All(place => place is { Lat: not null, Lon: not null });

    /// <returns>Null unless every place has coordinates of one sort.</returns>
    public static Point[]? ByCoordinates(IReadOnlyList<Place> places)
    {
        if (AreOnEarth(places))
        {
            // Longitudes count on from the first place, so a plan may cross the date line.
            var first = places[0].Lon!.Value;
            return [.. places.Select(place => Mercator(place.Lat!.Value, first + Math.IEEERemainder(place.Lon!.Value - first, 360)))];
        }

        return places.All(place => place is { X: not null, Y: not null }) ? [.. places.Select(place => new Point(place.X!.Value, place.Y!.Value))] : null;
    }

    public static Point[] ByTravel(IReadOnlyList<Place> places, Travel travel)
    {
        var roads = new RoadNetwork(travel, places);
        var all = Enumerable.Range(0, places.Count).ToArray();
        return ByRoads([.. all.Select(from => Array.ConvertAll(all, to => new Road(to, (float)Math.Min(roads.Distance(from, to), roads.Distance(to, from)))))]);
    }

    /// <summary>Places points so that straight lines match the shortest ways, to some far-flung pivots and to each point's nearest neighbours.</summary>
    /// <param name="roads">From each place. Each must also be listed from its other end.</param>
    public static Point[] ByRoads(IReadOnlyList<Road[]> roads)
    {
        var pivots = ChoosePivots(roads);
        var points = Project(pivots);
        var ties = roads.Select((near, place) => pivots
            .Select(pivot => new Road(pivot.Place, pivot.Ways[place]))
            .Concat(near.Where(road => road.Length <= pivots[0].Ways[place] + pivots[0].Ways[road.To]).OrderBy(road => road.Length).Take(8))
            .Where(road => road.To != place && road.Length > 0)
            .ToArray()).ToArray();
        for (var round = 0; round < Rounds; round++)
        {
            for (var place = 0; place < points.Length; place++)
            {
                points[place] = Settle(place, ties[place], points);
            }
        }

        return Enumerable.Range(0, 36).Select(step => Turned(points, step * Math.PI / 36)).MinBy(Extent)!;
    }

    /// <summary>Brings the first place closer if it lies so far out that the others would be one blot, as a port does from its wind farm.</summary>
    /// <returns>Whether it was moved.</returns>
    public static bool PullIn(Point[] points)
    {
        if (points.Length < 5)
        {
            return false;
        }

        var middle = new Point(points.Skip(1).Average(point => point.X), points.Skip(1).Average(point => point.Y));
        double Away(Point point) => double.Hypot(point.X - middle.X, point.Y - middle.Y);

        var share = 1.6 * points.Skip(1).Max(Away) / Away(points[0]);
        var far = share is > 0 and < 0.5;
        points[0] = far ? new Point(middle.X + (share * (points[0].X - middle.X)), middle.Y + (share * (points[0].Y - middle.Y))) : points[0];
        return far;
    }

    /// <summary>Web Mercator, as street maps are drawn. The world runs east from 0 to 1, and south from 0 to -1.</summary>
    private static Point Mercator(double lat, double lon) => new(
        0.5 + (lon / 360),
        (Math.Asinh(Math.Tan(double.DegreesToRadians(Math.Clamp(lat, -HighestLatitude, HighestLatitude)))) / Math.Tau) - 0.5);

    private static Point[] Turned(Point[] points, double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return Array.ConvertAll(points, point => new Point((cos * point.X) - (sin * point.Y), (sin * point.X) + (cos * point.Y)));
    }

    /// <summary>The width of a frame of four by three that holds the points.</summary>
    private static double Extent(Point[] points) =>
        Math.Max(points.Max(point => point.X) - points.Min(point => point.X), (points.Max(point => point.Y) - points.Min(point => point.Y)) * 4 / 3);

    /// <summary>Each is the place farthest from those before it.</summary>
    private static List<Pivot> ChoosePivots(IReadOnlyList<Road[]> roads)
    {
        var pivots = new List<Pivot>();
        var nearest = WaysFrom(0, roads);
        while (pivots.Count < Math.Min(Pivots, roads.Count))
        {
            var place = Array.IndexOf(nearest, nearest.Max());
            var ways = WaysFrom(place, roads);
            nearest = pivots.Count == 0 ? ways : [.. nearest.Zip(ways, Math.Min)];
            pivots.Add(new Pivot(place, ways));
        }

        return pivots;
    }

    private static float[] WaysFrom(int start, IReadOnlyList<Road[]> roads)
    {
        var ways = new float[roads.Count];
        Array.Fill(ways, float.PositiveInfinity);
        ways[start] = 0;
        var queue = new PriorityQueue<int, float>([(start, 0)]);
        while (queue.TryDequeue(out var place, out var way))
        {
            foreach (var road in way == ways[place] ? roads[place] : [])
            {
                if (way + road.Length < ways[road.To])
                {
                    queue.Enqueue(road.To, ways[road.To] = way + road.Length);
                }
            }
        }

        // What no road reaches lies just beyond the rest.
        var beyond = 1.2f * ways.Where(float.IsFinite).Max();
        return Array.ConvertAll(ways, way => float.IsFinite(way) ? way : beyond > 0 ? beyond : 1);
    }

    /// <summary>A first guess by the law of cosines: along the longest way, then along the longest that is left across it.</summary>
    private static Point[] Project(List<Pivot> pivots)
    {
        var count = pivots[0].Ways.Length;
        double[] Along(double[] taken)
        {
            double Left(Pivot pivot, int place) => Math.Pow(pivot.Ways[place], 2) - Math.Pow(taken[pivot.Place] - taken[place], 2);

            var (first, last) = pivots.SelectMany(_ => pivots, (one, other) => (one, other)).MaxBy(pair => Left(pair.one, pair.other.Place));
            var square = Left(first, last.Place);
            return [.. Enumerable.Range(0, count)
                .Select(place => square > 0 ? (Left(first, place) + square - Left(last, place)) / (2 * Math.Sqrt(square)) : 0)];
        }

        var xs = Along(new double[count]);
        return [.. xs.Zip(Along(xs), (x, y) => new Point(x, y))];
    }

    /// <summary>One step of stress majorisation: the mean of where each tie wants the place, with short ties counting most.</summary>
    private static Point Settle(int place, Road[] ties, Point[] points)
    {
        var (x, y, weights) = (0.0, 0.0, 0.0);
        foreach (var tie in ties)
        {
            var other = points[tie.To];
            var (east, north) = (points[place].X - other.X, points[place].Y - other.Y);
            (north, east) = east == 0 && north == 0 ? Math.SinCos(place) : (north, east);
            var (stretch, weight) = (tie.Length / Math.Sqrt((east * east) + (north * north)), 1.0 / tie.Length / tie.Length);
            (x, y, weights) = (x + (weight * (other.X + (stretch * east))), y + (weight * (other.Y + (stretch * north))), weights + weight);
        }

        return weights > 0 ? new Point(x / weights, y / weights) : points[place];
    }

    private sealed record Pivot(int Place, float[] Ways);
}

internal readonly record struct Road(int To, float Length);
