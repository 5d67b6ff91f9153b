namespace Orchestrator.Optimization.Roads.Osrm;

/// <summary>Completes a matrix, in tiles that the server accepts. A tile that has arrived is never asked for again.</summary>
internal sealed class TableFetch(OsrmClient client, RoadMatrix matrix, string? map)
{
    /// <summary>OSRM's default <c>--max-table-size</c>, whose square bounds sources times destinations.</summary>
    private const int UsualSide = 100;

    private const int TilesAtOnce = 4;

    private readonly Lock gate = new();
    private volatile int side = UsualSide;
    private volatile bool mapChanged;

    /// <param name="earlier">Matrices of one map, to take pairs from.</param>
    /// <returns>Null if the answers are not all from that map.</returns>
    public static async Task<RoadMatrix?> RunAsync(OsrmClient client, MatrixHeader header, IEnumerable<RoadMatrix> earlier, CancellationToken cancellation)
    {
        var matrix = new RoadMatrix(header);
        var (order, all) = (new List<int>(), Enumerable.Range(0, matrix.Count));
        foreach (var other in earlier)
        {
            matrix.TakeFrom(other);
            order.AddRange(all.Where(point => other.Points.ContainsKey(header.Points[point])));
        }

        // Points that were fetched together lack the same columns, so as neighbours they fill their tiles.
        var fetch = new TableFetch(client, matrix, order.Count > 0 ? matrix.Header.Map : null);
        int[] points = [.. order.Union(all)];
        var options = new ParallelOptions { MaxDegreeOfParallelism = TilesAtOnce, CancellationToken = cancellation };
        await Parallel.ForEachAsync(fetch.Tiles(points, points), options, fetch.FillAsync).ConfigureAwait(false);
        return fetch.mapChanged ? null : matrix;
    }

    /// <summary>Between two points on one stretch of road, OSRM's rounding can give a leg just below zero.</summary>
    private static int Whole(double amount) => (int)Math.Round(Math.Max(0, amount), MidpointRounding.AwayFromZero);

    private List<Tile> Tiles(int[] sources, int[] destinations) =>
    [
        .. from rows in sources.Chunk(side)
           from columns in destinations.Where(column => rows.Any(row => IsMissing(row, column))).Chunk(side)
           select new Tile([.. rows.Where(row => columns.Any(column => IsMissing(row, column)))], columns),
    ];

    private bool IsMissing(int row, int column) => matrix[row, column] == RoadLeg.Unknown;

    private GeoPoint[] PointsAt(int[] indices) => Array.ConvertAll(indices, index => matrix.Header.Points[index]);

    private async ValueTask FillAsync(Tile tile, CancellationToken cancellation)
    {
        if (mapChanged)
        {
            return;
        }

        var size = Math.Max(tile.Rows.Length, tile.Columns.Length);
        var table = size <= side ? await client.TableAsync(PointsAt(tile.Rows), PointsAt(tile.Columns), cancellation).ConfigureAwait(false) : null;
        if (table is not null)
        {
            Take(tile, table);
            return;
        }

        // The server's limit is lower than the default, and it does not say what it is.
        side = size <= side ? (size + 1) / 2 : side;
        foreach (var part in Tiles(tile.Rows, tile.Columns))
        {
            await FillAsync(part, cancellation).ConfigureAwait(false);
        }
    }

    private void Take(Tile tile, OsrmAnswer table)
    {
        lock (gate)
        {
            map ??= table.DataVersion ?? "";
            mapChanged |= map != (table.DataVersion ?? "");
            matrix.Header = matrix.Header with { Map = map };
        }

        NoteMoves(tile.Rows, table.Sources);
        NoteMoves(tile.Columns, table.Destinations);
        foreach (var (row, from) in tile.Rows.Index())
        {
            foreach (var (column, to) in tile.Columns.Index().Where(column => IsMissing(from, column.Item)))
            {
                matrix[from, to] = (table.Distances![row]![column], table.Durations![row]![column]) is ({ } metres, { } seconds)
                    ? new RoadLeg(Whole(metres), Whole(seconds))
                    : RoadLeg.None;
            }
        }
    }

    private void NoteMoves(int[] points, OsrmWaypoint?[]? waypoints)
    {
        foreach (var (point, waypoint) in points.Zip(waypoints ?? []))
        {
            matrix.MetresToRoad[point] = Whole(waypoint?.Distance ?? 0);
        }
    }

    private sealed record Tile(int[] Rows, int[] Columns);
}
