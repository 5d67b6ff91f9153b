using System.Security.Cryptography;
using System.Text;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads.Osrm;

namespace Orchestrator.Optimization.Roads;

/// <summary>Gets the legs of a problem on roads. A server that is set and fails is an error, and never gives way to an estimate.</summary>
internal sealed class RoadSource(RoadSettings settings)
{
    private const long MostLegs = (long)RoadMatrix.MostPoints * RoadMatrix.MostPoints;

    public RoadCache Cache { get; } = new(settings);

    public bool HasServers => settings.Servers.Count > 0;

    /// <exception cref="RoadException">A setting is wrong.</exception>
    public static RoadSource FromEnvironment() => new(RoadSettings.FromEnvironment());

    /// <summary>Solves a valid request, on the operator's roads if it asks for them.</summary>
    /// <param name="solve">Is given a request that has its legs.</param>
    /// <returns>The result, with the request as it was solved.</returns>
    public static async Task<(SolveResult Result, SolveRequest Solved)> SolveAsync(
        SolveRequest request, string? kind, Func<SolveRequest, Task<SolveResult>> solve, CancellationToken cancellation)
    {
        if (!RoadTravel.IsUsedBy(request.Problem))
        {
            return (await solve(request).ConfigureAwait(false), request);
        }

        RoadLegs legs;
        var id = request.Id ?? Guid.NewGuid().ToString();
        try
        {
            legs = await FromEnvironment().FetchAsync(request.Problem, cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (error is RoadException || (error is OperationCanceledException && cancellation.IsCancellationRequested))
        {
            var cancelled = new SolveResult { Id = id, Kind = kind, Status = SolveStatus.Unknown, StoppedBy = StopReason.Cancellation };
            return ((error as RoadException)?.ToResult(id, kind) ?? cancelled, RoadLegs.Estimate.ApplyTo(request));
        }

        var solved = legs.ApplyTo(request);
        var result = await solve(solved).ConfigureAwait(false);
        return (result with { Roads = legs.Name, Issues = [.. result.Issues, .. legs.Notes(request.Problem)] }, solved);
    }

    /// <exception cref="RoadException">A profile has no server, there are too many places, or a server gave no answer.</exception>
    public async Task<RoadLegs> FetchAsync(Problem problem, CancellationToken cancellation)
    {
        if (!HasServers)
        {
            return RoadLegs.Estimate;
        }

        var profiles = RoadTravel.In(problem).Select(road => KnownProfile(road.Path, road.Travel)).Distinct().Order(StringComparer.Ordinal).ToList();
        GeoPoint[] points = [.. RoadTravel.PlacesOf(problem).Select(entry => GeoPoint.Of(entry.Place)).Distinct().OrderBy(point => (point.Lat, point.Lon))];
        if ((long)profiles.Count * points.Length * points.Length > MostLegs)
        {
            throw new RoadException(
                $"The places lie at {points.Length} points, and the limit on roads is {(int)Math.Sqrt(MostLegs / (double)profiles.Count)}"
                    + $"{(profiles.Count > 1 ? $" with {profiles.Count} profiles" : "")}. Split the problem by region.",
                "problem.travel");
        }

        var matrices = new List<RoadMatrix>();
        foreach (var profile in profiles)
        {
            matrices.Add(await FetchAsync(profile, points, cancellation).ConfigureAwait(false));
        }

        var legs = new RoadLegs(matrices);
        Cache.Keep(legs);
        return legs;
    }

    private string KnownProfile(string path, Travel road) => RoadTravel.ProfileOf(road) is var profile && settings.Servers.ContainsKey(profile)
        ? profile
        : throw new RoadException(
            $"No road server has the profile '{profile}'. Use one of {string.Join(", ", settings.Servers.Keys)}, or add it to {RoadSettings.ServersName}.",
            $"{path}.profile");

    private async Task<RoadMatrix> FetchAsync(string profile, GeoPoint[] points, CancellationToken cancellation)
    {
        var server = settings.Servers[profile];
        var client = new OsrmClient(server, profile, settings.Wait);
        var header = new MatrixHeader(
            profile, Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(server.AbsoluteUri))), Map: "", DateTimeOffset.UtcNow, points);

        // Legs of two maps are never mixed. If the server has a new one, the second round starts from nothing.
        return await TableFetch.RunAsync(client, header, Cache.Overlapping(header), cancellation).ConfigureAwait(false)
            ?? await TableFetch.RunAsync(client, header, [], cancellation).ConfigureAwait(false)
            ?? throw new RoadException($"The road server for {profile} answers from different maps. Give all its instances the same one.");
    }
}
