using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Orchestrator.Contracts;
using Orchestrator.Formats.Vroom;
using Orchestrator.Optimization.Roads;
using Orchestrator.Problems;
using Orchestrator.RequestReading;
using Orchestrator.Service.Tests.Harness;

namespace Orchestrator.Service.Tests.Roads;

/// <summary>On answers that a real server gave for town.osm.</summary>
public sealed class RoadCommandTests : IDisposable
{
    private const string Town = """
        { "id": "town", "problem": { "kind": "routing", "timeUnit": "seconds", "travel": { "metric": "road" },
          "depots": [{ "id": "hub", "lat": 47.0, "lon": 8.001 }],
          "vehicleTypes": [{ "id": "van", "depot": "hub", "capacity": 9 },
                           { "id": "bike", "depot": "hub", "capacity": 1, "travel": { "metric": "road", "profile": "bike" } }],
          "customers": [{ "id": "shop", "lat": 47.0, "lon": 8.015, "demand": 5 }, { "id": "flat", "lat": 47.0, "lon": 8.015, "demand": 2 },
                        { "id": "farm", "lat": 47.014, "lon": 8.005, "demand": 1, "vehicleTypes": ["bike"] },
                        { "id": "island", "lat": 47.01, "lon": 8.055, "penalty": 100 }] } }
        """;

    private const string VroomInput = """
        {"vehicles": [{"id": 4, "start": [8.001, 47], "end": [8.001, 47]}], "jobs": [{"id": 1, "location": [8.015, 47]}], "options": {"g": true}}
        """;

    private static readonly (double Lat, double Lon)[] WayBack = [(47, 8.015), (47, 8.02), (47.01, 8.02), (47.01, 8.01), (47.01, 8), (47, 8), (47, 8.001)];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Each_type_drives_its_own_roads_and_check_sees_them_without_the_server()
    {
        var (request, saved) = (scratch.Write("town.json", Town), scratch.PathOf("result.json"));
        SolveResult result;
        await using (var server = await RoadServer.OfTownAsync())
        {
            scratch.Settings[RoadSettings.ServersName] = Servers(server);
            result = (await scratch.RunAsync("solve", request, "--json", "--output", saved)).Result();
        }

        AssertPlannedOnRoads(result);
        scratch.Settings.Clear();
        Assert.Contains("keeps every rule.", (await scratch.RunAsync("check", request, saved)).Output);

        scratch.Settings[RoadSettings.CacheName] = scratch.PathOf("elsewhere");
        Assert.Contains("not on this machine", (await scratch.RunAsync("check", request, saved)).Errors);
    }

    [Fact]
    public async Task A_service_stores_the_roads_with_the_job_and_hands_them_to_its_clients()
    {
        await using var server = await RoadServer.OfTownAsync();
        var service = await scratch.ServeAsync(
            settings: [(RoadSettings.ServersName, Servers(server)), (RoadSettings.CacheDaysName, "0"), (RoadSettings.CacheName, scratch.PathOf("worker"))]);
        using var api = new Api(service);
        var (request, saved) = (scratch.Write("town.json", Town), scratch.PathOf("result.json"));

        var run = await scratch.RunAsync("submit", request, "--url", service.Url, "--json", "--output", saved);
        await server.DisposeAsync();

        AssertPlannedOnRoads(run.Result());
        Assert.Equal(2, server.Queries.Count);
        Assert.Contains("keeps every rule.", (await scratch.RunAsync("check", request, saved)).Output);
        Assert.Contains("shop", await api.GetStringAsync("/jobs/town/plan.csv"));
    }

    [Fact]
    public async Task A_service_answers_as_vroom_express_does()
    {
        await using var server = await RoadServer.OfTownAsync();
        using var api = new Api(await scratch.ServeAsync(settings: [(RoadSettings.ServersName, server.Url)]));

        var solution = await Api.ReadAsync<JsonNode>(await api.PostAsync("/vroom", VroomInput));
        var refusal = await Api.ReadAsync<JsonNode>(await api.PostAsync("/vroom", """{"vehicles": [{}]}"""), HttpStatusCode.BadRequest);

        AssertVroomSolution(solution);
        Assert.Equal((2, "vehicles[0].id: id is missing. Add it."), ((int)refusal["code"]!, (string?)refusal["error"]));
    }

