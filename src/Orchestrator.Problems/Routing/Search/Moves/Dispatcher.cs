using Orchestrator.Problems.Routing.Search.Drafts;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>
/// Undoes overlaps between trips by handing whole trips to other slots and vehicles of the same type. That changes no
/// distance where all trips start at home, so the search can shape trips with little regard for who drives them.
/// </summary>
internal sealed class Dispatcher(Draft draft)
{
    private const int MostHandovers = 8;
    private const int MostSlotsTried = 8;
    private const double Noise = 1e-9;

    private double shiftPrice;
    private double gain;
    private Handover best;

    /// <summary>Relieves the edited tours of a settled draft.</summary>
    public void Relieve(in Excess prices)
    {
        for (var at = 0; at < draft.EditedTours.Length; at++)
        {
            Relieve(draft.EditedTours[at], prices);
        }
    }

    public void Relieve(Tour tour, in Excess prices)
    {
        shiftPrice = prices.Shift;
        for (var left = MostHandovers; left > 0 && tour.Excess.Shift > 0 && tour.Vehicle.ReloadsOnlyAtHome && FindHandover(tour); left--)
        {
            Apply(tour, best);
        }
    }

    private bool FindHandover(Tour tour)
    {
        (gain, best) = (Noise * shiftPrice, default);
        var enough = (shiftPrice * tour.Excess.Shift) - gain;
        TryOwnSlots(tour);
        if (draft.Ledger.HasIdle(tour.Vehicle))
        {
            // Makes sure that the tours below include an idle one.
            draft.IdleTour(tour.Vehicle);
        }

        // In a long tour, only the trips that lead up to the first overlap.
        var end = Math.Min(tour.Trips.Count, MostSlotsTried);
        while (end < tour.Trips.Count && tour.Before(end - 1).Lateness == 0)
        {
            end++;
        }

        foreach (var other in draft.Tours)
        {
            if (gain < enough && other != tour && other.Vehicle.Index == tour.Vehicle.Index && (other.IsUsed || draft.Ledger.OveruseOfRoute(tour.Vehicle) == 0))
            {
                TryOther(tour, other, end);
            }
        }

        return best.Other is not null;
    }

    private void TryOwnSlots(Tour tour)
    {
        for (var slot = 0; slot + 1 < tour.Trips.Count; slot++)
        {
            var swapped = tour.Before(slot).Then(tour.Trips[slot + 1].Totals.Timing).Then(tour.Trips[slot].Totals.Timing).Then(tour.From(slot + 2));
            Consider(shiftPrice * (tour.Excess.Shift - tour.Overrun(swapped)), new Handover(tour, slot, 1, slot + 1, 0));
        }
    }

    private void TryOther(Tour tour, Tour other, int end)
    {
        var (mine, theirs) = (tour.Trips.Count, other.Trips.Count);
        var now = tour.Excess.Shift + other.Excess.Shift;
        var opening = other.IsUsed ? 0 : tour.Vehicle.FixedCost;
        for (var slot = Math.Max(0, end - MostSlotsTried); slot < end; slot++)
        {
            var trip = tour.Trips[slot].Totals.Timing;
            var without = tour.Overrun(tour.Before(slot).Then(tour.From(slot + 1)));
            var helps = without < tour.Excess.Shift;
            for (var to = 0; to <= theirs; to++)
            {
                if (slot > 0 && tour.Overrun(other.Before(to).Then(tour.From(slot))) is var handed && handed < now)
                {
                    var crossed = handed + tour.Overrun(tour.Before(slot).Then(other.From(to)));
                    Consider((shiftPrice * (now - crossed)) - opening, new Handover(other, slot, mine - slot, to, theirs - to));
                }

                if (!helps || other.Before(to).Then(trip) is var joined && joined.Lateness >= now)
                {
                    continue;
                }

                Consider((shiftPrice * (now - without - tour.Overrun(joined.Then(other.From(to))))) - opening, new Handover(other, slot, 1, to, 0));
                if (to < theirs)
                {
                    var taken = tour.Overrun(tour.Before(slot).Then(other.Trips[to].Totals.Timing).Then(tour.From(slot + 1)));
                    Consider(shiftPrice * (now - taken - tour.Overrun(joined.Then(other.From(to + 1)))), new Handover(other, slot, 1, to, 1));
                }
            }
        }
    }

    private void Consider(double saved, in Handover handover)
    {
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
            draft.MoveTrip(tour.Trips[slot], other, to + moved, 0);
        }

        for (var moved = 0; moved < taken; moved++)
        {
            draft.MoveTrip(other.Trips[to + given], tour, slot + moved, 0);
        }

        draft.Settle();
    }

    /// <summary>Some trips from a slot on change places with some of another tour's.</summary>
    private readonly record struct Handover(Tour Other, int Slot, int Given, int OtherSlot, int Taken);
}
