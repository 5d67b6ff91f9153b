using Orchestrator.Problems.WeeklyFleet.Model;

namespace Orchestrator.Problems.WeeklyFleet.Search;

/// <summary>One day's feasible shifts, and the jobs that are on none of them.</summary>
internal sealed record Draft(List<Shift> Shifts, List<Job> Left)
{
    public bool IsComplete => Left.Count == 0;

    public Draft Copy() => new([.. Shifts], [.. Left]);

    public double Score(Goal goal)
    {
        double score = 0;
        foreach (var shift in Shifts)
        {
            score += (goal.Cost * shift.Cost) + (goal.Time * shift.Duration);
        }

        return score;
    }
}

/// <summary>What a search minimises: these weights times cost and working time.</summary>
internal readonly record struct Goal(double Cost, double Time);
