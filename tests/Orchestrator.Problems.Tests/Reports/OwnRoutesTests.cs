using System.Text;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Reports;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Explaining;

namespace Orchestrator.Problems.Tests.Reports;

public sealed class OwnRoutesTests
{
    private static readonly VehicleType Van = new()
    {
        Id = "van",
        Depot = "hub",
        Capacity = 10,
        ReloadAt = ["hub"],
        DurationCost = 1,
        Breaks = [new() { Window = [520, 540], Duration = 30 }],
    };

    private static readonly RoutingProblem Day = new()
    {
        TimeUnit = TimeUnit.Minutes,
        Travel = new Travel { Metric = TravelMetric.Euclidean },
        Depots = [new() { Id = "hub", X = 0, Y = 0 }],
        VehicleTypes = [Van],
        Customers =
        [
            new() { Id = "=a", X = 10, Y = 0, Demand = 6, Window = [480, 490] },
            new() { Id = "2", X = 20, Y = 0, Demand = 4, Window = [600, 610] },
        ],
    };

    [Theory]
    [InlineData("route,id\nnorth,=a\nnorth,2\n")]
    [InlineData("Monday\nKunde;Tour Nr.;Position\n2;1;2\n=a;1;1\n=a;1;1\nsomeone else;;\n")]
    [InlineData("id,route,stop\n2,1,2\n=a,1,1\n")]
    [InlineData("route,stop,id,role\n1,1,hub,depot\n1,3,'=a,customer\n1,2,2,customer\n1,4,hub,depot\n")]
    public void A_sequence_gets_its_depots_and_its_cheapest_timetable(string table)
    {
        var (plan, check) = Judge(Day, table);

        Assert.Empty(check.Violations);
        Assert.Equal([("hub", 480), ("=a", 490), ("2", 600), ("hub", 620)], plan.Routes.Single().Stops.Select(stop => (stop.Id, stop.Start)));
        Assert.Single(plan.Routes[0].Breaks!);
        Assert.Equal(40 + 140, check.Cost, 6);
    }

    [Fact]
    public void A_sequence_that_cannot_be_on_time_is_as_little_late_as_it_can_be_and_only_its_own_faults_are_listed()
    {
        var (plan, check) = Judge(Day with { VehicleTypes = [Van with { Capacity = 9 }] }, "route,id\n1,2\n1,=a\n");

        Assert.Equal(610, plan.Routes[0].Stops[2].Start);
        Assert.Equal(2, check.Violations.Count);
        Assert.All(
            ["'=a' starts at 610 (10:10), after its window closes at 490 (08:10)", "carries 10"],
            words => Assert.Contains(check.Violations, fault => fault.Message.Contains(words)));
    }

    [Fact]
    public void A_missing_road_is_not_buried_under_missing_times()
    {
        var travel = new Travel { Ids = ["hub", "=a", "2"], Distance = [[0, 1, 1], [1, 0, null], [1, 1, 0]] };

        var (_, check) = Judge(Day with { Travel = travel }, "route,id\n1,=a\n1,2\n");

        Assert.Equal(["Route '1': There is no road", "Route '1': No times can be "], check.Violations.Select(fault => fault.Message[..27]));
    }

    [Fact]
    public void Shipments_open_ends_days_and_shares_are_timed()
    {
        var problem = Day with
        {
            Days = 2,
            VehicleTypes = [Van with { EndsAtLastStop = true, Breaks = null }],
            Customers = [Day.Customers[0] with { Demand = 16, Split = true, Window = null }],
            Shipments = [new() { Id = "s", Demand = 1, Pickup = new() { Id = "p", X = 1, Y = 0 }, Delivery = new() { Id = "d", X = 5, Y = 0 } }],
        };

        var (plan, check) = Judge(problem, "route,day,id,share\n1,1,=a,0.625\n1,1,hub,\n1,1,=a,0.375\n1,2,s,\n1,2,s,\n");

        Assert.Empty(check.Violations);
        Assert.Equal(["hub", "=a", "hub", "=a", "hub", "p", "d"], plan.Routes[0].Stops.Select(stop => stop.Id));
        Assert.Equal(2 * (30 + 5), check.Cost, 6);
    }

