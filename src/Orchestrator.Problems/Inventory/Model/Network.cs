namespace Orchestrator.Problems.Inventory.Model;

/// <summary>The legs between a depot, which is place 0, and the sites that it serves.</summary>
internal sealed class Network
{
    public const int Depot = 0;

    private const int MostNeighbours = 64;

    private readonly int[]?[] neighbours;

    /// <param name="legs">At <c>from * size + to</c>; infinite without a road.</param>
    public Network(int size, double[] legs)
    {
        (Size, Legs, Symmetric) = (size, legs, true);
        neighbours = new int[size][];
        for (var from = 0; from < size; from++)
        {
            legs[(from * size) + from] = 0;
            for (var to = 0; to < size; to++)
            {
                var leg = Leg(from, to);
                Symmetric = Symmetric && (to > from || leg == Leg(to, from));
                HasMissingRoads |= double.IsInfinity(leg);
                LongestLeg = leg > LongestLeg && double.IsFinite(leg) ? leg : LongestLeg;
            }
        }
    }

    /// <summary>Places, the depot included.</summary>
    public int Size { get; }

    public double[] Legs { get; }

    public bool Symmetric { get; }

    public bool HasMissingRoads { get; }

    public double LongestLeg { get; }

    /// <summary>The places of a route, from the depot and back to it.</summary>
    public static int[] RoundTrip(params int[] stops) => [Depot, .. stops, Depot];

    public double Leg(int from, int to) => Legs[(from * Size) + to];

    public double Length(int[] path) => path.Zip(path.Skip(1), Leg).Sum();

    /// <summary>How a link is named: on symmetric roads, from the lower place to the higher.</summary>
    public (int From, int To) Link(int from, int to) => Symmetric && from > to ? (to, from) : (from, to);

    public IEnumerable<(int From, int To)> Links(int[] path) => path.Zip(path.Skip(1), Link);

    /// <summary>The nearest other sites, nearest first.</summary>
    public int[] Neighbours(int site) => neighbours[site] ??=
        [.. Enumerable.Range(1, Size - 1).Where(other => other != site).OrderBy(other => Symmetric ? Leg(site, other) : Math.Min(Leg(site, other), Leg(other, site))).Take(MostNeighbours)];
}