    [Fact]
    public async Task A_job_that_goes_on_keeps_its_roads_when_the_server_is_gone()
    {
        await using var server = await new RoadServer(query => RoadServer.Table(query)).StartAsync();
        (string, string)[] settings = [(RoadSettings.ServersName, server.Url), (RoadSettings.CacheDaysName, "0"), (RoadSettings.WaitName, "20")];
        var request = JsonNode.Parse(Town)!;
        request["problem"]!["vehicleTypes"]!.AsArray().RemoveAt(1);
        request["problem"]!["customers"] = JsonSerializer.SerializeToNode(Enumerable.Range(0, 300).Select(
            index => new { id = index, lat = 47 + (index * 37 % 101 / 1e3), lon = 8 + (index / 1e4), demand = 1 + (index % 3) }));
        using var api = new Api(await scratch.ServeAsync(settings: settings));
        await api.SubmitAsync(request.ToJsonString());
        var first = await api.UntilAsync("town", job => job.Result.Plan is not null);
        await server.DisposeAsync();
        await api.CancelAsync("town");
        await api.FinishedAsync("town");

        await api.PostAsync("/jobs/town/continue", """{"id": "more", "timeLimitSeconds": 1}""");

        var more = (await api.FinishedAsync("more")).Result;
        Assert.Equal((SolveStatus.Feasible, first.Result.Roads, 0), (more.Status, more.Roads, (await api.JobAsync("more")).FailedAttempts));
        Assert.StartsWith(RoadLegs.ServerPrefix, more.Roads);
    }

    [Fact]
    public async Task A_profile_without_a_server_is_refused_and_never_gets_the_cars_legs()
    {
        await using var server = await RoadServer.OfTownAsync();
        scratch.Settings[RoadSettings.ServersName] = server.Url;

        var result = (await scratch.RunAsync("solve", scratch.Write("town.json", Town), "--json")).Result();

        Assert.Equal((SolveStatus.Invalid, "problem.vehicleTypes[1].travel.profile"), (result.Status, Assert.Single(result.Issues).Path));
        Assert.Empty(server.Queries);
    }

    [Fact]
    public async Task With_no_server_the_result_names_its_estimate()
    {
        var result = (await scratch.RunAsync("solve", scratch.Write("town.json", Town), "--json")).Result();

        Assert.Equal((SolveStatus.Optimal, "estimate"), (result.Status, result.Roads));
        Assert.Collection(
            result.Issues,
            van => Assert.Contains("an estimate: straight lines times 1.3, at 40 km/h", van.Message),
            bike => Assert.Contains("at 15 km/h", bike.Message));
    }

    [Fact]
    public async Task A_route_is_drawn_along_the_roads_leg_by_leg()
    {
        await using var server = await RoadServer.OfTownAsync();
        var settings = new RoadSettings { Servers = RoadSettings.ParseServers(Servers(server)), CacheFolder = scratch.Folder };
        var town = (RoutingProblem)new RequestReader(Kinds.Catalog).Read(Encoding.UTF8.GetBytes(Town)).Request!.Problem;
        var applied = (await new RoadSource(settings).FetchAsync(town, CancellationToken.None)).ApplyTo(town);
        Place[] path = [town.Depots[0], town.Customers[0], town.Depots[0]];

        var legs = await RoadShapes.OfAsync(applied, "van", path, CancellationToken.None, settings);

        Assert.Equal([(47, 8.001), (47, 8.01), (47, 8.015)], legs![0]);
        Assert.Equal(WayBack, legs[1]);
        await server.DisposeAsync();
        Assert.Null(await RoadShapes.OfAsync(applied, "van", path, CancellationToken.None, settings));
    }

    [Fact]
    public async Task The_vroom_command_takes_that_programs_flags_and_answers_with_its_codes()
    {
        await using var server = await RoadServer.OfTownAsync();

        var run = await scratch.RunAsync("vroom", "-r", "osrm", "-a", "car:127.0.0.1", "-p", $"car:{new Uri(server.Url).Port}", "-x", "5", VroomInput);
        var refused = await scratch.RunAsync("vroom", VroomInput.Replace("\"id\": 4", "\"id\": 4, \"max_distance\": 9"));

        Assert.Equal(0, run.ExitCode);
        AssertVroomSolution(JsonNode.Parse(run.Output)!);
        Assert.Equal((2, 2), (refused.ExitCode, (int)JsonNode.Parse(refused.Output)!["code"]!));
    }

    private static string Servers(RoadServer server) => $"car={server.Url},bike={server.Url}";

    private static void AssertVroomSolution(JsonNode solution)
    {
        var route = solution["routes"]![0]!;
        Assert.Equal((4, 639, 5265), ((int)route["vehicle"]!, (int)route["cost"]!, (int)route["distance"]!));
        Assert.Equal(VroomRoute.Polyline([(47, 8.001), (47, 8.01), (47, 8.015), .. WayBack]), (string?)route["geometry"]);
    }

    /// <summary>The van must come back round the ring. The bike goes to the farm the short way, which a car may not.</summary>
    private static void AssertPlannedOnRoads(SolveResult result)
    {
        Assert.True(result.Status == SolveStatus.Optimal, string.Join('\n', result.Issues));
        Assert.Equal(1.065 + 4.2 + (2 * 1.568) + 100, result.Cost!.Value, 6);
        Assert.Equal(["island"], result.Plan!.Value.Deserialize<RoutingPlan>(ContractJson.Options)!.Unserved!);
        Assert.Contains(
            result.Issues,
            issue => issue.Path == "problem.customers[2]" && issue.Message.StartsWith("'farm' was moved 445 m", StringComparison.Ordinal));
    }
}
