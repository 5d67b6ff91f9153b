using System.Runtime.InteropServices;

namespace Orchestrator.Optimization.Roads;

/// <summary>The quickest way between two points, to the metre and the second.</summary>
internal readonly record struct RoadLeg(int Metres, int Seconds)
{
    public static RoadLeg None => new(-1, -1);

    /// <summary>Not yet fetched.</summary>
    public static RoadLeg Unknown => new(-2, -2);

    public bool Exists => Metres >= 0;
}

/// <summary>What a stored matrix holds, which can be read without its legs.</summary>
/// <param name="Server">A hash of the address, which tenants are not to see.</param>
/// <param name="Map">The server's <c>data_version</c>, or empty if it states none.</param>
/// <param name="Since">When the oldest of the legs was fetched.</param>
internal sealed record MatrixHeader(string Profile, string Server, string Map, DateTimeOffset Since, GeoPoint[] Points)
{
    public static MatrixHeader Read(BinaryReader reader)
    {
        var (profile, server, map) = (reader.ReadString(), reader.ReadString(), reader.ReadString());
        var (since, count) = (DateTimeOffset.UnixEpoch.AddSeconds(reader.ReadUInt32()), reader.ReadUInt16());
        var points = new GeoPoint[count <= RoadMatrix.MostPoints ? count : throw new InvalidDataException("The road matrix is damaged.")];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(points.AsSpan()));
        return new MatrixHeader(profile, server, map, since, points);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Profile);
        writer.Write(Server);
        writer.Write(Map);
        writer.Write((uint)Since.ToUnixTimeSeconds());
        writer.Write((ushort)Points.Length);
        writer.Write(MemoryMarshal.AsBytes(Points.AsSpan()));
    }
}

/// <summary>The legs between all pairs of some points, for one profile.</summary>
internal sealed class RoadMatrix
{
    /// <summary>Their legs take 128 MB, which every worker of a job loads.</summary>
    public const int MostPoints = 4_000;

    private readonly RoadLeg[] legs;

    /// <summary>Only the legs from each point to itself are known.</summary>
    public RoadMatrix(MatrixHeader header)
    {
        (Header, Count) = (header, header.Points.Length);
        Points = header.Points.Index().ToDictionary(point => point.Item, point => point.Index);
        MetresToRoad = new int[Count];
        legs = new RoadLeg[Count * Count];
        Array.Fill(legs, RoadLeg.Unknown);
        for (var point = 0; point < Count; point++)
        {
            this[point, point] = default;
        }
    }

    public MatrixHeader Header { get; set; }

    public int Count { get; }

    /// <summary>The row of each.</summary>
    public IReadOnlyDictionary<GeoPoint, int> Points { get; }

    /// <summary>How far each point was moved to reach a road.</summary>
    public int[] MetresToRoad { get; }

    public Span<byte> LegBytes => MemoryMarshal.AsBytes(legs.AsSpan());

    public Span<byte> MetresToRoadBytes => MemoryMarshal.AsBytes(MetresToRoad.AsSpan());

    public RoadLeg this[int from, int to]
    {
        get => legs[(from * Count) + to];
        set => legs[(from * Count) + to] = value;
    }

    /// <summary>Fills in the unknown legs that another matrix has, and becomes as old as it is if there were any.</summary>
    public void TakeFrom(RoadMatrix other)
    {
        var shared = Points.Where(point => other.Points.ContainsKey(point.Key)).Select(point => (Here: point.Value, There: other.Points[point.Key])).ToArray();
        var taken = 0;
        foreach (var from in shared)
        {
            MetresToRoad[from.Here] = other.MetresToRoad[from.There];
            foreach (var to in shared)
            {
                if (this[from.Here, to.Here] == RoadLeg.Unknown)
                {
                    this[from.Here, to.Here] = other[from.There, to.There];
                    taken++;
                }
            }
        }

        if (taken > 0)
        {
            Header = Header with { Map = other.Header.Map, Since = other.Header.Since < Header.Since ? other.Header.Since : Header.Since };
        }
    }
}
