using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rewriting;
using Orchestrator.Problems.Tests.Routing.Timetabling;
using static Orchestrator.Problems.Tests.Routing.Samples;

namespace Orchestrator.Problems.Tests.Routing.Rewriting;

public class ProgressTests
{
    [Fact]
    public void A_random_day_is_planned_again_at_the_cost_that_enumeration_gives()
    {
        List<string> faults = [];
        var (seeds, planned) = (Seeds.Count(40), 0);
        for (var seed = 0; seed < seeds; seed++)
        {
            var day = new RandomDay(seed);
            if (day.Problem.Pins is [{ Stops: [var one, var other] }] && one == other)
            {
                continue;
            }

            var (optimum, result) = (day.Optimum(), default(SolveResult));
            var error = Record.Exception(() =>
                result = Planner.Solve(new SolveRequest { Problem = day.Problem, Options = new() { Threads = 1, WorkLimit = 3 } }));
            planned += optimum is null ? 0 : 1;
            if (optimum is null
                ? result?.Status != SolveStatus.Infeasible
                : result?.Status != SolveStatus.Optimal || Math.Abs(result.Cost!.Value - optimum.Value) > 1e-5)
            {
                faults.Add($"Seed {seed}: {result?.Status} from {result?.LowerBound} to {result?.Cost}, not {optimum}. "
                    + $"{error?.Message} {string.Join(' ', result?.Issues ?? [])}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(planned, seeds / 2, seeds);
    }

    [Fact]
    public void A_route_that_has_kept_to_its_best_timetable_costs_the_same_from_each_of_its_stops_on()
    {
        var compared = 0;
        foreach (var seed in Enumerable.Range(0, 10 * Seeds.Count(40)))
        {
            var sample = new RandomRoute(seed);
            var instance = Instance.Of(sample.Problem);
            var cost = instance.Cost([sample.Route], []);
            if (sample.Days.Length > 1 || double.IsInfinity(cost) || sample.Problem is { Traffic: not null, VehicleTypes: [{ DrivingRest: not null }] })
            {
                continue;
            }

            var route = new RoutingForm(instance).ToPlan([sample.Route]).Routes[0] with { Continues = 0 };
            foreach (var day in Enumerable.Range(1, route.Stops.Count - 1).Select(done => sample.Problem with { Progress = After(route, done) }))
            {
                var rewriter = Rewriter.Of(day);
                if (!new RestOfDay(day, _ => 1).Refusals.Any())
                {
                    var routes = rewriter.ToRoutes(new() { Routes = [route] });
                    var (rest, where) = (rewriter.Instance.Cost(routes, []), $"Seed {seed} at {day.Progress!.Now}");
                    Assert.True(Math.Abs(rest - cost) < 1e-4, $"{where}: {rest} in place of {cost}.");
                    var check = RoutingChecker.Check(day, (RoutingPlan)rewriter.Instance.Form.ToPlan(routes));
                    Assert.True(check.Passed && Math.Abs(check.Cost - cost) < 1e-4, $"{where}: {check.Cost}, {string.Join(' ', check.Violations)}");
                    compared++;
                }
            }
        }

        Assert.True(compared > 300);
    }

    [Fact]
    public void What_has_been_done_comes_back_and_the_vehicle_goes_on_from_its_position()
    {
        var route = Out with { Position = new() { Id = "here", X = 12, Y = 0 } };

        var result = Solve(Day(Van, route, now: 20));

        Assert.Equal((SolveStatus.Optimal, 40), (result.Status, result.Cost));
        Assert.Equal(0, RouteOf(result).Continues);
        Assert.Equal([("hub", 0), ("a", 10), ("here", 20), ("b", 28), ("hub", 48.0)], RouteOf(result).Stops.Select(stop => (stop.Id, stop.Start!.Value)));
    }

    [Theory]
    [InlineData(false, 13 + 30 + 3)]
    [InlineData(true, 13 + 30)]
    public void Driving_that_has_been_done_counts_towards_the_next_rest(bool hasRested, double end)
    {
        var type = Van with { DistanceCost = 0, DurationCost = 1, DrivingRest = new() { After = 30, Duration = 3 } };

        var result = Solve(Day(type, Out with { Breaks = hasRested ? [new() { Start = 10, Duration = 3 }] : null }, now: 13));

        Assert.Equal((SolveStatus.Optimal, end), (result.Status, result.Cost));
    }

    [Theory]
    [InlineData(14, false, 49)]
    [InlineData(14, true, 45)]
    [InlineData(21, false, 51)]
    public void A_break_is_still_due_unless_it_has_been_taken_or_its_window_has_closed(int now, bool isTaken, double end)
    {
        var type = Van with { DistanceCost = 0, DurationCost = 1, Breaks = [new() { Window = [10, 20], Duration = 5 }] };

        var result = Solve(Day(type, Out with { Breaks = isTaken ? [new() { Start = 10, Duration = 5 }] : null }, now));

        Assert.Equal((SolveStatus.Optimal, end), (result.Status, result.Cost));
    }

    [Theory]
    [InlineData(40, true)]
    [InlineData(39, false)]
    public void A_drone_goes_on_with_the_battery_that_it_has_left(int battery, bool suffices)
    {
        var result = Solve(Day(Van with { Drone = Copter with { BatteryCapacity = battery } }, Out, now: 10));

        Assert.Equal(suffices ? (SolveStatus.Optimal, 40 + (2 * 40)) : (SolveStatus.Infeasible, (double?)null), (result.Status, Round(result.Cost)));
    }

    [Fact]
    public void The_rest_of_a_split_order_is_served_after_the_load_that_has_been()
    {
        var route = new RouteProgress { VehicleType = "van", Done = [Done("hub", 0), Done("a", 10) with { Share = 0.4m }] };
        var problem = Serving(Van with { ReloadAt = ["hub"] }, At("a", 10) with { Demand = 25, Split = true });

        var result = Solve(problem with { Progress = new() { Now = 10, Routes = [route] } });

        Assert.Equal((SolveStatus.Optimal, 60), (result.Status, result.Cost));
        Assert.Equal([0.2m, 0.4m, 0.4m], RouteOf(result).Stops.Select(stop => stop.Share).OfType<decimal>().Order());
    }

    [Fact]
    public void A_vehicle_that_must_keep_its_depots_in_balance_is_refused_by_name()
    {
        var problem = Day(Van with { OtherDepots = ["east"], EndsElsewhere = true }, Out, now: 10) with { Depots = [Hub, Hub with { Id = "east" }] };

        var result = Solve(problem);

        Assert.Equal(SolveStatus.Invalid, result.Status);
        Assert.Contains(result.Issues, issue => issue.Path == "problem.progress.routes[0]" && issue.Message.Contains("endsElsewhere"));
    }

    private static RouteProgress Out => new() { VehicleType = "van", Done = [Done("hub", 0), Done("a", 10)], OnBoard = ["b"] };

    private static DayProgress After(VehicleRoute route, int done) => new()
    {
        Now = (decimal)route.Stops[done - 1].Start!,
        Routes =
        [
            new()
            {
                VehicleType = route.VehicleType,
                Done = [.. route.Stops.Take(done)],
                Breaks = route.Breaks?.Where(taken => taken.Start < route.Stops[done - 1].Start).ToList(),
                OnBoard = [.. route.Stops.Skip(done).Select(stop => stop.Id).TakeWhile(id => id != "hub").Except(["from", "to"])],
            },
        ],
    };

    private static double? Round(double? cost) => cost is { } known ? Math.Round(known, 6) : null;

    private static RouteStop Done(string id, double time) => new() { Id = id, Start = time, Departure = time };

    private static RoutingProblem Day(VehicleType type, RouteProgress route, int now) =>
        Serving(type, At("a", 10), At("b", 20)) with { Progress = new() { Now = now, Routes = [route] } };

    private static VehicleRoute RouteOf(SolveResult result) => result.Plan!.Value.Deserialize<RoutingPlan>(ContractJson.Options)!.Routes.Single();
}
