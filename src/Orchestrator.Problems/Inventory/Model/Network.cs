using Orchestrator.Optimization.Graphs;

namespace Orchestrator.Problems.Inventory.Model;

/// <summary>The legs between a depot, which is place 0, and the sites that it serves.</summary>
internal sealed class Network
{
    public const int Depot = 0;

    private const int MostNeighbours = 64;

    private readonly int[]?[] neighbours;

    /// <param name="legs">At <c>from * size + to</c>; infinite without a road.</param>
    public Network(int size, double[] legs, Shift? shift = null)
    {
        (Size, Legs, Shift) = (size, legs, shift);
        neighbours = new int[size][];
        for (var from = 0; from < size; from++)
        {
            legs[(from * size) + from] = 0;
            for (var to = 0; to < size; to++)
            {
                var leg = Leg(from, to);
                HasMissingRoads |= double.IsInfinity(leg);
                LongestLeg = leg > LongestLeg && double.IsFinite(leg) ? leg : LongestLeg;
            }
        }

        Symmetric = IsSymmetric();
    }

    /// <summary>Places, the depot included.</summary>
    public int Size { get; }

    public double[] Legs { get; }

    /// <summary>Null where routes may take any time.</summary>
    public Shift? Shift { get; }

    /// <summary>In cost and in time.</summary>
    public bool Symmetric { get; }

    public bool HasMissingRoads { get; }

    public double LongestLeg { get; }

    /// <summary>The places of a route, from the depot and back to it.</summary>
    public static int[] RoundTrip(params int[] stops) => [Depot, .. stops, Depot];

    public double Leg(int from, int to) => Legs[(from * Size) + to];

    public double Length(int[] path) => path.Zip(path.Skip(1), Leg).Sum();

    public bool IsTooLong(ReadOnlySpan<int> stops) => Shift?.Duration(stops) > Shift?.Limit;

    /// <summary>Infinite if the route lacks a road or takes too long.</summary>
    public double RouteCost(int[] stops) => IsTooLong(stops) ? double.PositiveInfinity : Length(RoundTrip(stops));

    /// <summary>How a link is named: on symmetric roads, from the lower place to the higher.</summary>
    public (int From, int To) Link(int from, int to) => Symmetric && from > to ? (to, from) : (from, to);

    public IEnumerable<(int From, int To)> Links(int[] path) => path.Zip(path.Skip(1), Link);

    /// <summary>The nearest other sites, nearest first.</summary>
    public int[] Neighbours(int site) => neighbours[site] ??= FindNeighbours(site);

    /// <summary>Compares square blocks, since a whole column does not stay in the cache.</summary>
    private bool IsSymmetric()
    {
        const int Block = 32;
        for (var first = 0; first < Size; first += Block)
        {
            for (var from = first; from < Size; from++)
            {
                for (var to = first; to < Math.Min(from, first + Block); to++)
                {
                    if (Leg(from, to) != Leg(to, from) || Shift?.Leg(from, to) != Shift?.Leg(to, from))
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    // A site with no road either way is a neighbour of last resort, so that all lists are equally long.
    private int[] FindNeighbours(int site) => DenseGraph.NearestNeighbours(site, Size, MostNeighbours, other =>
        other == Depot
            ? double.PositiveInfinity
            : double.MinNative(double.MaxValue, Symmetric ? Leg(site, other) : Math.Min(Leg(site, other), Leg(other, site))));
}
