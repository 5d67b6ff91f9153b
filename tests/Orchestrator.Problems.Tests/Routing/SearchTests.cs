using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.Problems.Routing.Search;
using Orchestrator.Problems.Routing.Search.Moves;
using Orchestrator.Problems.Routing.Search.Solutions;
using Orchestrator.Problems.Tests.Routing.Proof;
using Orchestrator.Solvers;
using static Orchestrator.Problems.Tests.Routing.Samples;

namespace Orchestrator.Problems.Tests.Routing;

public class SearchTests
{
    private static readonly Deadline Ample = Deadline.After(3600);

    [Fact]
    public void The_search_alone_finds_a_plan_for_every_tiny_case_that_has_one_and_nearly_always_the_best()
    {
        var (solvable, best) = (0, 0);
        foreach (var (seed, problem) in Enumerable.Range(0, 200).Select(seed => (seed, RandomProblem.Of(seed, 1, 6))))
        {
            if (Exhaustive.Optimum(problem) is { } optimum)
            {
                var cost = Search(problem, search => search.Run(Ample, threads: 1, stopWhenStalled: true)).Cost;

                Assert.True(cost is not null, $"Seed {seed} has a plan.");
                Assert.InRange(cost.Value, optimum * (1 - 1e-9), double.MaxValue);
                (solvable, best) = (solvable + 1, best + (cost <= optimum * (1 + 1e-9) ? 1 : 0));
            }
        }

        Assert.InRange(solvable, 50, 200);
        Assert.InRange(best, 0.98 * solvable, solvable);
    }

    [Fact]
    public void A_solution_agrees_with_the_scheduler_through_every_move_and_undo()
    {
        foreach (var seed in Enumerable.Range(0, 400))
        {
            var (instance, random) = (Instance.Under(
                seed % 3 == 0 ? [.. RuleBook.All, .. DeclaredLimit.Random(seed)] : RuleBook.All,
                EveryRule.Of(seed, 8, 20) with { TimeUnit = seed % 2 == 0 ? TimeUnit.Hours : null }), new FastRandom(seed));
            var solution = new Solution(instance, Subproblem.Whole(instance, []));
            var (weights, recreate) = (new PenaltyWeights(instance).Current, new Recreate(solution, random, pins: null));
            recreate.Complete(weights, Ample);
            solution.Commit();
            for (var step = 0; step < 100; step++)
            {
                var (before, centre) = (solution.ToRoutes(), random.Next(instance.CustomerCount));
                var depotMoves = new DepotMoves(solution, random);
                new RouteMoves(solution, random, depotMoves).At(centre);
                depotMoves.At(random.Next(instance.CustomerCount));
                new Ruin(solution, random).Around(centre, 3);
                solution.Update();
                var isComplete = recreate.Within(double.PositiveInfinity, weights);
                new TripExchange(solution).Relieve(weights);
                if (isComplete && random.Chance(0.5))
                {
                    solution.Commit();
                }
                else
                {
                    solution.Undo();
                    Assert.Equal(before, solution.ToRoutes());
                }

                AssertTrue(solution);
            }
        }
    }

    [Fact]
    public void A_returned_plan_is_accepted_as_an_initial_plan_with_no_time_to_search()
    {
        var solved = Enumerable.Range(0, 40)
            .Select(seed => EveryRule.Of(seed, 8, 20))
            .Select(problem => (Problem: problem, First: Search(problem, search => search.FindFirstPlan(Ample))))
            .Where(run => run.First.Plan is not null)
            .ToList();

        Assert.InRange(solved.Count, 5, 40);
        Assert.All(solved, run => Assert.InRange(
            Search(run.Problem with { InitialPlan = PlanOf(run.First) }, search => search.FindFirstPlan(Deadline.After(0))).Cost!.Value,
            0,
            run.First.Cost!.Value));
    }

