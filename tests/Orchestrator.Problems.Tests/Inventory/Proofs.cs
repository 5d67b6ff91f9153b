using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Proof;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Tests.Inventory;

/// <summary>What the inventory kinds' tests against enumeration share.</summary>
internal static class Proofs
{
    private const double StandInLeg = 1e9;

    /// <summary>With no search to hand it the optimum, the tree must find it, so a wrong cut cannot hide.</summary>
    public static SolveResult ByTreeAlone(Problem problem, Func<PhaseContext, Engine> engineFor, DriveKind drives, int threads)
    {
        var (request, kind) = (new SolveRequest { Problem = problem }, Kinds.Catalog.Of(problem));
        using var scoreboard = new Scoreboard(kind, request, new IncumbentAndBound());
        var context = new PhaseContext(request.Options, Backends.Load("highs"), scoreboard, Deadline.After(120, scoreboard.Settled), checkpoint: null);
        ClosePhase.Prove(engineFor(context), drives, threads, searchOf: _ => null);
        return scoreboard.Snapshot().ToResult("tiny", kind.Name, request.Options, [], cancelled: false);
    }

    public static SolveResult ByAllPhases(Problem problem, int seed) =>
        Planner.Solve(new SolveRequest { Problem = problem, Options = new SolveOptions { Threads = 1 + (seed % 2), Seed = seed } });

    public static void AssertProved(int seed, double optimum, SolveResult result)
    {
        // A plan that drives a stand-in leg on some day is doubted, and its proof may end at the gap that the arithmetic can resolve.
        var isProved = optimum >= StandInLeg / 100
            ? result is { Status: SolveStatus.Optimal } or { Status: SolveStatus.Feasible, StoppedBy: StopReason.Gap, Gap: < 1e-9 }
            : result is { Status: SolveStatus.Optimal, Issues.Count: 0 };
        var agrees = double.IsInfinity(optimum)
            ? result is { Status: SolveStatus.Infeasible, Issues.Count: > 0 }
            : isProved && Math.Abs(result.Cost!.Value - optimum) <= (1e-6 * optimum) + 1e-9;
        Assert.True(agrees, $"Seed {seed}: enumeration gives {optimum}, the solver {result.Status} at {result.Cost}. {string.Join(" ", result.Issues)}");
        Assert.False(result.LowerBound > (optimum * (1 + 1e-7)) + 1e-9, $"Seed {seed}: the bound {result.LowerBound} is above the optimum {optimum}.");
    }

    /// <summary>A fixed cost, a longest duration, both or neither. Legs take as long as they cost.</summary>
    public static RouteTerms DrawTerms(Random random, decimal costUnit = 1) =>
        new(random.Next(3) == 0 ? random.Next(50) * costUnit : 0, random.Next(3) == 0 ? random.Next(80, 190) * costUnit : null);

    /// <summary>Coordinates with some rounding, or a matrix that may be one-way, non-metric and lack roads.</summary>
    public static Travel DrawTravel(Random random, string[] ids, double costUnit)
    {
        if (random.Next(3) == 0)
        {
            return new Travel { Metric = TravelMetric.Euclidean, Rounding = (LegRounding)random.Next(3) };
        }

        var (symmetric, missing) = (random.Next(3) == 0, random.Next(3) * 0.15);
        double?[][] distance = [.. ids.Select(_ => new double?[ids.Length])];
        for (var from = 0; from < ids.Length; from++)
        {
            for (var to = 0; to < ids.Length; to++)
            {
                distance[from][to] = symmetric && to < from ? distance[to][from]
                    : random.NextDouble() < missing ? null
                    : random.Next(25) == 0 ? StandInLeg
                    : random.Next(60) * costUnit;
            }
        }

        return new Travel { Ids = ids, Distance = distance };
    }
}
