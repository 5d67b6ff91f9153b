using System.Runtime.InteropServices;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>
/// Undoes overlaps between trips by handing whole trips to other slots and vehicles of the same type. That changes no
/// distance where all trips start at home, so the search can shape trips with little regard for who drives them.
/// </summary>
internal sealed class TripExchange(Solution solution)
{
    private const int MostHandovers = 8;
    private const int MostSlotsTried = 8;
    private const double Noise = 1e-9;

    private readonly bool hasPins = SearchModel.Of(solution.Instance).HasBundles;
    private Excess weights;
    private double gain;
    private Handover best;

    /// <summary>Relieves the edited tours of a updated solution.</summary>
    public void Relieve(in Excess penaltyWeights)
    {
        for (var at = 0; at < solution.EditedTours.Length; at++)
        {
            Relieve(solution.EditedTours[at], penaltyWeights);
        }
    }

    public void Relieve(Tour tour, in Excess penaltyWeights)
    {
        (weights, var exchangesTrips) = (penaltyWeights, tour.Vehicle.ReloadsOnlyAtHome && !tour.Vehicle.HasTimetable && !hasPins);
        for (var left = MostHandovers; left > 0 && tour.Excess.Overrun > 0 && exchangesTrips; left--)
        {
            if (FindHandover(tour) is not { Other: not null } handover)
            {
                return;
            }

            Apply(tour, handover);
        }
    }

    private Handover FindHandover(Tour tour)
    {
        (gain, best) = (Noise * weights.Overrun, default);
        var enough = (weights.Overrun * tour.Excess.Overrun) - gain;
        TryOwnSlots(tour);
        if (solution.Usage.HasIdle(tour.Vehicle))
        {
            // Makes sure that the tours below include an idle one.
            solution.IdleTour(tour.Vehicle);
        }

        // In a long tour, only the trips that lead up to the first overlap.
        var end = Math.Min(tour.Trips.Count, MostSlotsTried);
        while (end < tour.Trips.Count && tour.Before(end - 1).TimeWarp == 0)
        {
            end++;
        }

        foreach (var other in solution.Tours)
        {
            if (gain < enough
                && other != tour
                && other.Vehicle.Index == tour.Vehicle.Index
                && (other.IsUsed || solution.Usage.OveruseOfRoute(tour.Vehicle) == 0))
            {
                TryOther(tour, other, end);
            }
        }

        return best;
    }

    private void TryOwnSlots(Tour tour)
    {
        for (var slot = 0; slot + 1 < tour.Trips.Count; slot++)
        {
            var swapped = tour.Before(slot).Then(tour.Trips[slot + 1].Totals.Time).Then(tour.Trips[slot].Totals.Time).Then(tour.From(slot + 2));
            Consider(tour, weights.Overrun * (tour.Excess.Overrun - tour.Overrun(swapped)), new Handover(tour, slot, 1, slot + 1, 0));
        }
    }

    private void TryOther(Tour tour, Tour other, int end)
    {
        var (mine, theirs) = (tour.Trips.Count, other.Trips.Count);
        var now = tour.Excess.Overrun + other.Excess.Overrun;
        var opening = other.IsUsed ? 0 : tour.Vehicle.FixedCost;
        for (var slot = Math.Max(0, end - MostSlotsTried); slot < end; slot++)
        {
            var trip = tour.Trips[slot].Totals.Time;
            var without = tour.Overrun(tour.Before(slot).Then(tour.From(slot + 1)));
            var helps = without < tour.Excess.Overrun;
            for (var to = 0; to <= theirs; to++)
            {
                if (slot > 0 && tour.Overrun(other.Before(to).Then(tour.From(slot))) is var handed && handed < now)
                {
                    var crossed = handed + tour.Overrun(tour.Before(slot).Then(other.From(to)));
                    Consider(tour, (weights.Overrun * (now - crossed)) - opening, new Handover(other, slot, mine - slot, to, theirs - to));
                }

                if (!helps || other.Before(to).Then(trip) is var joined && joined.TimeWarp >= now)
                {
                    continue;
                }

                Consider(tour, (weights.Overrun * (now - without - tour.Overrun(joined.Then(other.From(to))))) - opening, new Handover(other, slot, 1, to, 0));
                if (to < theirs)
                {
                    var taken = tour.Overrun(tour.Before(slot).Then(other.Trips[to].Totals.Time).Then(tour.From(slot + 1)));
                    Consider(tour, weights.Overrun * (now - taken - tour.Overrun(joined.Then(other.From(to + 1)))), new Handover(other, slot, 1, to, 1));
                }
            }
        }
    }

    private void Consider(Tour tour, double saved, in Handover handover)
    {
        if (saved > gain && tour.Model.Resources is { } resources)
        {
            var given = CollectionsMarshal.AsSpan(tour.Trips).Slice(handover.Slot, handover.Given);
            var taken = CollectionsMarshal.AsSpan(handover.Other.Trips).Slice(handover.OtherSlot, handover.Taken);
            saved -= weights.Resources * resources.AddedByExchange(tour, given, handover.Other, taken);
        }

        if (saved > gain)
        {
            (gain, best) = (saved, handover);
        }
    }

    private void Apply(Tour tour, Handover handover)
    {
        var (other, slot, given, to, taken) = handover;
        for (var moved = 0; moved < given; moved++)
        {
            solution.MoveTrip(tour.Trips[slot], other, to + moved, 0);
        }

        for (var moved = 0; moved < taken; moved++)
        {
            solution.MoveTrip(other.Trips[to + given], tour, slot + moved, 0);
        }

        solution.Update();
    }

    /// <summary>Some trips from a slot on change places with some of another tour's.</summary>
    private readonly record struct Handover(Tour Other, int Slot, int Given, int OtherSlot, int Taken);
}
