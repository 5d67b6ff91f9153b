using System.Text;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Units;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Tests.Dates;

/// <summary>In 2027, Berlin's clocks go forward on 28 March and back on 31 October. The customer is an hour from the depot.</summary>
public sealed class DateTests
{
    private const string ThreeDays = """ "days": 3, "timeZone": "Europe/Berlin", """;
    private const string DayShift = """ "shift": ["2027-03-27T06:00+01:00", "2027-03-27T18:00+01:00"], """;

    [Theory]
    [InlineData("2027-03-27T22:00:00+01:00", "2027-03-28T06:00:00+02:00", "2027-03-28T01:45:00+01:00", "2027-03-28T03:15:00+02:00")]
    [InlineData("2027-10-30T22:00:00+02:00", "2027-10-31T06:00:00+01:00", "2027-10-31T02:45:00+02:00", "2027-10-31T02:15:00+01:00")]
    [InlineData("2027-03-13T22:00:00-05:00", "2027-03-14T06:00:00-04:00", "2027-03-14T01:45:00-05:00", "2027-03-14T03:15:00-04:00")]
    [InlineData("2027-12-31T20:00:00+05:30", "2028-01-01T06:00:00+05:30", "2027-12-31T23:45:00+05:30", "2028-01-01T00:15:00+05:30")]
    public void Service_takes_elapsed_time_and_is_written_by_the_clock_in_force(string from, string to, string start, string departure)
    {
        var stop = Solve(Request(type: $""" "shift": ["{from}", "{to}"], """, customer: $""" "window": ["{start}", "{start}"], """))[1];

        Assert.Equal((start, departure), (stop.StartAt, stop.DepartureAt));
    }

    [Theory]
    [InlineData("2027-03-28T04:00+02:00", SolveStatus.Infeasible)]
    [InlineData("2027-03-28T04:30+02:00", SolveStatus.Optimal)]
    public void The_night_of_the_change_is_an_hour_shorter(string end, SolveStatus status) =>
        Assert.Equal(status, Planner.Solve(Request(type: $""" "shift": ["2027-03-28T01:00+01:00", "{end}"], """)).Status);

    [Theory]
    [InlineData("seconds", 28_800)]
    [InlineData("minutes", 480)]
    [InlineData("hours", 8)]
    public void Numbers_beside_dates_count_from_the_midnight_of_the_first_date_that_is_no_release(string unit, int eight)
    {
        var problem = Read(Request(customer: """ "releaseTime": "2027-01-10T15:00Z", "window": ["2027-01-14T08:00+01:00", 90000], """, unit: unit));

        Assert.Equal("2027-01-14T00:00:00+01:00", PlanCalendar.Write(problem.TimeOrigin!.Value));
        Assert.Equal([0m, eight, 90_000], problem.Customers[0].Window!.Prepend(problem.Customers[0].ReleaseTime));
    }

    [Fact]
    public void Every_point_in_time_may_be_a_date_and_the_request_reads_the_same_once_it_is_written_out()
    {
        const string Window = """["2027-01-14T01:00Z", "2027-01-14T09:00Z"]""";
        var problem = Read(Request(
            problem: $$"""
                "traffic": [{ "window": {{Window}}, "factor": 2 }], "progress": { "now": "2027-01-14T00:30Z" },
                "shipments": [{ "id": "s", "pickup": { "id": "p", "x": 0, "y": 0, "windows": [{{Window}}] }, "delivery": { "id": "d", "x": 0, "y": 0 } }],
                """,
            type: $$""" "breaks": [{ "window": {{Window}}, "duration": 5 }], """,
            customer: """ "dueTime": "2027-01-14T02:00:30+01:00", "lateCost": 1, """));

        Assert.All([problem.Traffic![0].Window, problem.Shipments![0].Pickup.Windows![0], problem.VehicleTypes[0].Breaks![0].Window], window =>
            Assert.Equal([60m, 540m], window));
        Assert.Equal((30m, 60.5m), (problem.Progress!.Now, problem.Customers[0].DueTime));
        var written = JsonSerializer.SerializeToUtf8Bytes(new SolveRequest { Problem = problem }, ContractJson.WithoutNulls);
        Assert.Equal(written, JsonSerializer.SerializeToUtf8Bytes(new SolveRequest { Problem = Read(written) }, ContractJson.WithoutNulls));
    }

    [Fact]
    public void The_reader_and_the_units_agree_on_what_is_a_point_in_time()
    {
        Type[] records = [typeof(Depot), typeof(Customer), typeof(ShipmentEnd), typeof(VehicleType), typeof(DriverBreak), typeof(RouteStop), typeof(Shipment)];

        Assert.All(records.SelectMany(record => record.GetProperties()).Where(field => Measures.Of(field.Name) is not null), field =>
            Assert.Equal(Measures.Of(field.Name) == Measure.Instant, Instants.Holds(field)));
    }

    [Fact]
    public void A_request_without_dates_gets_none() => Assert.All(Solve(Request()), stop => Assert.Null(stop.StartAt));

    [Fact]
    public void Over_several_days_a_dated_window_is_on_its_day_by_that_days_clock()
    {
        var stop = Solve(Request(ThreeDays, DayShift, """ "window": ["2027-03-29T07:00+02:00", "2027-03-29T07:00+02:00"], """))[1];

        Assert.Equal((3, 420, "2027-03-29T07:00:00+02:00"), (stop.Day, stop.Start, stop.StartAt));
    }

