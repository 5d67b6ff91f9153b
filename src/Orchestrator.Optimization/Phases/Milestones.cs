using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Phases;

/// <summary>Keeps a job's history short, however often its cost and bound improve.</summary>
internal static class Milestones
{
    public const int Most = 100;

    /// <summary>The first plan, the first bound and the latest state always stay.</summary>
    public static IReadOnlyList<Milestone> With(this IReadOnlyList<Milestone> history, Milestone next)
    {
        // A lost attempt's clock may have been ahead of the job's.
        List<Milestone> all = [.. history, next with { Seconds = Math.Max(next.Seconds, history.Count > 0 ? history[^1].Seconds : 0) }];
        if (all.Count > Most)
        {
            // The root spreads the points over the run, yet keeps more of its start, where most happens.
            all.RemoveAt(Enumerable.Range(1, all.Count - 2).MinBy(index =>
                (all[index].Cost is null, all[index].LowerBound is null) == (all[index - 1].Cost is null, all[index - 1].LowerBound is null)
                    ? Math.Sqrt(all[index + 1].Seconds) - Math.Sqrt(all[index].Seconds)
                    : double.MaxValue));
        }

        return all;
    }

    /// <summary>A bound that was withdrawn after a fault leaves the history too.</summary>
    public static IReadOnlyList<Milestone> UpTo(this IReadOnlyList<Milestone> history, double? bound) =>
    [
        .. history
            .Select(point => bound is null || point.LowerBound > bound ? point with { LowerBound = bound } : point)
            .Where(point => point is not { Cost: null, LowerBound: null }),
    ];
}
