using System.Net;
using System.Text.Json;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace Orchestrator.Optimization.Roads.Osrm;

/// <summary>Asks one server by OSRM's HTTP API v1. Every failure is a <see cref="RoadException"/>, which tenants read, so it names no address.</summary>
/// <param name="wait">How long one answer may take, with all its retries.</param>
internal sealed class OsrmClient(Uri server, string profile, TimeSpan wait, bool retries = true)
{
    private const string Ok = "Ok";
    private const string TooBig = "TooBig";
    private const int LongestAnswer = 64 << 20;

    // Customers' positions go to the operator's server alone: by no proxy of the environment, and to no address that an answer names.
    private static readonly HttpClient Http = new(new SocketsHttpHandler
    {
        UseProxy = false,
        AllowAutoRedirect = false,
        AutomaticDecompression = DecompressionMethods.GZip,
        PooledConnectionLifetime = TimeSpan.FromMinutes(1),
    })
    {
        Timeout = Timeout.InfiniteTimeSpan,
        MaxResponseContentBufferSize = LongestAnswer,
    };

    private readonly ResiliencePipeline pipeline = !retries ? new ResiliencePipelineBuilder().AddTimeout(wait).Build() : new ResiliencePipelineBuilder()
        .AddTimeout(wait)
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<HttpRequestException>().Handle<TimeoutRejectedException>(),
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            Delay = TimeSpan.FromMilliseconds(100),
            MaxDelay = TimeSpan.FromSeconds(3),
            UseJitter = true,
        })
        .AddTimeout(wait / 2) // A connection that died in silence leaves time for another.
        .Build();

    private volatile string lastFailure = "it was too slow";

    /// <returns>An answer with both matrices in the shape that was asked for, or null if the table is over the server's limit.</returns>
    public async Task<OsrmAnswer?> TableAsync(GeoPoint[] sources, GeoPoint[] destinations, CancellationToken cancellation)
    {
        GeoPoint[] points = [.. sources.Union(destinations)];
        string Indices(GeoPoint[] some) => string.Join(';', some.Select(point => Array.IndexOf(points, point)));
        var options = $"sources={Indices(sources)}&destinations={Indices(destinations)}&annotations=duration,distance&generate_hints=false";
        var answer = await GetAsync("table", points, options, cancellation).ConfigureAwait(false);
        bool Fits(double?[]?[]? matrix) => matrix?.Length == sources.Length && matrix.All(row => row?.Length == destinations.Length);
        return answer.Code == TooBig && sources.Length * destinations.Length > 1 ? null
            : Accepted(answer) is var table && Fits(table.Distances) && Fits(table.Durations) ? table
            : throw Fault("gave a table without the distances and durations that were asked for. It must be OSRM 5.20 or later.");
    }

    /// <returns>The points of each leg.</returns>
    public async Task<IEnumerable<(double Lat, double Lon)[]>> RouteAsync(GeoPoint[] waypoints, CancellationToken cancellation)
    {
        // A table lets a vehicle turn round at each stop, so the drawn route must too. Only steps have a geometry for each leg.
        const string Options = "steps=true&geometries=geojson&overview=false&continue_straight=false&generate_hints=false";
        var answer = Accepted(await GetAsync("route", waypoints, Options, cancellation).ConfigureAwait(false));
        return answer.Routes is [{ Legs: { } legs }, ..] && legs.Length == waypoints.Length - 1 ? legs.Select(Course) : throw Fault("gave no route.");
    }

    private static (double Lat, double Lon)[] Course(OsrmLeg leg)
    {
        var points = (leg.Steps ?? [])
            .SelectMany(step => step.Geometry?.Coordinates ?? [])
            .Where(point => point is [_, _, ..])
            .Select(point => (Lat: point[1], Lon: point[0]))
            .ToList();

        // Each step begins where the last one ended.
        return [.. points.Where((point, index) => index == 0 || point != points[index - 1])];
    }

    private OsrmAnswer Accepted(OsrmAnswer answer) => answer.Code == Ok ? answer : throw Fault($"refused a query with {answer.Code}: {answer.Message}");

    private RoadException Fault(string what) => new($"The road server for {profile} {what}");

    private async Task<OsrmAnswer> GetAsync(string service, GeoPoint[] points, string options, CancellationToken cancellation)
    {
        var query = new Uri(server, $"{service}/v1/{profile}/{string.Join(';', points.Select(point => point.ToLonLat()))}?{options}");
        try
        {
            return await pipeline.ExecuteAsync(token => TryAsync(query, token), cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (error is TimeoutRejectedException or HttpRequestException)
        {
            throw Fault($"gave no answer in {wait.TotalSeconds:0} s ({lastFailure}). Start it, or correct {RoadSettings.ServersName}, and solve again.");
        }
    }

    private async ValueTask<OsrmAnswer> TryAsync(Uri query, CancellationToken cancellation)
    {
        try
        {
            using var response = await Http.GetAsync(query, cancellation).ConfigureAwait(false);
            if (response.StatusCode is >= HttpStatusCode.InternalServerError or HttpStatusCode.TooManyRequests or HttpStatusCode.RequestTimeout)
            {
                response.EnsureSuccessStatusCode();
            }

            return Parse(response.StatusCode, await response.Content.ReadAsByteArrayAsync(cancellation).ConfigureAwait(false));
        }
        catch (HttpRequestException error)
        {
            lastFailure = error.StatusCode is { } status ? $"HTTP {(int)status}" : error.HttpRequestError.ToString();
            throw;
        }
    }

    /// <summary>OSRM refuses a query with status 400 and a code. A proxy in front of it may find the address too long.</summary>
    private OsrmAnswer Parse(HttpStatusCode status, byte[] body)
    {
        OsrmAnswer? answer;
        try
        {
            var json = status == HttpStatusCode.RequestUriTooLong ? """{"code":"TooBig"}"""u8 : body;
            answer = JsonSerializer.Deserialize<OsrmAnswer>(json, JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            answer = null;
        }

        return answer?.Code is not null ? answer : throw Fault($"does not answer as OSRM does (HTTP {(int)status}). Correct {RoadSettings.ServersName}.");
    }
}
