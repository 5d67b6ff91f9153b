using System.Text;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.Formats.Vroom;
using Orchestrator.Optimization.Roads;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Tests.Vroom;

/// <summary>Four locations lie on a line, 100 seconds and a kilometre apart.</summary>
public sealed class VroomTests
{
    private const string Seconds = "[[0, 100, 200, 300], [100, 0, 100, 200], [200, 100, 0, 100], [300, 200, 100, 0]]";
    private const string Metres = "[[0, 1000, 2000, 3000], [1000, 0, 1000, 2000], [2000, 1000, 0, 1000], [3000, 2000, 1000, 0]]";
    private const string RoundTrip = """ "start_index": 0, "end_index": 0 """;
    private const string TwoJobs = """ "jobs": [{ "id": 1, "location_index": 1 }, { "id": 2, "location_index": 3 }] """;

    [Theory]
    [InlineData(RoundTrip, 600, 0)]
    [InlineData(""" "start_index": 0 """, 300, 0)]
    [InlineData(""" "end_index": 0 """, 300, 0)]
    [InlineData(""" "start_index": 0, "end_index": 2 """, 400, 0)]
    [InlineData($$""" {{RoundTrip}}, "speed_factor": 0.8, "costs": { "fixed": 50, "per_hour": 7200 } """, 1550, 0)]
    [InlineData($$""" {{RoundTrip}}, "costs": { "per_km": 10 } """, 660, 0)]
    [InlineData($$""" {{RoundTrip}}, "costs": { "per_km": 10, "per_hour": 0 }, "max_distance": 5999 """, 20, 1)]
    [InlineData($$""" {{RoundTrip}}, "max_travel_time": 599 """, 200, 1)]
    [InlineData($$""" {{RoundTrip}}, "max_tasks": 1 """, 200, 1)]
    [InlineData($$""" {{RoundTrip}}, "time_window": [1800000000, 1800000199] """, 0, 2)]
    public async Task A_vehicle_costs_and_is_limited_as_in_VROOM(string vehicle, long cost, int unassigned)
    {
        var summary = (await SolveAsync(Input(vehicle, TwoJobs))).Summary!;

        Assert.Equal((cost, unassigned), (summary.Cost, summary.Unassigned));
    }

    [Theory]
    [InlineData(""" "start_index": 0 """, "start 0, job 1, job 3, end 3")]
    [InlineData(""" "end_index": 0 """, "start 3, job 3, job 1, end 0")]
    public async Task An_open_route_has_both_ends_as_steps(string vehicle, string steps) => Assert.Equal(
        steps, string.Join(", ", (await SolveAsync(Input(vehicle, TwoJobs))).Routes![0].Steps!.Select(step => $"{step.Type} {step.LocationIndex}")));

    [Fact]
    public async Task Priority_counts_before_the_number_of_tasks_and_that_before_cost()
    {
        const string Jobs = """
            "jobs": [{ "id": 1, "location_index": 1, "delivery": [1] }, { "id": 2, "location_index": 3, "delivery": [1] },
                     { "id": 3, "location_index": 1, "delivery": [2], "priority": PRIORITY }]
            """;
        async Task<IEnumerable<decimal?>> LeftOutAsync(string priority) =>
            (await SolveAsync(Input($""" {RoundTrip}, "capacity": [2] """, Jobs.Replace("PRIORITY", priority)))).Unassigned!.Select(task => task.Id);

        Assert.Equal([3], await LeftOutAsync("0"));
        Assert.Equal([1, 2], await LeftOutAsync("1"));
    }

