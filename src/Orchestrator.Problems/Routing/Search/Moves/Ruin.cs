using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>Removes strings of customers from neighbouring trips (Christiaens and Vanden Berghe 2020).</summary>
internal sealed class Ruin(Solution solution, FastRandom random)
{
    private const double MeanRemoved = 10;
    private const double LongestString = 10;
    private const double SplitChance = 0.5;
    private const double LongerGapChance = 0.9;
    private const double OneDayChance = 0.8;
    private const int MostReconsidered = 10;

    private readonly RoadMap roads = RoadMap.Of(solution.Instance);

    /// <summary>Leaves the solution to be updated.</summary>
    public void Around(int centre, double meanTripSize)
    {
        var longest = Math.Clamp(meanTripSize, 1, LongestString);
        var strings = 1 + (int)(random.NextDouble() * ((4 * MeanRemoved / (1 + longest)) - 1));
        var reconsidered = 1 + random.Next(MostReconsidered);
        var mark = solution.NewMark();

        // Days have little to do with each other, so a step that keeps to one is likelier to gain.
        var day = solution.Instance.Days > 1 && random.Chance(OneDayChance) ? solution.TripOf(centre)?.Day ?? -1 : -1;
        var around = roads.Around(centre);
        for (var at = 0; at < around.Length && strings > 0; at++)
        {
            var customer = around[at];
            if (solution.TripOf(customer) is not { } trip)
            {
                if (solution.IsLeftOut(customer) && reconsidered > 0)
                {
                    reconsidered--;
                    solution.Reconsider(customer);
                }
            }
            else if (trip.Mark != mark && (day < 0 || trip.Day == day))
            {
                (trip.Mark, strings) = (mark, strings - 1);
                RemoveString(trip, trip.PositionOf(customer), 1 + (int)(random.NextDouble() * Math.Min(trip.Count, longest)));
            }
        }
    }

    private void RemoveString(Trip trip, int through, int length)
    {
        var spared = length > 1 && length < trip.Count && random.Chance(SplitChance) ? 1 : 0;
        while (spared > 0 && length + spared < trip.Count && random.Chance(LongerGapChance))
        {
            spared++;
        }

        var span = length + spared;
        var (lowest, highest) = (Math.Max(1, through - span + 1), Math.Min(through, trip.Count - span + 1));
        var first = lowest + random.Next(highest - lowest + 1);
        var beforeGap = spared == 0 ? length : 1 + random.Next(length - 1);
        solution.Remove(trip, first, beforeGap);
        if (spared > 0)
        {
            solution.Remove(trip, first + spared, length - beforeGap);
        }
    }
}
