using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Tests.Routing.Bounds;

public sealed class StrengthTests
{
    [Fact]
    public void Full_loads_are_bounded_by_the_way_there_and_back()
    {
        var bound = RungsOf(Problem([Customer(0, 3, 4, demand: 50), Customer(1, 6, 8, demand: 50)])).Arithmetic();

        Assert.Equal((30, 2), (Math.Round(bound.Cost, 6), bound.Vehicles));
    }

    [Fact]
    public void Full_workdays_are_bounded_by_the_way_there_and_back_and_their_fixed_costs()
    {
        var problem = Problem([.. Enumerable.Range(0, 4).Select(index => Customer(index, 3, 4, demand: 0) with { ServiceTime = 10 })]);

        var bound = RungsOf(With(problem, van => van with { MaxDuration = 30, FixedCost = 100, ReloadAt = ["hub"] })).Arithmetic();

        Assert.Equal((220, 2), (Math.Round(bound.Cost, 4), bound.Vehicles));
    }

    [Fact]
    public void The_busiest_hour_sets_the_fleet()
    {
        var problem = Problem([.. Enumerable.Range(0, 12).Select(index => Customer(index, 3, 4, demand: 0) with { ServiceTime = 20, Window = [600, 660] })]);

        Assert.Equal(3, RungsOf(With(problem, van => van with { MaxDuration = 600 })).Arithmetic().Vehicles);
    }

    [Fact]
    public void A_part_of_a_vehicle_is_branched_into_a_whole_one()
    {
        // Trips of 20 each fill 2.2 workdays.
        var problem = Problem([.. Enumerable.Range(0, 11).Select(index => Customer(index, 6, 8, demand: 50))]);
        var rungs = RungsOf(With(problem, van => van with { MaxDuration = 100, FixedCost = 100, ReloadAt = ["hub"] }));

        Assert.InRange(rungs.Climb(rungs.Trips(), rounds: 40), 515, 520);
    }

    [Fact]
    public void A_count_of_vehicles_that_is_proved_later_raises_the_bound_again()
    {
        var problem = Problem([.. Enumerable.Range(0, 3).Select(index => Customer(index, 6, 8, demand: 50))]);
        var rungs = RungsOf(With(problem, van => van with { MaxDuration = 100, FixedCost = 100, ReloadAt = ["hub"] }));
        var bound = rungs.Trips()!;
        Assert.InRange(rungs.Climb(bound, rounds: 40), 155, 160);

        bound.Require(2);

        Assert.InRange(rungs.Climb(bound, rounds: 40), 255, 260);
    }

    [Fact]
    public void The_busiest_day_sets_the_fleet_of_a_week()
    {
        var problem = Problem(
            [.. Enumerable.Range(0, 9).Select(index => Customer(index, 6, 8, demand: 50) with { Days = [index < 8 ? 1 : 2] })]) with
        { Days = 5 };
        var rungs = RungsOf(With(problem, van => van with { MaxDuration = 40, FixedCost = 100, ReloadAt = ["hub"] }));

        Assert.InRange(rungs.Climb(rungs.Trips(), rounds: 40), 570, 580);
    }

    [Fact]
    public void A_day_of_a_hundred_stops_with_slots_shifts_and_reloads_gets_a_close_bound()
    {
        var result = Planner.Solve(new SolveRequest { Problem = Day(100), Options = new SolveOptions { WorkLimit = 3 } });

        Assert.InRange(result.Gap!.Value, 0, 0.15);
        Assert.InRange(result.FewestVehicles!.Value, 3, result.Plan!.Value.GetProperty("routes").GetArrayLength());
    }

    [Fact]
    public void More_threads_give_the_same_bound()
    {
        var rungs = RungsOf(Day(700));

        var bounds = new[] { 1, 3 }.Select(threads => rungs.Climb(rungs.Trips(), rounds: 1, threads: threads)).ToList();

        Assert.Equal(bounds[0], bounds[1]);
        Assert.InRange(bounds[0], 1, double.MaxValue);
    }

    [Fact]
    public void Wages_are_paid_for_driving_service_overtime_and_a_break_that_cannot_be_avoided()
    {
        var problem = With(Problem([Customer(0, 30, 40, demand: 1) with { ServiceTime = 70 }]), van => van with
        {
            FixedCost = 10,
            Shift = [0, 200],
            DurationCost = 2,
            OvertimeAfter = 180,
            OvertimeCost = 3,
            Breaks = [new DriverBreak { Window = [90, 110], Duration = 30 }],
        });

        AssertReaches(10 + 100 + (2 * 200) + (3 * 20), problem);
    }