    [Fact]
    public async Task Steps_tell_times_and_loads_as_VROOMs_do()
    {
        var solution = await SolveAsync(Input(
            $$""" {{RoundTrip}}, "capacity": [5, 9], "skills": [4], "type": "van", "description": "Blue" """,
            """
            "jobs": [{ "id": 7, "location_index": 1, "delivery": [1, 2], "setup": 10, "service": 99, "service_per_type": { "van": 20 },
                       "time_windows": [[1000, 1000]], "description": "Bakery" },
                     { "id": 8, "location_index": 1, "skills": [5] }],
            "shipments": [{ "amount": [3, 4], "skills": [4], "priority": 2,
                            "pickup": { "id": 7, "location_index": 1, "setup": 50, "time_windows": [[0, 1], [1030, 1030]] },
                            "delivery": { "id": 7, "location_index": 2, "setup": 5, "time_windows": [[1200, 1300]] } }]
            """));

        var route = Assert.Single(solution.Routes!);
        Assert.Equal(
            ["start 900+0+0+0 1,2", "job 1000+0+10+20 0,0", "pickup 1030+0+0+0 3,4", "delivery 1130+70+5+0 0,0", "end 1405+0+0+0 0,0"],
            route.Steps!.Select(step => $"{step.Type} {step.Arrival}+{step.WaitingTime}+{step.Setup}+{step.Service} {string.Join(',', step.Load!)}"));
        Assert.Equal(("Blue", 400, 4000, 4, "Bakery"), (route.Description, route.Duration, route.Distance, route.Priority, route.Steps![1].Description));
        Assert.Equal([4, 6, 3, 4], route.Delivery!.Concat(route.Pickup!));
        Assert.Equal("""{"type":"job","id":8,"location_index":1}""", JsonSerializer.Serialize(Assert.Single(solution.Unassigned!), VroomSolution.Json));
        Assert.Equal((SolveStatus.Optimal, 400), (solution.Verdict!.Status, solution.Verdict.LowerBound));
    }

    [Theory]
    [InlineData(RoundTrip, 0, 50)]
    [InlineData(RoundTrip, 150, 150)]
    [InlineData(RoundTrip, 800, 900)]
    [InlineData(""" "start_index": 0 """, 800, 900)]
    public async Task A_vehicle_that_is_used_takes_its_break_wherever_the_window_lies(string ends, long opens, long closes)
    {
        var route = Assert.Single((await SolveAsync(Input(
            $$""" {{ends}}, "time_window": [0, 1000], "breaks": [{ "id": 9, "service": 120, "time_windows": [[{{opens}}, {{closes}}]] }] """,
            TwoJobs))).Routes!);

        var pause = Assert.Single(route.Steps!, step => step.Type == "break");
        Assert.InRange(pause.Arrival + pause.WaitingTime ?? -1, opens, closes);
        Assert.InRange(route.Steps![^1].Arrival + route.Steps[^1].WaitingTime + route.Steps[^1].Service ?? -1, 0, 1000);
        Assert.All(route.Steps.Zip(route.Steps.Skip(1)), leg =>
            Assert.Equal(leg.First.Arrival + leg.First.WaitingTime + leg.First.Service + leg.Second.Duration - leg.First.Duration, leg.Second.Arrival));
    }

    [Fact]
    public async Task Like_vehicles_are_one_type_and_get_their_own_ids_back()
    {
        const string Vehicle = $$""" {{RoundTrip}}, "max_tasks": 1 """;
        var input = Input($$""" {{Vehicle}}, "steps": [{ "type": "job", "id": 2 }] }, { "id": 18446744073709551615, {{Vehicle}} """, TwoJobs);

        var problem = VroomFormat.Read(input, []).Problem;

        Assert.Equal(2, Assert.Single(problem.VehicleTypes).Count);
        Assert.Equal(["depot 0", "2", "depot 0"], Assert.Single(problem.InitialPlan!.Routes).Stops.Select(stop => stop.Id));
        Assert.Equal([1, ulong.MaxValue], (await SolveAsync(input)).Routes!.Select(route => route.Vehicle!.Value));
    }

    [Fact]
    public async Task Coordinates_go_by_road_with_the_longitude_first()
    {
        var solution = await SolveAsync("""{ "vehicles": [{ "id": 1, "start": [120, 0] }], "jobs": [{ "id": 1, "location": [120, 0.1] }] }"""u8.ToArray());

        // A tenth of a degree is 11,119.5 m, which the estimate makes 1.3 times as long and drives at 40 km/h.
        Assert.Equal((14_455, 1301, 1301), (solution.Summary!.Distance, solution.Summary.Duration, solution.Summary.Cost));
        Assert.Equal(VroomRoute.Polyline([(0, 120), (0.1, 120)]), solution.Routes![0].Geometry);
    }

