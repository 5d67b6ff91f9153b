using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search;
using Orchestrator.Problems.Routing.Search.Moves;
using Orchestrator.Problems.Routing.Search.Solutions;
using Orchestrator.Problems.Tests.Routing.Bounds;
using static Orchestrator.Problems.Tests.Routing.Samples;
using static Orchestrator.Problems.Tests.Routing.SearchTests;

namespace Orchestrator.Problems.Tests.Routing;

public class EverydaySearchTests
{
    [Fact]
    public void Steps_keep_every_order_whole_and_the_scheduler_bears_nearly_all_tours_out()
    {
        var (seemFeasible, borneOut) = (0, 0);
        for (var seed = 0; seed < 150; seed++)
        {
            var (instance, random) = (EverydayCase.Of(seed, 9), new FastRandom(seed));
            var solution = new Solution(instance, Subproblem.Whole(instance, []));
            var pins = SearchModel.Of(instance).HasBundles ? new PinGuard(solution) : null;
            var (weights, recreate, untangler) = (
                new PenaltyWeights(instance).Strict, new Recreate(solution, random, pins), new Untangler(solution, random, pins));
            untangler.Mend(solution.Tours);
            recreate.Complete(weights, Work(9));
            solution.Commit();
            for (var step = 0; step < 40 && double.IsFinite(solution.Cost); step++)
            {
                var (before, centre) = (solution.ToRoutes(), random.Next(instance.CustomerCount));
                new RouteMoves(solution, random, new DepotMoves(solution, random)).At(centre);
                new Ruin(solution, random).Around(centre, 3);
                untangler.Mend(solution.EditedTours);
                var isTaken = recreate.Within(double.PositiveInfinity, weights) && random.Chance(0.5);
                (isTaken ? solution.Commit : (Action)solution.Undo)();
                Assert.True(isTaken || before.SequenceEqual(solution.ToRoutes()), $"seed {seed}");

                AssertWhole(solution, seed);
                foreach (var tour in solution.Tours.ToArray().Where(tour => tour.IsUsed && tour.Excess.IsNone))
                {
                    (seemFeasible, borneOut) = (seemFeasible + 1, borneOut + (tour.ExactCost() <= tour.Cost + (1e-6 * (1 + tour.Cost)) ? 1 : 0));
                }
            }
        }

        Assert.InRange(borneOut, Math.Max(1000, 0.97 * seemFeasible), seemFeasible);
    }

    [Fact]
    public void The_search_alone_finds_nearly_every_tiny_optimum()
    {
        var cases = Enumerable.Range(0, 120)
            .Select(seed => (Seed: seed, Instance: EverydayCase.Of(seed, 4)))
            .Where(drawn => EveryRoute.Effort(drawn.Instance) < 3_000)
            .Select(drawn => (drawn.Seed, drawn.Instance, Optimum: new EveryRoute(drawn.Instance).Cost))
            .Where(drawn => double.IsFinite(drawn.Optimum))
            .ToList();
        var missed = cases.Where(drawn => !(Annealed(drawn.Instance) <= drawn.Optimum + (1e-6 * (1 + drawn.Optimum)))).Select(drawn => drawn.Seed).ToList();

        Assert.InRange(cases.Count, 30, 120);
        Assert.True(missed.Count <= 0.08 * cases.Count, $"Seeds {string.Join(' ', missed)}, of {cases.Count}");
    }

    [Fact]
    public void Absence_counters_pack_the_orders_into_a_fleet_that_has_no_room_to_spare()
    {
        int[] sizes = [5, 3, 2, 6, 3, 1, 4, 4, 2, 7, 2, 1];
        var customers = Scattered(sizes.Length).Select((customer, index) => customer with { Demand = sizes[index] });
        var instance = Instance.Of(Serving(Van with { Count = 4, Capacity = 10, ReloadAt = null }, [.. customers]));
        var (search, deadline) = (new AbsenceSearch(instance, Subproblem.Whole(instance, []), new FastRandom(1)), Work(1));
        while (search.FewestAbsent > 0 && !deadline.Passed)
        {
            search.Advance(deadline);
        }

        Assert.Empty(instance.Unserved(search.Routes));
        Assert.Equal([10, 10, 10, 10], search.Routes.Select(route => route.Stops.Sum(node => instance.Demand[node])));
    }

    private static double Annealed(Instance instance)
    {
        var annealer = new Annealer(instance, Subproblem.Whole(instance, []), new PenaltyWeights(instance), new FastRandom(1));
        annealer.Run(Temperature.Hot, 3_000, Work(9));
        return annealer.BestCost;
    }

    private static void AssertWhole(Solution solution, int seed)
    {
        var (instance, routes) = (solution.Instance, solution.ToRoutes());
        var served = routes.SelectMany(route => route.Stops).Where(instance.IsCustomer).ToList();
        var leftOut = instance.Errands.Where(solution.IsLeftOut).SelectMany(order => instance.Ties.IsOrigin(order) ? [order, order + 1] : new[] { order });
        Assert.True(instance.Errands.SequenceEqual(served.Select(instance.ErrandOf).Concat(leftOut).Order()), $"seed {seed}");
        Assert.Equal(served.Order(), Enumerable.Range(0, instance.CustomerCount).Where(customer => solution.TripOf(customer) is not null));
        Assert.All(served.Where(instance.Ties.IsOrigin), origin =>
            Assert.True(solution.TripOf(origin) is { } trip && trip == solution.TripOf(origin + 1) && trip.PositionOf(origin) < trip.PositionOf(origin + 1)));
    }
}
