using System.Collections.Concurrent;
using Orchestrator.Contracts;

namespace Orchestrator.Problems.Tests.Routing.Proof;

/// <summary>Seeded requests with their enumerated optima. Every other one is crowded with days, stations, homes and shared limits.</summary>
internal static class TinyCases
{
    private const int MostSteps = 200_000;

    private static readonly ConcurrentDictionary<int, (RoutingProblem, double?)> Known = new();

    public static (RoutingProblem Problem, double? Optimum) Of(int seed) => Known.GetOrAdd(seed, Make);

    // A case has as many customers as enumeration can afford.
    private static (RoutingProblem, double?) Make(int number)
    {
        var seed = number / 2;
        for (var most = 6 + (seed % 10 / 9); ; most--)
        {
            var fewest = Math.Min(most, 1 + (seed % 6));
            var problem = number % 2 == 0 ? RandomProblem.Of(seed, fewest, most) : EveryRule.Of(seed, fewest, most);
            if (Exhaustive.TrySolve(problem, most == 1 ? long.MaxValue : MostSteps, out var optimum))
            {
                return (problem, optimum);
            }
        }
    }
}