    [Fact]
    public void A_polyline_is_encoded_as_in_the_formats_own_example() =>
        Assert.Equal("_p~iF~ps|U_ulLnnqC_mqNvxq`@", VroomRoute.Polyline([(38.5, -120.2), (40.7, -120.95), (43.252, -126.453)]));

    [Theory]
    [InlineData(""" "costs": { "per_task_hour": 1 } """, TwoJobs, "vehicles[0].costs.per_task_hour")]
    [InlineData(""" "max_distance": 10 """, TwoJobs, "vehicles[0].max_distance")]
    [InlineData(""" "max_travel_time": 10, "costs": { "per_km": 1 } """, TwoJobs, "vehicles[0].max_travel_time")]
    [InlineData(""" "capacity": [2], "breaks": [{ "id": 1, "service": 1, "max_load": [1] }] """, TwoJobs, "vehicles[0].breaks[0].max_load")]
    [InlineData(""" "breaks": [{ "id": 1, "service": 1, "time_windows": [[1, 2], [5, 6]] }] """, TwoJobs, "vehicles[0].breaks[0].time_windows")]
    [InlineData(""" "steps": [{ "type": "pickup", "id": 1 }] """, TwoJobs, "vehicles[0].steps[0]")]
    [InlineData(""" "profile": "truck" """, TwoJobs, "vehicles[0].start")]
    [InlineData(""" "capacity": [2] """, """ "jobs": [{ "id": 1, "location_index": 1, "delivery": [1, 1] }] """, "jobs[0].delivery")]
    [InlineData(""" "skills": [] """, """ "jobs": [{ "id": 1, "location_index": 4 }] """, "jobs[0].location_index")]
    [InlineData(""" "skills": [] """, """ "jobs": [{ "id": "one", "location_index": 1 }] """, "jobs[0].id")]
    [InlineData(""" "skills": [] """, $$""" {{TwoJobs}}, "options": { "c": true } """, "options.c")]
    public void What_cannot_be_honoured_is_refused_by_name(string vehicle, string tasks, string path) =>
        Assert.StartsWith($"{path}: ", Assert.Single(ReadFile(Input($"{RoundTrip}, {vehicle}", tasks)).Issues).Message);

    [Fact]
    public void A_file_is_recognised_and_its_unknown_fields_are_named()
    {
        var read = ReadFile(Input($""" {RoundTrip}, "problem": "none" """, TwoJobs));

        Assert.Equal(2, Assert.IsType<RoutingProblem>(read.Request!.Problem).Customers.Count);
        Assert.Contains(read.Notes, note => note.EndsWith("vehicles[].problem.", StringComparison.Ordinal));
    }

    private static byte[] Input(string vehicle, string tasks) => Encoding.UTF8.GetBytes($$"""
        { "vehicles": [{ "id": 1, {{vehicle}} }], {{tasks}}, "matrices": { "car": { "durations": {{Seconds}}, "distances": {{Metres}} } } }
        """);

    private static ReadRequest ReadFile(byte[] input) => RequestFile.Read("day.json", input, new ImportOptions(), new RequestReader(Kinds.Catalog));

    private static Task<VroomSolution> SolveAsync(byte[] input)
    {
        var vroom = VroomFormat.Read(input, []);
        var problem = (RoutingProblem)RoadLegs.Estimate.ApplyTo(vroom.Problem);
        var result = Planner.Solve(new SolveRequest { Problem = problem, Options = new SolveOptions { WorkLimit = 2 } });
        Assert.True(result.Plan is not null, string.Join('\n', result.Issues));
        return VroomSolution.OfAsync(vroom, problem, result, withGeometry: true, CancellationToken.None);
    }
}