    [Fact]
    public void An_initial_plan_that_no_longer_fits_is_repaired()
    {
        var problem = Serving(Van with { Count = 2 }, At("a", 5) with { Demand = 6 }, At("b", 10) with { Demand = 6 }, At("c", -3), At("new", 4)) with
        {
            InitialPlan = new RoutingPlan
            {
                Routes =
            [
                Driving("van", "hub", "a", "gone", "hub", "b", "a", "hub"),
                Driving("sold", "old hub", "c"),
                Driving("van"),
                Driving("van", "hub", "hub"),
            ]
            },
        };

        Assert.Equal([[4, 0, 1, 4], [4, 2, 4]], InitialPlan.Salvage(Instance.Of(problem)).Select(route => route.Stops));
        Assert.Equal(36, Search(problem, search => search.FindFirstPlan(Ample)).Cost);
    }

    [Fact]
    public void A_far_customer_is_reached_by_a_row_of_stations_there_and_back()
    {
        var problem = Serving(Van with { Range = 10 }, At("far", 34)) with
        {
            Stations = [.. Enumerable.Range(1, 3).Select(step => new Station { Id = $"s{step}", X = 10 * step, Y = 0 })],
        };

        var plan = PlanOf(Search(problem, search => search.FindFirstPlan(Ample)));

        Assert.Equal(["hub", "s1", "s2", "s3", "far", "s3", "s2", "s1", "hub"], Assert.Single(plan.Routes).Stops.Select(stop => stop.Id));
        Assert.Contains("s3 30 (refuels) > far 34", Described(problem, plan));
    }

    [Fact]
    public void Tomorrows_goods_are_loaded_on_the_way_home()
    {
        var van = Van with { StartsEmpty = true, ReloadAt = ["plant"] };
        var problem = Serving(van, At("east", 12) with { Demand = 10, Days = [1] }, At("west", -5) with { Demand = 7, Days = [2] }) with
        {
            Days = 2,
            Depots = [Hub, Hub with { Id = "plant", X = 10 }],
        };

        Assert.Equal(
            """
            Route 1 (van)
              Day 1, from 0 to 24
                Empty: hub 0 > plant 10
                Trip 1, load 10: plant 10 > east 12 > plant 14
                Trip 2, load 7: plant 14 > hub 24
              Night at hub, with 7 on board
              Day 2, from 0 to 10
                Trip 2 goes on, load 7: hub 0 > west 5 > hub 10

            """,
            Described(problem, PlanOf(Search(problem, search => search.FindFirstPlan(Ample)))));
    }

    [Fact]
    public void Recombining_joins_the_good_trips_of_two_plans()
    {
        var instance = Instance.Of(
            Serving(Van with { Capacity = 2, ReloadAt = ["hub"] }, [.. new[] { 10, 11, -10, -11 }.Select(x => At($"{x}", x) with { Demand = 1 })]));
        Route[] east = [new(0, [4, 0, 1, 4, 2, 4, 3, 4])], west = [new(0, [4, 0, 4, 1, 4, 2, 3, 4])];
        var pool = new RoutePool(instance);
        pool.Add([.. east, .. west], 64);

        var combined = new Recombiner(instance, pool, Backends.Load("highs")).Combine(east, 64, new FastRandom(1), Ample);

        Assert.Equal(44, instance.Cost(Assert.Single(combined!)));
    }

    [Fact]
    public void Regions_improve_a_large_plan_side_by_side()
    {
        var random = new Random(1);
        var problem = Serving(
            Van with { Count = 12, Capacity = 30, ReloadAt = ["hub"], MaxDuration = 900 },
            [.. Enumerable.Range(0, 600).Select(index =>
                At($"c{index}", random.Next(-50, 50)) with { Y = random.Next(-50, 50), Demand = random.Next(1, 5), Penalty = index % 9 == 0 ? 5 : null })]);
        var instance = Instance.Of(problem);
        using var scoreboard = new Scoreboard(new RoutingKind(), new SolveRequest { Problem = problem }, new IncumbentAndBound());
        var (incumbent, pool) = (new Incumbent(instance, scoreboard), new RoutePool(instance));
        var workers = Enumerable.Range(0, 3).Select(seed => new SearchWorker(instance, incumbent, pool, new FastRandom(seed))).ToArray();
        var built = workers[0].Round([], Temperature.Cold, steps: 1, Ample);

        new RegionalSearch(instance, incumbent, pool, workers)
            .Run(Subproblem.Whole(instance, built.Current), Temperature.Falling(Temperature.Mild, 30_000, Ample), Ample);

        Assert.InRange(scoreboard.Cost, 1, 0.95 * built.BestCost);
    }