    [Fact]
    public void Lateness_is_paid_that_only_the_order_of_the_stops_causes()
    {
        var problem = Problem(
            [.. Enumerable.Range(0, 2).Select(index => Customer(index, 6, 8, demand: 1) with { ServiceTime = 30, DueTime = 10, LateCost = 1 })]);

        AssertReaches(100 + 20 + 30, With(problem, van => van with { FixedCost = 100, Shift = [0, 400] }));
    }

    [Fact]
    public void Nobody_is_served_between_two_windows()
    {
        var problem = Problem(
            [.. Enumerable.Range(0, 6).Select(index => Customer(index, 6, 8, demand: 1) with { ServiceTime = 30, Windows = [[20, 30], [200, 210]] })]);

        AssertReaches(3 * 20, With(problem, van => van with { Shift = [0, 300] }));
    }

    [Fact]
    public void Volume_and_pickups_fill_trips()
    {
        Dictionary<string, decimal> volume = new() { ["m3"] = 4 };
        var problem = Problem([.. Enumerable.Range(0, 6).Select(index => Customer(index, 6, 8, demand: 1) with { Pickups = volume })]);

        AssertReaches(3 * 20, With(problem, van => van with { Capacities = new Dictionary<string, decimal> { ["m3"] = 8 } }));
    }

    [Fact]
    public void A_shared_spot_takes_its_setup_once()
    {
        var problem = Problem([.. Enumerable.Range(0, 2).Select(index => Customer(index, 6, 8, demand: 1) with { SetupTime = 50, ServiceTime = 5 })]);

        AssertReaches(20 + 20 + 50 + 10, With(problem, van => van with { DurationCost = 1 }));
    }

    [Fact]
    public void The_longest_workday_is_at_least_the_mean_one()
    {
        var problem = Problem([.. Enumerable.Range(0, 4).Select(index => Customer(index, 6, 8, demand: 50))]) with { LongestWorkdayCost = 1 };

        AssertReaches(80 + 40, With(problem, van => van with { Count = 2, ReloadAt = ["hub"] }));
    }

    [Fact]
    public void Full_shipments_that_are_picked_up_at_one_time_need_a_vehicle_each()
    {
        Shipment Draw(int index) => new()
        {
            Id = $"s{index}",
            Demand = 30,
            Pickup = new ShipmentEnd { Id = $"p{index}", X = 0, Y = 10, Window = [10, 20] },
            Delivery = new ShipmentEnd { Id = $"d{index}", X = 0, Y = 50 },
        };
        var problem = Problem([]) with { Shipments = [.. Enumerable.Range(0, 3).Select(Draw)] };

        Assert.Equal(3, RungsOf(problem).Arithmetic().Vehicles);
        AssertReaches(3 * 100, problem);
    }

    [Fact]
    public void Where_the_fewest_vehicles_come_first_the_cost_has_a_bound_of_its_own()
    {
        var problem = With(Day(150), van => van with { FixedCost = 0 }) with { FewestVehiclesFirst = true };

        var result = Planner.Solve(new SolveRequest { Problem = problem, Options = new SolveOptions { WorkLimit = 0.5 } });

        Assert.InRange(result.LowerBound!.Value, 0.5 * result.Cost!.Value, result.Cost.Value);
    }

    private static void AssertReaches(double optimum, RoutingProblem problem)
    {
        var rungs = RungsOf(problem);
        Assert.InRange(rungs.Climb(rungs.Trips(), rounds: 20), 0.97 * optimum, optimum);
    }

    private static Rungs RungsOf(RoutingProblem problem) => new(Instance.Of(problem));

    private static RoutingProblem With(RoutingProblem problem, Func<VehicleType, VehicleType> change) =>
        problem with { VehicleTypes = [change(problem.VehicleTypes[0])] };

    private static RoutingProblem Day(int stops)
    {
        var random = new Random(stops);
        Customer Draw(int index)
        {
            var opens = 60 * random.Next(8, 18);
            return Customer(index, random.Next(-15, 15), random.Next(-15, 15), random.Next(1, 7)) with { ServiceTime = 8, Window = [opens, opens + 120] };
        }

        var problem = Problem([.. Enumerable.Range(0, stops).Select(Draw)]);
        return With(problem, van => van with { MaxDuration = 480, FixedCost = 100, ReloadAt = ["hub"] });
    }

    private static Customer Customer(int index, double x, double y, int demand) => new() { Id = $"c{index}", X = x, Y = y, Demand = demand };

    private static RoutingProblem Problem(Customer[] customers) => new()
    {
        Travel = new Travel { Metric = TravelMetric.Euclidean },
        Depots = [new Depot { Id = "hub", X = 0, Y = 0 }],
        VehicleTypes = [new VehicleType { Id = "van", Capacity = 50, Depot = "hub" }],
        Customers = customers,
    };
}
