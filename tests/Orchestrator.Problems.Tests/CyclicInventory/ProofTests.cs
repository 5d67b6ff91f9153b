using System.Collections.Concurrent;
using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.CyclicInventory;
using Orchestrator.Problems.CyclicInventory.Model;
using Orchestrator.Problems.CyclicInventory.Proof;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Tests.CyclicInventory;

public sealed class ProofTests
{
    private const int Cases = 300;

    private static readonly ConcurrentDictionary<int, double> Optima = new();

    [Fact]
    public void The_three_phases_agree_with_enumeration()
    {
        foreach (var seed in Enumerable.Range(0, Cases))
        {
            var result = Planner.Solve(new SolveRequest { Problem = TinyCycles.Draw(seed), Options = new SolveOptions { Threads = 1 + (seed % 2), Seed = seed } });

            AssertProved(seed, result);
            Assert.All(result.Phases, phase => Assert.False(phase.LowerBound > Optimum(seed) * (1 + 1e-9), $"Seed {seed}: {phase.Name} proved {phase.LowerBound}."));
            Assert.Equal(result.Status == SolveStatus.Infeasible, result.Issues.Count > 0);
        }
    }

    [Theory]
    [InlineData("Links")]
    [InlineData("Routes")]
    public void The_tree_alone_agrees_with_enumeration(string drives)
    {
        foreach (var seed in Enumerable.Range(0, Cases))
        {
            var problem = TinyCycles.Draw(seed);
            var instance = new CyclicInstance(problem);
            if (instance.Size > 1 && Diagnosis.FindObstacles(instance, new PlantDistances(instance)).Count == 0)
            {
                AssertProved(seed, SolveByTree(problem, Enum.Parse<DriveKind>(drives), threads: 1 + (seed % 2)));
            }
        }
    }

    [Fact]
    public void Links_and_routes_prove_the_same_cost_on_cases_too_large_to_enumerate()
    {
        foreach (var seed in Enumerable.Range(0, Cases / 25))
        {
            var random = new Random(seed);
            var problem = new CyclicInventoryProblem
            {
                Days = 3,
                Travel = new Travel { Metric = TravelMetric.Euclidean },
                Plant = new Plant { Id = "plant", X = 50, Y = 50 },
                Vehicles = new Fleet { Count = 2, Capacity = random.Next(35, 70) },
                Suppliers = [.. Enumerable.Range(1, 9).Select(number => new Supplier { Id = $"s{number}", X = random.Next(100), Y = random.Next(100), DailyQuantity = random.Next(1, 9), HoldingCost = random.Next(150) / 100m })],
            };

            var (byLinks, byRoutes) = (SolveByTree(problem, DriveKind.Links, threads: 2), SolveByTree(problem, DriveKind.Routes, threads: 2));

            Assert.Equal((SolveStatus.Optimal, SolveStatus.Optimal), (byLinks.Status, byRoutes.Status));
            Assert.Equal(byLinks.Cost!.Value, byRoutes.Cost!.Value, tolerance: 1e-3);
        }
    }

    [Fact]
    public void The_quick_bound_never_passes_the_optimum()
    {
        foreach (var seed in Enumerable.Range(0, Cases).Where(seed => double.IsFinite(Optimum(seed))))
        {
            var instance = new CyclicInstance(TinyCycles.Draw(seed));

            Assert.InRange(QuickBound.Of(instance, new PlantDistances(instance)), 0, Optimum(seed) * (1 + 1e-12));
        }
    }

    [Fact]
    public void The_cases_include_both_feasible_and_infeasible_ones() =>
        Assert.InRange(Enumerable.Range(0, Cases).Count(seed => double.IsInfinity(Optimum(seed))), Cases / 20, Cases / 2);

    private static double Optimum(int seed) => Optima.GetOrAdd(seed, _ => Enumeration.Optimum(TinyCycles.Draw(seed)));

    /// <summary>With no search to hand it the optimum, the tree must find it, so a wrong cut cannot hide.</summary>
    private static SolveResult SolveByTree(CyclicInventoryProblem problem, DriveKind drives, int threads)
    {
        var request = new SolveRequest { Problem = problem };
        using var scoreboard = new Scoreboard(new CyclicInventoryKind(), request, new Standing());
        var context = new PhaseContext(request.Options, Backends.Load("highs"), scoreboard, Deadline.After(120, scoreboard.Settled), checkpoint: null);
        var (tree, setting) = ClosePhase.Plant(new CyclicInstance(problem), drives, context);
        tree.Run(threads, context.Deadline, () => new NodeSolver(setting, search: null));
        return scoreboard.Snapshot().ToResult("tiny", "cyclic-inventory", request.Options, [], cancelled: false);
    }

    private static void AssertProved(int seed, SolveResult result)
    {
        var optimum = Optimum(seed);
        var agrees = double.IsInfinity(optimum)
            ? result.Status == SolveStatus.Infeasible
            : result.Status == SolveStatus.Optimal && Math.Abs(result.Cost!.Value - optimum) <= 1e-6 * optimum;
        Assert.True(agrees, $"Seed {seed}: enumeration gives {optimum}, the solver {result.Status} at {result.Cost}.");
    }
}
