using System.Collections.Concurrent;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Proof;

namespace Orchestrator.Problems.Tests.Routing.Proof;

/// <summary>The proof under the everyday rules, against enumeration.</summary>
public sealed class EverydayExactnessTests
{
    private const int MostSteps = 400_000;

    private static readonly int Seeds = Tests.Seeds.Count(48);
    private static readonly ConcurrentDictionary<int, (int Stops, double? Optimum)> Known = new();

    private static readonly Method[] Methods =
    [
        new(),
        new() { ByTrip = false, ChecksRoutes = true },
        new() { MostPooled = 0, Neighbours = 2, LabelsWorthSharing = 0 },
        new() { Cuts = false, MostPooled = 25, Neighbours = 1 },
    ];

    private static readonly Units[] Extremes =
    [
        new(Time: 1000, Cost: 0.0001m, Load: 0.1m),
        new(Time: 0.01m, Cost: 100_000m, Load: 10),
        new(Time: 100, Cost: 0.123m, Epoch: 1_800_000_000),
    ];

    [Fact]
    public void The_planner_proves_the_optimum() => ForEachCase((seed, stops, optimum) => AssertProved(EverydayProblem.Of(seed, stops, new()), optimum, Plan));

    [Fact]
    public void The_planner_proves_the_optimum_in_extreme_units() => ForEachCase((seed, stops, optimum) =>
    {
        // The length of a day does not scale.
        var units = Extremes[seed % Extremes.Length];
        if (EverydayProblem.Of(seed, stops, units) is { TimeUnit: null } problem)
        {
            AssertProved(problem, optimum * (double)units.Cost, Plan);
        }
    });

    [Fact]
    public void Each_method_proves_the_optimum_without_the_search() => ForEachCase((seed, stops, optimum) =>
    {
        // Only the planner rewrites a request.
        var problem = EverydayProblem.Of(seed, stops, new());
        foreach (var method in problem.FewestVehiclesFirst == true || IsSplit(problem) ? [] : Methods)
        {
            AssertProved(problem with { }, optimum, problem =>
            {
                using var run = new ProofRun(problem, seconds: 8);
                return (seed % 2 == 0 ? run : run.Relax(method)).Prove(method).Result;
            });
        }
    });

    // Whatever goes on from the beginning of a best plan is a plan too, and the best plan is among them.
    [Fact]
    public void Planning_again_during_a_best_plan_proves_the_same_cost() => ForEachCase((seed, stops, optimum) =>
    {
        var problem = EverydayProblem.Of(seed, stops, new());
        var needsLoading = problem.Shipments!
            .SelectMany(shipment => new[] { shipment.Pickup, shipment.Delivery })
            .Any(end => end.LoadingTime > 0 || end.ReleaseTime > 0);
        var suits = problem is { Days: 1, Traffic: null }
            && !IsSplit(problem)
            && !needsLoading
            && problem.VehicleTypes.All(type => type is { EndsElsewhere: not true, Drone: null });
        if (suits && Plan(problem).Plan?.Deserialize<RoutingPlan>(ContractJson.Options) is { Routes: [var first, ..] } plan)
        {
            var now = first.Stops[seed % (first.Stops.Count - 1)].Start!.Value;
            RouteProgress[] begun = [.. plan.Routes.Where(route => route.Stops[0].Start <= now).Select(route => Until(now, route, problem))];

            // A vehicle that is on its way would need a position.
            if (Array.TrueForAll(begun, route => route.Finished == true || route.Done![^1].Departure >= now))
            {
                AssertProved(problem with { Progress = new DayProgress { Now = (decimal)now, Routes = begun } }, optimum, Plan);
            }
        }
    });

    private static RouteProgress Until(double now, VehicleRoute route, RoutingProblem problem)
    {
        var done = route.Stops.Count(stop => stop.Start <= now);
        var trip = route.Stops.Skip(done).TakeWhile(stop => problem.Depots.All(depot => depot.Id != stop.Id)).Select(stop => stop.Id);
        return new RouteProgress
        {
            VehicleType = route.VehicleType,
            Done = [.. route.Stops.Take(done)],
            Breaks = [.. (route.Breaks ?? []).Where(taken => taken.Start < now)],
            OnBoard = [.. trip.Where(id => problem.Customers.Any(customer => customer.Id == id))],
            Finished = done == route.Stops.Count,
        };
    }

    private static bool IsSplit(RoutingProblem problem) => problem.Customers.Any(customer => customer.Split == true);

    private static SolveResult Plan(RoutingProblem problem) =>
        Planner.Solve(new SolveRequest { Problem = problem, Options = new SolveOptions { Threads = 1, TimeLimitSeconds = 15 } });

    private static void AssertProved(RoutingProblem problem, double? optimum, Func<RoutingProblem, SolveResult> solve)
    {
        var result = solve(problem);
        var tolerance = (1e-6 * (optimum ?? 0)) + 1e-9;
        var said = $"{result.Status} at {result.Cost} with bound {result.LowerBound}, and enumeration gives {optimum}. {string.Join(' ', result.Issues)}";
        Assert.False(result.LowerBound > optimum + tolerance || (result.Status == SolveStatus.Infeasible && optimum is not null), $"Untrue: {said}");
        Assert.True(result.Status is SolveStatus.Optimal or SolveStatus.Infeasible, said);

        // In traffic, enumeration may miss a timetable. The checker has passed any plan that is cheaper.
        Assert.True(problem.Traffic is not null || Math.Abs((result.Cost ?? -1) - (optimum ?? -1)) <= tolerance, said);
    }

    private static void ForEachCase(Action<int, int, double?> check) => Assert.All(Enumerable.Range(0, Seeds), seed =>
    {
        var (stops, optimum) = Known.GetOrAdd(seed, Enumerate);
        check(seed, stops, optimum);
    });

    // A case has as many stops as enumeration can afford.
    private static (int Stops, double? Optimum) Enumerate(int seed)
    {
        for (var stops = seed % 6 == 5 ? 8 : 3 + (seed % 5); ; stops--)
        {
            if (Exhaustive.TrySolve(EverydayProblem.Of(seed, stops, new()), stops > 1 ? MostSteps : long.MaxValue, out var optimum, byTicks: true))
            {
                return (stops, optimum);
            }
        }
    }
}
