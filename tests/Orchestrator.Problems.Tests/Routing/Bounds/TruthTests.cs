using System.Collections.Concurrent;
using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Bounds.Master;
using Orchestrator.Problems.Routing.Bounds.Pricing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Tests.Routing.Proof;

namespace Orchestrator.Problems.Tests.Routing.Bounds;

/// <summary>Every rung alone against enumeration, on tiny cases that mix all rules. Each must also come close, so that none passes by saying nothing.</summary>
public sealed class TruthTests
{
    private const int MostRoutes = 3_000;

    private static readonly int Seeds = Tests.Seeds.Count(150);
    private static readonly ConcurrentDictionary<int, (Instance, EveryRoute)> EverydayCases = new();

    [Fact]
    public void Arithmetic_never_passes_the_optimum() => AssertUnderOptimum(0.5, (_, rungs, _) => rungs.Arithmetic().Cost);

    [Theory]
    [InlineData("load", 0.75)]
    [InlineData("elapsed", 0.7)]
    [InlineData("clock", 0.75)]
    public void No_grid_passes_the_optimum(string axis, double closeness) => AssertUnderOptimum(closeness, (seed, rungs, _) =>
    {
        GridShape Grid(TripClass trips)
        {
            var wanted = Enum.Parse<Axis>(axis, ignoreCase: true);
            var hasEnd = wanted == Axis.Load || TripGrid.SpanOf(trips.Group, trips.Stops, wanted) is > 0 and < double.PositiveInfinity;
            return new GridShape(hasEnd ? wanted : Axis.Load, Steps: new[] { 3, 20, 70, 250 }[seed % 4], Levels: new[] { 0, 4, 30 }[seed % 3]);
        }

        return rungs.Climb(rungs.Trips(Grid), rounds: 4, tightens: false);
    });

    [Fact]
    public void Memories_finer_grids_and_branches_never_pass_the_optimum() => AssertUnderOptimum(0.83, (seed, rungs, optimum) =>
        rungs.Climb(rungs.Trips(), rounds: 12, cutoff: seed % 2 == 0 ? double.PositiveInfinity : 1.1 * optimum));

    [Fact]
    public void A_bound_that_goes_on_from_its_saved_state_never_passes_the_optimum() => AssertUnderOptimum(0.8, (_, rungs, _) =>
    {
        var (first, second) = (rungs.Trips(), rungs.Trips());
        rungs.Climb(first, rounds: 4);
        second?.Restore(first!.Save());
        return rungs.Climb(second, rounds: 2);
    });

    [Fact]
    public void Declared_limits_raise_the_bound_but_never_past_the_optimum()
    {
        var raised = 0;
        Assert.All(Enumerable.Range(0, Seeds), seed =>
        {
            var (problem, unlimited) = TinyCases.Of(seed);
            var (limits, instance) = (new RandomLimits(seed, problem), Instance.Of(problem with { }));
            if (problem.Customers.Count <= 4 && Exhaustive.TrySolve(problem, TinyCases.MostSteps / 3, out var optimum, limits.Allow) && optimum is not null)
            {
                limits.DeclareOn(instance);
                var rungs = new Rungs(instance);
                var bound = Math.Max(rungs.Arithmetic().Cost, rungs.Climb(rungs.Trips(), rounds: 6));
                Assert.InRange(bound, 0, optimum.Value * (1 + 1e-9));
                raised += bound > unlimited ? 1 : 0;
            }
        });
        Assert.InRange(raised, 1, Seeds);
    }

    [Fact]
    public void No_plan_has_fewer_vehicles_than_are_said_to_be_needed()
    {
        var (needed, proved) = (0.0, 0.0);
        Assert.All(Enumerable.Range(0, Seeds), seed =>
        {
            var problem = TinyCases.Of(seed).Problem;
            var counting = problem with
            {
                VehicleTypes = [.. problem.VehicleTypes.Select(type => type with { FixedCost = 1, DistanceCost = 0, Drone = FreeOfCharge(type.Drone) })],
                Customers = [.. problem.Customers.Select(customer => customer with { Penalty = customer.Penalty * 0 })],
            };
            if (Exhaustive.TrySolve(counting, TinyCases.MostSteps, out var fewest) && fewest is not null)
            {
                var rungs = new Rungs(Instance.Of(problem));
                var bound = Math.Max(rungs.Arithmetic().Vehicles, rungs.Climb(rungs.Trips(countsVehicles: true), rounds: 5));
                Assert.InRange(bound, 0, fewest.Value + 1e-7);
                (needed, proved) = (needed + fewest.Value, proved + Math.Ceiling(bound - 1e-6));
            }
        });
        Assert.InRange(proved / needed, 0.85, 1);
    }

