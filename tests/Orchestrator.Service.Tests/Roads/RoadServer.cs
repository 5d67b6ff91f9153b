using System.Collections.Concurrent;
using System.Globalization;
using System.Net.Mime;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Orchestrator.Service.Tests.Harness;

namespace Orchestrator.Service.Tests.Roads;

/// <summary>Stands in for osrm-routed on loopback. It can be stopped and started again on its port.</summary>
/// <param name="answer">The status and the body for a path with its query.</param>
internal sealed class RoadServer(Func<string, (int Status, string Body)> answer) : IAsyncDisposable
{
    private WebApplication? running;

    public string Url { get; } = $"http://127.0.0.1:{PrivateServers.FreePort()}";

    public ConcurrentQueue<string> Queries { get; } = [];

    /// <summary>Gives what OSRM 5.27.1 answered on town.osm, and refuses any other query.</summary>
    public static Task<RoadServer> OfTownAsync()
    {
        var recorded = JsonNode.Parse(File.ReadAllText(Path.Combine(Scratch.Repository, "tests", "Orchestrator.Service.Tests", "Roads", "town.json")))!;
        return new RoadServer(query => recorded[query] is { } known
            ? ((string?)known["code"] == "Ok" ? 200 : 400, known.ToJsonString())
            : (400, JsonSerializer.Serialize(new { code = "NotRecorded", message = query }))).StartAsync();
    }

    /// <summary>Legs that differ for each pair and direction, so that one in the wrong cell shows.</summary>
    public static (double Metres, double Seconds) Leg(double fromLat, double fromLon, double toLat, double toLon) =>
        Math.Round(1e5 * ((2 * Math.Abs(fromLat - toLat)) + Math.Abs(fromLon - toLon) + Math.Max(0, toLon - fromLon))) is var metres
            ? (metres, Math.Round(metres / 8))
            : default;

    /// <summary>The table service by the rules of OSRM's docs/http.md, with the size limit as its table plugin applies it.</summary>
    public static (int Status, string Body) Table(string query, int maxTableSize = 100, string? dataVersion = null)
    {
        var parts = query.Split('?');
        var options = parts[1].Split('&').Select(option => option.Split('=')).ToDictionary(option => option[0], option => option[1]);
        var points = parts[0].Split('/')[^1].Split(';')
            .Select(point => point.Split(',').Select(number => double.Parse(number, CultureInfo.InvariantCulture)).ToArray())
            .Select(point => (Lon: point[0], Lat: point[1]))
            .ToArray();
        (double Lon, double Lat)[] Chosen(string name) => [.. options[name].Split(';').Select(index => points[int.Parse(index, CultureInfo.InvariantCulture)])];
        var (sources, destinations) = (Chosen("sources"), Chosen("destinations"));
        if (points.Length < 2 || sources.Length * destinations.Length > maxTableSize * maxTableSize)
        {
            return (400, JsonSerializer.Serialize(new { code = points.Length < 2 ? "InvalidOptions" : "TooBig", message = "Too many table coordinates" }));
        }

        var legs = Array.ConvertAll(sources, from => Array.ConvertAll(destinations, to => Leg(from.Lat, from.Lon, to.Lat, to.Lon)));
        return (200, JsonSerializer.Serialize(new
        {
            code = "Ok",
            data_version = dataVersion,
            distances = legs.Select(row => row.Select(leg => leg.Metres)),
            durations = legs.Select(row => row.Select(leg => leg.Seconds)),
            sources = sources.Select(_ => new { distance = 1.5 }),
            destinations = destinations.Select(_ => new { distance = 1.5 }),
        }));
    }

    public async Task<RoadServer> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(Url);
        running = builder.Build();
        running.Run(context =>
        {
            var query = $"{context.Request.Path.Value}{context.Request.QueryString}";
            Queries.Enqueue(query);
            (context.Response.StatusCode, var body) = answer(query);
            context.Response.ContentType = MediaTypeNames.Application.Json;
            return context.Response.WriteAsync(body);
        });
        await running.StartAsync();
        return this;
    }

    /// <summary>Drops the queries that are under way, as a killed server does.</summary>
    public async ValueTask DisposeAsync()
    {
        if (running is { } server)
        {
            running = null;
            await server.StopAsync(new CancellationToken(canceled: true));
            await server.DisposeAsync();
        }
    }
}
