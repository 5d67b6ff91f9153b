using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using Orchestrator.Service.Tests.Harness;

namespace Orchestrator.Service.Tests.Roads;

public sealed class RoadMatrixTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_thousand_places_arrive_in_tiles_within_the_default_limit_across_a_restart()
    {
        var (answered, restarted) = (0, new TaskCompletionSource());
        await using var server = await new RoadServer(query =>
            Interlocked.Increment(ref answered) > 30 && !restarted.Task.IsCompleted ? (503, "") : RoadServer.Table(query)).StartAsync();
        var problem = Day(Enumerable.Range(0, 1000));

        var fetching = Source(server).FetchAsync(problem, CancellationToken.None);
        await Wait.UntilAsync(() => answered > 30, "the first tiles");
        await server.DisposeAsync();
        var before = server.Queries.Count;
        await Task.Delay(300);
        restarted.SetResult();
        await server.StartAsync();

        AssertLegs(problem, await fetching);
        Assert.Equal(100, server.Queries.Distinct().Count());
        Assert.Equal(70, server.Queries.Count - before);
    }

    [Theory]
    [InlineData(40, 130)]
    [InlineData(3, 11)]
    [InlineData(1, 3)]
    public async Task Tiles_shrink_to_a_lower_limit(int limit, int places)
    {
        await using var server = await new RoadServer(query => RoadServer.Table(query, limit)).StartAsync();
        var problem = Day(Enumerable.Range(0, places));

        AssertLegs(problem, await Source(server).FetchAsync(problem, CancellationToken.None));
    }

    [Fact]
    public async Task The_next_night_fetches_only_the_pairs_that_it_adds()
    {
        await using var server = await new RoadServer(query => RoadServer.Table(query)).StartAsync();
        var monday = await Source(server).FetchAsync(Day(Enumerable.Range(0, 300)), CancellationToken.None);
        server.Queries.Clear();

        Assert.Equal(monday.Name, (await Source(server).FetchAsync(Day(Enumerable.Range(0, 300).Reverse()), CancellationToken.None)).Name);
        Assert.Empty(server.Queries);

        var tuesday = Day(Enumerable.Range(100, 210));
        AssertLegs(tuesday, await Source(server).FetchAsync(tuesday, CancellationToken.None));
        Assert.Equal(2 + 3, server.Queries.Count);

        server.Queries.Clear();
        await Source(server, cacheDays: 0).FetchAsync(tuesday, CancellationToken.None);
        Assert.Equal(9, server.Queries.Count);
    }

    [Fact]
    public async Task Legs_of_an_older_map_and_damaged_files_are_not_used()
    {
        var map = "january";
        await using var server = await new RoadServer(query => RoadServer.Table(query, dataVersion: map)).StartAsync();
        await Source(server).FetchAsync(Day(Enumerable.Range(0, 5)), CancellationToken.None);
        map = "february";

        var legs = await Source(server).FetchAsync(Day(Enumerable.Range(0, 6)), CancellationToken.None);
        Assert.Contains("sources=0;1;2;3;4;5&", server.Queries.Last());
        Assert.Equal((3, "february"), (server.Queries.Count, legs.Matrices[0].Header.Map));

        foreach (var file in Directory.GetFiles(scratch.Folder))
        {
            File.WriteAllBytes(file, [.. File.ReadAllBytes(file)[..^9], .. new byte[] { 7, 0, 0, 0, 0, 0, 0, 0, 1 }]);
        }

        Assert.Null(Source(server).Cache.Find(legs.Name));
        Assert.Equal(legs.Name, (await Source(server).FetchAsync(Day(Enumerable.Range(0, 6)), CancellationToken.None)).Name);
    }

    [Fact]
    public async Task A_leg_just_below_zero_is_zero_and_a_cache_that_cannot_be_written_costs_nothing()
    {
        const string Answer = """{"code": "Ok", "distances": [[0, -0.6], [12.5, 0]], "durations": [[0, -0.1], [1.4, 0]]}""";
        await using var server = await new RoadServer(_ => (200, Answer)).StartAsync();
        var source = new RoadSource(new RoadSettings { Servers = RoadSettings.ParseServers(server.Url), CacheFolder = scratch.Write("file", "") });

        var matrix = (await source.FetchAsync(Day([0, 1]), CancellationToken.None)).Matrices[0];

        Assert.Equal((new RoadLeg(0, 0), new RoadLeg(13, 1)), (matrix[0, 1], matrix[1, 0]));
    }

    [Theory]
    [InlineData(400, """{"code": "NoSegment", "message": "Could not find a matching segment"}""", "NoSegment: Could not find")]
    [InlineData(200, """{"code": "Ok", "durations": [[0, 1], [1, 0]]}""", "without the distances")]
    [InlineData(404, "<html>", "does not answer as OSRM does (HTTP 404)")]
    [InlineData(503, "", "gave no answer")]
    public async Task A_server_that_fails_is_an_error_that_names_no_address(int status, string body, string message)
    {
        await using var server = await new RoadServer(_ => (status, body)).StartAsync();

        var error = await Assert.ThrowsAsync<RoadException>(() => Source(server, status == 503 ? 1 : 60).FetchAsync(Day([0, 1]), CancellationToken.None));

        Assert.Contains(message, error.Message);
        Assert.DoesNotContain("127.0.0.1", error.Message);
    }

    [Theory]
    [InlineData("osrm:5000")]
    [InlineData("http://ann:secret@osrm")]
    [InlineData("my car=http://osrm")]
    [InlineData("http://one,car=http://two")]
    public void A_wrong_setting_is_refused_without_being_quoted(string setting) =>
        Assert.DoesNotContain(setting, Assert.Throws<RoadException>(() => RoadSettings.ParseServers(setting)).Message);

    /// <summary>Each number stands for one point, and the first is the depot.</summary>
    private static RoutingProblem Day(IEnumerable<int> points)
    {
        var places = points.Select(point => new Customer { Id = $"{point}", Lat = 47 + (point * 37 % 101 / 1e3), Lon = 8 + (point / 1e4) }).ToList();
        return new RoutingProblem
        {
            TimeUnit = TimeUnit.Seconds,
            Travel = new Travel { Metric = TravelMetric.Road },
            Depots = [new Depot { Id = "hub", Lat = places[0].Lat, Lon = places[0].Lon }],
            VehicleTypes = [new VehicleType { Id = "van", Depot = "hub", Capacity = 1 }],
            Customers = places,
        };
    }

    private static void AssertLegs(RoutingProblem problem, RoadLegs legs)
    {
        var places = problem.Customers;
        var roads = new RoadNetwork(((RoutingProblem)RoadLegs.FromBytes(legs.ToBytes()).ApplyTo(problem)).Travel, places);
        Assert.Empty(
            from start in places.Index()
            from end in places.Index()
            let leg = RoadServer.Leg(start.Item.Lat!.Value, start.Item.Lon!.Value, end.Item.Lat!.Value, end.Item.Lon!.Value)
            where (leg.Metres / 1000, leg.Seconds) != (roads.Distance(start.Index, end.Index), roads.Duration(start.Index, end.Index))
            select (start.Index, end.Index));
    }

    private RoadSource Source(RoadServer server, int waitSeconds = 120, int cacheDays = 7) => new(new RoadSettings
    {
        Servers = RoadSettings.ParseServers(server.Url),
        CacheFolder = scratch.Folder,
        Wait = TimeSpan.FromSeconds(waitSeconds),
        CacheLife = TimeSpan.FromDays(cacheDays),
    });
}