    [Theory]
    [InlineData(""" "window": ["2027-03-28T00:00+01:00", "2027-03-29T23:00+02:00"], """, "2 3", 360, 1080)]
    [InlineData(""" "windows": [["2027-03-27T08:00+01:00", "2027-03-27T09:00+01:00"], ["2027-03-29T06:00Z", "2027-03-29T07:00Z"]], """, "1 3", 480, 540)]
    [InlineData(""" "window": [480, 540], """, "", 480, 540)]
    public void A_window_over_several_days_gives_the_days_and_their_hours(string window, string days, int opens, int closes)
    {
        var customer = Read(Request(ThreeDays, DayShift, window)).Customers[0];

        Assert.Equal(days, string.Join(' ', customer.Days ?? []));
        Assert.Equal([opens, closes], customer.Window ?? Assert.Single(customer.Windows!));
    }

    [Fact]
    public void The_small_hours_belong_to_the_night_shift_of_the_day_before()
    {
        var customer = Read(Request(
            ThreeDays,
            """ "shift": ["2027-01-14T22:00+01:00", "2027-01-15T06:00+01:00"], """,
            """ "window": ["2027-01-16T01:00+01:00", "2027-01-16T02:00+01:00"], "releaseTime": "2027-01-15T23:00+01:00", """)).Customers[0];

        Assert.Equal((2, 1500m, 2, 1380m), (Assert.Single(customer.Days!), customer.Window![0], customer.ReleaseDay, customer.ReleaseTime));
    }

    [Theory]
    [InlineData("", "", """ "window": ["2027-01-14T08:00", 900], """, "customers[0].window[0]", "with its zone")]
    [InlineData("", "", """ "window": ["2027-02-30T08:00Z", 900], """, "customers[0].window[0]", "with its zone")]
    [InlineData("", "", """ "loadingTime": "2027-01-14T08:00Z", """, "customers[0].loadingTime", "a number")]
    [InlineData("", "", """ "window": ["0001-01-01T00:00+01:00", 900], """, "customers[0].window[0]", "with its zone")]
    [InlineData("", "", """ "window": [0, "9999-12-31T23:59Z"], """, "customers[0].window[1]", "the year 9999")]
    [InlineData(""" "timeZone": "../UTC", """, "", "", "timeZone", "IANA")]
    [InlineData(""" "timeOrigin": "2027-01-15T00:00Z", """, "", """ "window": [0, "2027-01-14T08:00Z"], """, "customers[0].window[1]", "before timeOrigin")]
    [InlineData(ThreeDays, DayShift, """ "window": ["2027-03-27T14:00+01:00", "2027-03-28T10:00+02:00"], """, "customers[0].window", "other hours")]
    [InlineData(ThreeDays, DayShift, """ "window": [0, "2027-03-28T10:00+02:00"], """, "customers[0].window", "all of its times as dates")]
    [InlineData(ThreeDays, DayShift, """ "dueTime": "2027-03-28T10:00+02:00", "lateCost": 1, """, "customers[0].dueTime", "that one day")]
    [InlineData(ThreeDays, """ "shift": ["2027-01-14T06:00Z", "2027-01-16T18:00Z"], """, "", "vehicleTypes[0].shift", "holds on each day")]
    [InlineData(ThreeDays, "", """ "window": ["2027-03-27T08:00Z", "2027-03-27T09:00Z"], """, "vehicleTypes[0].shift", "at most 23 hours")]
    public void A_date_that_cannot_be_kept_is_refused_at_its_field(string problem, string type, string customer, string path, string advice)
    {
        var issue = Assert.Single(new RequestReader(Kinds.Catalog).Read(Request(problem, type, customer)).Issues);

        Assert.Equal($"problem.{path}", issue.Path);
        Assert.Contains(advice, issue.Message);
    }

    [Fact]
    public void Dates_need_a_time_unit() =>
        Assert.Equal("problem.timeUnit", Assert.Single(new RequestReader(Kinds.Catalog).Read(Request(type: DayShift, unit: null)).Issues).Path);

    [Fact]
    public void A_plan_from_outside_may_give_dates_alone_but_not_ones_that_belie_its_numbers()
    {
        RouteStop[] stops = [new() { Id = "hub", StartAt = "2027-03-27T05:00:00Z" }, new() { Id = "a", Start = 420, StartAt = "2027-03-27T07:01:00+01:00" }];
        var issues = new IssueList();

        var plan = (RoutingPlan)PlanDates.Read(
            Read(Request(type: DayShift)), new RoutingPlan { Routes = [new() { VehicleType = "van", Stops = stops }] }, issues);

        Assert.Equal(360, plan.Routes[0].Stops[0].Start);
        Assert.Equal("plan.routes[0].stops[1].startAt", Assert.Single(issues.ToList()).Path);
    }

    private static byte[] Request(string problem = "", string type = "", string customer = "", string? unit = "minutes") => Encoding.UTF8.GetBytes($$"""
        { "options": { "threads": 1 }, "problem": { {{problem}} "kind": "routing", "timeUnit": {{JsonSerializer.Serialize(unit)}},
          "travel": { "metric": "euclidean" }, "depots": [{ "id": "hub", "x": 0, "y": 0 }],
          "vehicleTypes": [{ {{type}} "id": "van", "depot": "hub", "capacity": 1 }],
          "customers": [{ {{customer}} "id": "a", "x": 60, "y": 0, "serviceTime": 30 }] } }
        """);

    private static RoutingProblem Read(byte[] json)
    {
        var read = new RequestReader(Kinds.Catalog).Read(json);
        Assert.Empty(read.Issues);
        return (RoutingProblem)read.Request!.Problem;
    }

    private static IReadOnlyList<RouteStop> Solve(byte[] json)
    {
        var result = Planner.Solve(json);
        Assert.Empty(result.Issues);
        return Assert.Single(result.Plan!.Value.Deserialize<RoutingPlan>(ContractJson.Options)!.Routes).Stops;
    }
}