    [Fact]
    public void No_plan_under_the_everyday_rules_has_fewer_vehicles_than_are_said_to_be_needed()
    {
        var (needed, proved) = (0.0, 0.0);
        Assert.All(Enumerable.Range(0, Seeds).Where(seed => double.IsFinite(Everyday(seed).Plans.Cost)), seed =>
        {
            var (rungs, fewest) = (new Rungs(Everyday(seed).Instance), Everyday(seed).Plans.FewestRoutes);
            var bound = Math.Max(rungs.Arithmetic().Vehicles, rungs.Climb(rungs.Trips(countsVehicles: true), rounds: 5));
            Assert.InRange(bound, 0, fewest + 1e-7);
            (needed, proved) = (needed + fewest, proved + Math.Ceiling(bound - 1e-6));
        });
        Assert.InRange(proved / needed, 0.8, 1);
    }

    [Fact]
    public void A_bound_for_the_smallest_fleet_never_passes_the_best_plan_that_has_it()
    {
        var raised = 0;
        Assert.All(Enumerable.Range(0, Seeds).Where(seed => Everyday(seed).Plans.FewestRoutes >= 0), seed =>
        {
            var (rungs, plans) = (new Rungs(Everyday(seed).Instance), Everyday(seed).Plans);
            var bound = rungs.Trips();
            rungs.Climb(bound, rounds: 2);
            bound?.Allow(plans.FewestRoutes);
            var value = rungs.Climb(bound, rounds: 4);
            Assert.InRange(value, double.NegativeInfinity, plans.CostWithFewest * (1 + 1e-9));
            raised += value > plans.Cost ? 1 : 0;
        });
        Assert.InRange(raised, 1, Seeds);
    }

    // A case has as many stops as enumeration can afford.
    private static (Instance Instance, EveryRoute Plans) Everyday(int seed) => EverydayCases.GetOrAdd(seed, _ =>
    {
        var sizes = Enumerable.Range(1, 3 + (seed % 3)).Reverse();
        var instance = sizes.Select(size => EverydayCase.Of(seed, size)).First(one => EveryRoute.Effort(one) <= MostRoutes);
        return (instance, new EveryRoute(instance));
    });

    private static Drone? FreeOfCharge(Drone? drone) => drone is null ? null : drone with { EnergyCost = 0 };

    private static void AssertUnderOptimum(double meanShare, Func<int, Rungs, double, double> bound)
    {
        AssertUnderOptimum(meanShare, bound, seed => (Instance.Of(TinyCases.Of(seed).Problem), TinyCases.Of(seed).Optimum ?? double.PositiveInfinity));
        AssertUnderOptimum(0.9 * meanShare, bound, seed => (Everyday(seed).Instance, Everyday(seed).Plans.Cost));
    }

    private static void AssertUnderOptimum(double meanShare, Func<int, Rungs, double, double> bound, Func<int, (Instance, double)> caseOf)
    {
        List<double> shares = [];
        Assert.All(Enumerable.Range(0, Seeds), seed =>
        {
            var (instance, optimum) = caseOf(seed);
            var value = bound(seed, new Rungs(instance), optimum);
            Assert.InRange(value, double.NegativeInfinity, optimum * (1 + 1e-9));
            Assert.False(double.IsNaN(value));
            shares.AddRange(optimum is > 0 and < double.PositiveInfinity ? [Math.Max(0, value) / optimum] : []);
        });
        Assert.InRange(shares.Count, Seeds / 3, Seeds);
        Assert.InRange(shares.Average(), meanShare, 1);
    }
}
