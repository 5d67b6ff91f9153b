using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Orchestrator.Contracts;
using Orchestrator.RequestReading;

namespace Orchestrator.Optimization.Roads;

/// <summary>The roads that one job is planned on: a matrix for each of its profiles, or none for an estimate.</summary>
internal sealed class RoadLegs(IReadOnlyList<RoadMatrix> matrices)
{
    public const string EstimateName = "estimate";
    public const string ServerPrefix = "osrm:";

    /// <summary>"RDS" and the version of the layout. All numbers are little-endian.</summary>
    private const int Signature = 0x01_53_44_52;

    private const int DigestBytes = 12;
    private const int FarFromRoadMetres = 250;
    private const int MostListed = 20;

    public static RoadLegs Estimate { get; } = new([]);

    public IReadOnlyList<RoadMatrix> Matrices => matrices;

    /// <summary>What a result's <c>roads</c> calls them. The same legs have the same name, wherever and whenever they were fetched.</summary>
    public string Name { get; } = matrices.Count == 0 ? EstimateName : ServerPrefix + Digest(matrices);

    /// <exception cref="InvalidDataException">The bytes are something else.</exception>
    /// <exception cref="EndOfStreamException">They are cut short.</exception>
    public static RoadLegs Read(Stream stored)
    {
        var read = ReadHeaders(stored).ConvertAll(header => new RoadMatrix(header));
        foreach (var matrix in read)
        {
            stored.ReadExactly(matrix.MetresToRoadBytes);
            stored.ReadExactly(matrix.LegBytes);
        }

        return new RoadLegs(read);
    }

    /// <inheritdoc cref="Read"/>
    public static RoadLegs FromBytes(byte[] stored) => Read(new MemoryStream(stored));

    /// <inheritdoc cref="Read"/>
    public static List<MatrixHeader> ReadHeaders(Stream stored)
    {
        using var reader = new BinaryReader(stored, Encoding.UTF8, leaveOpen: true);
        return reader.ReadInt32() == Signature
            ? [.. Enumerable.Range(0, reader.ReadUInt16()).Select(_ => MatrixHeader.Read(reader))]
            : throw new InvalidDataException("The road matrix is damaged, or from a newer release.");
    }

    public void Write(Stream output)
    {
        using var writer = new BinaryWriter(output, Encoding.UTF8, leaveOpen: true);
        writer.Write(Signature);
        writer.Write((ushort)matrices.Count);
        foreach (var matrix in matrices)
        {
            matrix.Header.Write(writer);
        }

        foreach (var matrix in matrices)
        {
            writer.Write(matrix.MetresToRoadBytes);
            writer.Write(matrix.LegBytes);
        }
    }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        Write(bytes);
        return bytes.ToArray();
    }

    /// <summary>Whether they have every profile and place of a problem, which may have been edited since it was solved.</summary>
    public bool Covers(Problem problem) => matrices.Count == 0 || RoadTravel.In(problem).All(road =>
        MatrixFor(road.Travel) is { } matrix && RoadTravel.PlacesOf(problem).TrueForAll(entry => matrix.Points.ContainsKey(GeoPoint.Of(entry.Place))));

    /// <summary>The problem with these legs in place of its travel on roads.</summary>
    public Problem ApplyTo(Problem problem) => RoadTravel.Replace(problem, road => matrices.Count == 0
        ? RoadTravel.Estimated(road, problem)
        : RoadTravel.FromMatrix(road, problem, RoadTravel.PlacesOf(problem).Select(entry => entry.Place), MatrixFor(road)!));

    public SolveRequest ApplyTo(SolveRequest request) => request with { Problem = ApplyTo(request.Problem) };

    /// <summary>What the result must say of them.</summary>
    /// <param name="problem">As it was requested.</param>
    public IEnumerable<Issue> Notes(Problem problem)
    {
        var notes = matrices.Count == 0
            ? RoadTravel.In(problem).DistinctBy(road => road.Travel).Select(road => EstimateNote(road.Path, road.Travel, problem))
            : MovedPlaces(problem);
        return problem is RoutingProblem or WeeklyFleetProblem && TimeUnits.SecondsOf(problem) is null
            ? notes.Append(new Issue("problem.travel", "The problem states no timeUnit, so durations by road are in minutes."))
            : notes;
    }

    private static Issue EstimateNote(string path, Travel road, Problem problem) => new(
        path,
        $"Distances and durations are an estimate: straight lines times {RoadTravel.DetourOf(road)}, at {RoadTravel.KilometresAnHour(road, problem):0.#} km/h. "
            + $"Costs, times and bounds hold only for it. For real roads, set {RoadSettings.ServersName} to an OSRM server.");

    private static string Digest(IReadOnlyList<RoadMatrix> matrices)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var matrix in matrices)
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{matrix.Header.Profile}/{matrix.Count}/"));
            hash.AppendData(MemoryMarshal.AsBytes(matrix.Header.Points.AsSpan()));
            hash.AppendData(matrix.LegBytes);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset().AsSpan(0, DigestBytes));
    }

    private RoadMatrix? MatrixFor(Travel road) => matrices.FirstOrDefault(matrix => matrix.Header.Profile == RoadTravel.ProfileOf(road));

    /// <summary>OSRM moves a point to the nearest road however far that is, so a place off the map would look close by.</summary>
    private List<Issue> MovedPlaces(Problem problem)
    {
        var moved = (
            from entry in RoadTravel.PlacesOf(problem)
            let farthest = matrices.Select(matrix => (Metres: matrix.MetresToRoad[matrix.Points[GeoPoint.Of(entry.Place)]], matrix.Header.Profile)).Max()
            where farthest.Metres > FarFromRoadMetres
            orderby farthest.Metres descending
            select new Issue(
                entry.Path,
                $"'{entry.Place.Id}' was moved {farthest.Metres} m to reach a road for {farthest.Profile}, and its legs leave that way out. "
                    + "Check its lat and lon, and that the server's map covers it.")).ToList();
        return moved.Count <= MostListed
            ? moved
            : [.. moved[..MostListed], new Issue("problem", $"{moved.Count - MostListed} more places were moved over {FarFromRoadMetres} m to reach a road.")];
    }
}
