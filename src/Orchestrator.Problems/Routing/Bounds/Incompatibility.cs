using System.Numerics;
using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds;

/// <summary>Counts workdays by a clique of required orders of which no two can share one. It serves where there are shipments.</summary>
internal static class Incompatibility
{
    private const int Seeds = 64;

    public static int Workdays(Instance instance, VehicleGroup[] groups, Deadline deadline)
    {
        var orders = Array.FindAll(
            instance.Errands, order => !instance.IsOptional(order) && instance.Ways(order).Length == 1 && !instance.Ties.IsDestination(order));
        var conflicts = Array.ConvertAll(orders, _ => new ulong[(orders.Length + 63) / 64]);
        for (var one = 0; one < orders.Length && !deadline.Passed; one++)
        {
            var servers = Array.FindAll(groups, group => group.Serves[orders[one]]);
            for (var other = 0; other < one; other++)
            {
                if (!Array.Exists(servers, group => group.Serves[orders[other]] && group.Shipments!.MayShare(orders[one], orders[other])))
                {
                    conflicts[one][other / 64] |= 1ul << other;
                    conflicts[other][one / 64] |= 1ul << one;
                }
            }
        }

        return Enumerable.Range(0, orders.Length)
            .OrderByDescending(order => Common(conflicts[order], conflicts[order]))
            .Take(Seeds)
            .TakeWhile(_ => !deadline.Passed)
            .Select(seed => GrowClique(conflicts, seed))
            .DefaultIfEmpty()
            .Max();
    }

    /// <summary>Adds the candidate that leaves the most others, while there is one.</summary>
    private static int GrowClique(ulong[][] conflicts, int seed)
    {
        var (size, candidates) = (1, conflicts[seed]);
        for (; candidates.AsSpan().ContainsAnyExcept(0ul); size++)
        {
            var next = conflicts.Where((_, order) => ((candidates[order / 64] >> order) & 1) != 0).MaxBy(row => Common(row, candidates))!;
            candidates = [.. candidates.Zip(next, (one, other) => one & other)];
        }

        return size;
    }

    private static int Common(ulong[] one, ulong[] other)
    {
        var count = 0;
        for (var word = 0; word < one.Length; word++)
        {
            count += BitOperations.PopCount(one[word] & other[word]);
        }

        return count;
    }
}