    [Fact]
    public void Regions_keep_the_limits_that_they_share()
    {
        var random = new Random(2);
        string[] depots = ["hub", "east", "west"];
        var van = Van with { Count = 30, Capacity = 20, OtherDepots = depots, EndsElsewhere = true, ReloadAt = depots, Range = 150, MaxDuration = 300 };
        var problem = Serving(
            van,
            [.. Enumerable.Range(0, 400).Select(index =>
                At($"c{index}", random.Next(-50, 50)) with { Y = random.Next(-50, 50), Demand = random.Next(1, 5), Days = [1 + (index % 2)] })]) with
        {
            Days = 2,
            MaxVehicles = 20,
            Depots = [Hub with { Capacity = 5 }, Hub with { Id = "east", X = 30, Capacity = 14 }, Hub with { Id = "west", X = -30, Capacity = 14 }],
            Stations = [new Station { Id = "north", X = 0, Y = 30 }, new Station { Id = "south", X = 0, Y = -30 }],
        };
        var instance = Instance.Of(problem);
        using var scoreboard = new Scoreboard(new RoutingKind(), new SolveRequest { Problem = problem }, new IncumbentAndBound());
        var (incumbent, pool) = (new Incumbent(instance, scoreboard), new RoutePool(instance));
        var workers = Enumerable.Range(0, 2).Select(seed => new SearchWorker(instance, incumbent, pool, new FastRandom(seed))).ToArray();

        new RegionalSearch(instance, incumbent, pool, workers).Run(Subproblem.Whole(instance, []), Temperature.Falling(Temperature.Mild, 20_000, Ample), Ample);

        Assert.True(instance.Shared.Allow(incumbent.Routes!));
    }