    [Theory]
    [InlineData("van,a\nvan,b\nvan,s1\nvan,s1\n")]
    [InlineData("van,b\nvan,s1/from\nvan,s1/to\n")]
    public void A_begun_route_goes_on_from_what_has_been_done(string rows)
    {
        var (plan, check) = Judge(BusyDay.Problem with { Customers = [.. BusyDay.Problem.Customers.Take(2)] }, $"vehicle,id\n{rows}");

        Assert.Empty(check.Violations);
        Assert.Equal(BusyDay.Plan.Routes[0].Stops.Select(stop => (stop.Id, stop.Start)), plan.Routes[0].Stops.Select(stop => (stop.Id, stop.Start)));
    }

    [Theory]
    [InlineData("id,weight\n2,4\n", "no column 'route'")]
    [InlineData("route,id\n1,2\n1,z\n", "row 3, column B: 'z' is no place")]
    [InlineData("route,id\n1,y\n", "has the ids")]
    [InlineData("route,id,sequence\n1,2,first\n1,=a,2\n", "'first' is no number")]
    [InlineData("route,id,vehicleType\n1,2,lorry\n", "write one of van")]
    public void A_table_that_cannot_be_read_says_where_and_why(string table, string words) =>
        Assert.Contains(words, Assert.Throws<FormatException>(() => Judge(Day, table)).Message);

    [Theory]
    [InlineData("routing")]
    [InlineData("routing-multi-day")]
    [InlineData("routing-inter-depot")]
    [InlineData("routing-refuelling")]
    [InlineData("routing-drones")]
    public void An_exported_plan_is_read_back_at_its_own_cost(string example)
    {
        var request = new RequestReading.RequestReader(Kinds.Catalog).Read(Formats.Templates.Json(example)).Request!;
        var result = Planner.Solve(request with { Options = new SolveOptions { Gap = 0.9, Threads = 1, TimeLimitSeconds = 20 } });
        using var file = new MemoryStream();
        PlanExport.Write(request.Problem, result, ExportFormat.Xlsx, file);

        var (_, check) = OwnRoutes.Judge((RoutingProblem)request.Problem, RouteList.Read("plan.xlsx", file.ToArray(), request.Problem, Kinds.Catalog));

        Assert.Empty(check.Violations);
        Assert.Equal(result.Cost!.Value, check.Cost, 6);
    }

    [Fact]
    public void The_report_sets_the_own_routes_beside_the_plan()
    {
        var (ours, theirs) = (Judge(Day, "route,id\n1,=a\n2,2\n"), Judge(Day with { VehicleTypes = [Van with { Capacity = 9 }] }, "route,id\n1,=a\n1,2\n"));
        var result = new SolveResult
        {
            Id = "day",
            Status = SolveStatus.Feasible,
            Cost = ours.Check.Cost,
            CostSplit = ours.Check.CostSplit,
            Plan = JsonSerializer.SerializeToElement(ours.Plan, ContractJson.WithoutNulls),
        };

        var report = ReportTests.Content(Report.Html(Day, result, own: new OwnPlan("<mine>.csv", theirs.Plan, theirs.Check))).Value;

        Assert.All(
            [
                "Your routes break the rules in 1 place, and cost 180. This plan costs 60 (33.3%) less.", "<mine>.csv", "Cost180120−60", "Vehicles12+1",
                "Distance4060+20", "Working time2 h 20 min1 h 00 min−1 h 20 min", "carries 10",
            ],
            words => Assert.Contains(words, report));
    }

    internal static (RoutingPlan Plan, PlanCheck Check) Judge(RoutingProblem problem, string table) =>
        OwnRoutes.Judge(problem, RouteList.Read("own.csv", Encoding.UTF8.GetBytes(table), problem, Kinds.Catalog));
}
