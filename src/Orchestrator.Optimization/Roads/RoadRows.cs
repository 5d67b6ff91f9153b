using System.Collections;

namespace Orchestrator.Optimization.Roads;

/// <summary>A road matrix as the distances or the durations of a travel. It also tells that the travel came from a server.</summary>
/// <param name="points">For each row, its point in the matrix.</param>
internal sealed class RoadRows(RoadMatrix matrix, int[] points, Func<RoadLeg, double> measure) : IReadOnlyList<IReadOnlyList<double?>>
{
    private readonly LazyLegs[] rows = Array.ConvertAll(
        points, from => new LazyLegs(points.Length, to => matrix[from, points[to]] is { Exists: true } leg ? measure(leg) : double.PositiveInfinity));

    public RoadMatrix Matrix => matrix;

    public int Count => rows.Length;

    public IReadOnlyList<double?> this[int index] => rows[index];

    public IEnumerator<IReadOnlyList<double?>> GetEnumerator() => rows.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