    [Fact]
    public void A_large_first_plan_is_made_of_neighbours()
    {
        var grid = Enumerable.Range(0, 900).Select(index => At($"c{index}", 100 + (index % 30)) with { Y = index / 30, Demand = 1 }).ToArray();
        var radial = grid.Sum(customer => 2 * double.Hypot(customer.X!.Value, customer.Y!.Value) / 10);

        var built = Search(Serving(Van with { Count = null }, grid), search => search.FindFirstPlan(Deadline.After(0)));

        Assert.InRange(built.Cost!.Value, radial, 1.12 * radial);
    }

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(1e-6, 1e-9)]
    public void The_driving_is_resolved_beside_huge_fixed_costs_and_in_tiny_units(double fixedCost, double distanceCost)
    {
        double Distance(decimal fixedCost, decimal distanceCost)
        {
            var problem = Serving(Van with { Count = null, Capacity = 7, FixedCost = fixedCost, DistanceCost = distanceCost }, Scattered(20));
            return Search(problem, search => search.Run(Work(2), threads: 1, stopWhenStalled: true)).CostSplit!["distance"] / (double)distanceCost;
        }

        Assert.Equal(Distance(1000, 1), Distance((decimal)fixedCost, (decimal)distanceCost), tolerance: 1e-3);
    }

    [Fact]
    public void A_vehicle_that_no_single_step_can_empty_is_given_up()
    {
        // Two routes of 50 stops, each too long to be dissolved by a move, fit one vehicle.
        var problem = Serving(Van with { Count = null, Capacity = 100, FixedCost = 10_000 }, Scattered(100));
        var instance = Instance.Of(problem);
        using var scoreboard = new Scoreboard(new RoutingKind(), new SolveRequest { Problem = problem }, new IncumbentAndBound());
        var incumbent = new Incumbent(instance, scoreboard);
        Route[] halves = [.. instance.Errands.Chunk(50).Select(half => new Route(0, [100, .. half, 100]))];
        incumbent.Offer(halves, instance.Cost(halves, []));

        new SearchWorker(instance, incumbent, new RoutePool(instance), new FastRandom(1)).MinimiseFleet(Work(5), Ample);

        Assert.Single(incumbent.Routes!);
    }

    [Theory]
    [InlineData(80)]
    [InlineData(400)]
    public void A_search_in_many_turns_does_about_as_well_as_in_one(int customers)
    {
        const int Turns = 20;
        const double Turn = 0.03;
        var problem = Serving(Van with { Count = null }, Scattered(customers));

        var whole = Search(problem, search => search.Run(Work(Turns * Turn), threads: 1));
        var inTurns = Search(problem, search =>
        {
            for (var left = Turns - 1; left >= 0; left--)
            {
                search.Run(Work(Turn), threads: 1, secondsToCome: left * Turn);
            }
        });

        Assert.InRange(inTurns.Cost!.Value, 1, 1.015 * whole.Cost!.Value);
    }

    internal static Deadline Work(double units) => Deadline.After(units, Clock.OfWork(), default);

    internal static Customer[] Scattered(int count)
    {
        var random = new Random(count);
        return [.. Enumerable.Range(0, count).Select(index => At($"c{index}", random.Next(-50, 50)) with { Y = random.Next(-50, 50), Demand = 1 })];
    }

    internal static IncumbentAndBound Search(Instance instance, Action<PlanSearch> run)
    {
        var request = new SolveRequest { Problem = instance.Problem };
        using var scoreboard = new Scoreboard(new RoutingKind(), request, new IncumbentAndBound());
        run(new PlanSearch(instance, new PhaseContext(request.Options, Backends.Load("highs"), scoreboard, Ample, null)));
        return scoreboard.Snapshot();
    }

    private static IncumbentAndBound Search(RoutingProblem problem, Action<PlanSearch> run) => Search(Instance.Of(problem), run);

    internal static RoutingPlan PlanOf(IncumbentAndBound standing) =>
        System.Text.Json.JsonSerializer.Deserialize<RoutingPlan>(standing.Plan!.Value, ContractJson.Options)!;

    private static string Described(RoutingProblem problem, RoutingPlan plan)
    {
        using var text = new StringWriter { NewLine = "\n" };
        RoutingDescriber.Describe(problem, plan, text);
        return text.ToString();
    }

    private static void AssertTrue(Solution solution)
    {
        var (instance, routes) = (solution.Instance, solution.ToRoutes());
        Assert.Equal(solution.Customers, routes
            .SelectMany(route => route.Stops)
            .Where(instance.IsCustomer)
            .Select(instance.ErrandOf)
            .Concat(solution.Customers.Where(solution.IsLeftOut))
            .Order());
        Assert.All(
            instance.Vehicles,
            vehicle => Assert.InRange(routes.Count(route => instance.Vehicles[route.Vehicle].Type == vehicle.Type), 0, vehicle.Count));
        Assert.Equal(instance.Shared.Allow(routes), solution.Overuse == 0);
        Assert.Equal(routes.Count(route => double.IsInfinity(instance.Cost(route))), solution.InfeasibleTours);
        if (solution.InfeasibleTours == 0 && solution.Overuse == 0 && double.IsFinite(solution.Cost))
        {
            var check = RoutingChecker.Check(instance.Problem, new RoutingForm(instance).ToPlan(routes));
            Assert.Empty(check.Violations);
            Assert.DoesNotContain(routes, route => route.Stops.Zip(route.Stops[1..]).Any(leg =>
                instance.IsCustomer(leg.First) && instance.IsCustomer(leg.Second)
                && instance.RulesOutLeg(instance.Vehicles[route.Vehicle], leg.First, leg.Second)));
            Assert.Equal(check.Cost, solution.Cost, tolerance: 1e-9 * (1 + check.Cost));
        }
    }
}
