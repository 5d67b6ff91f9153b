using Orchestrator.Problems.Routing.Search.Drafts;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>Removes strings of customers from neighbouring trips (Christiaens and Vanden Berghe 2020).</summary>
internal sealed class Ruin(Draft draft, Dice dice)
{
    private const double MeanRemoved = 10;
    private const double LongestString = 10;
    private const double SplitChance = 0.5;
    private const double LongerGapChance = 0.9;
    private const double OneDayChance = 0.8;
    private const int MostReconsidered = 10;

    private readonly RoadMap roads = RoadMap.Of(draft.Instance);

    public void Around(int centre, double meanTripSize)
    {
        var longest = Math.Clamp(meanTripSize, 1, LongestString);
        var strings = 1 + (int)(dice.Fraction() * ((4 * MeanRemoved / (1 + longest)) - 1));
        var reconsidered = 1 + dice.Below(MostReconsidered);
        var mark = draft.NewMark();

        // Days have little to do with each other, so a step that keeps to one is likelier to gain.
        var day = draft.Instance.Days > 1 && dice.Chance(OneDayChance) ? draft.TripOf(centre)?.Day ?? -1 : -1;
        foreach (var customer in roads.Around(centre))
        {
            if (draft.TripOf(customer) is not { } trip)
            {
                if (draft.IsLeftOut(customer) && reconsidered-- > 0)
                {
                    draft.Reconsider(customer);
                }
            }
            else if (trip.Mark != mark && (day < 0 || trip.Day == day))
            {
                trip.Mark = mark;
                RemoveString(trip, trip.PositionOf(customer), 1 + (int)(dice.Fraction() * Math.Min(trip.Count, longest)));
                if (--strings == 0)
                {
                    break;
                }
            }
        }

        draft.Settle();
    }

    private void RemoveString(Trip trip, int through, int length)
    {
        var spared = 0;
        if (length > 1 && length < trip.Count && dice.Chance(SplitChance))
        {
            do
            {
                spared++;
            }
            while (length + spared < trip.Count && dice.Chance(LongerGapChance));
        }

        var span = length + spared;
        var (lowest, highest) = (Math.Max(1, through - span + 1), Math.Min(through, trip.Count - span + 1));
        var first = lowest + dice.Below(highest - lowest + 1);
        var beforeGap = spared == 0 ? length : 1 + dice.Below(length - 1);
        draft.Remove(trip, first, beforeGap);
        if (spared > 0)
        {
            draft.Remove(trip, first + spared, length - beforeGap);
        }
    }
}
