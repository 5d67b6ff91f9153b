using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Drafts;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>Random changes to whole trips and tours, which inserting customers one by one would hardly ever make.</summary>
internal sealed class Reshape(Draft draft, Dice dice, Rebase rebase)
{
    private const int NearCount = 12;
    private const int LargestDissolved = 40;

    private readonly Instance instance = draft.Instance;
    private readonly RoadMap roads = RoadMap.Of(draft.Instance);

    /// <summary>Changes something at a customer, if the move that is drawn applies there, and settles.</summary>
    public void At(int customer)
    {
        customer = draft.Served(customer);
        if (draft.TripOf(customer) is not { Tour: { } tour } trip)
        {
            return;
        }

        switch (dice.Below(12))
        {
            case 0:
                Split(trip, trip.PositionOf(customer));
                break;
            case 1 when trip.Slot + 1 < tour.Trips.Count:
                SwapEnds(trip, trip.Count + 1, tour.Trips[trip.Slot + 1], 1);
                break;
            case 2 or 3 when tour.Vehicle.ReloadAt.Length > 0 || instance.Vehicles.Length > 1 || instance.Days > 1:
                HandOver(trip);
                break;
            case 4 when instance.Vehicles.Length > 1:
                ChangeVehicle(tour);
                break;
            case 7 when tour.Vehicle.FixedCost > 0 || draft.KeptOveruse > 0 || instance.IsOptional(customer):
                Dissolve(tour);
                break;
            default:
                LinkToNeighbour(trip, customer);
                break;
        }

        draft.Settle();
    }

    private bool Admits(Vehicle vehicle, int day, Trip trip, int from = 1)
    {
        for (var position = from; position <= trip.Count; position++)
        {
            if (!vehicle.MayServe[trip[position]] || !instance.IsDue(trip[position], day, day))
            {
                return false;
            }
        }

        return true;
    }

    private bool CanDrive(Vehicle vehicle, Tour tour)
    {
        var (can, yesterday) = (true, -1);
        foreach (var trip in tour.Trips)
        {
            can &= trip.Count == 0 || (Admits(vehicle, trip.Day, trip) && (trip.Day > yesterday || vehicle.ReloadAt.Length > 0));
            yesterday = trip.Count > 0 ? trip.Day : yesterday;
        }

        return can;
    }

    /// <summary>Makes a neighbour the customer's next stop.</summary>
    private void LinkToNeighbour(Trip trip, int customer)
    {
        var around = roads.Around(customer);
        var drawn = around[dice.Below(Math.Min(around.Length, NearCount))];
        var neighbour = draft.Served(drawn);
        if (draft.TripOf(neighbour) is not { } other)
        {
            return;
        }

        var (here, there) = (trip.PositionOf(customer), other.PositionOf(neighbour));
        if (other != trip)
        {
            if (neighbour != drawn)
            {
                Reverse(other, 1, other.Count);
                there = other.Count + 1 - there;
            }

            if (SwapEnds(trip, here + 1, other, there) && rebase.Applies && dice.Chance(0.5))
            {
                SwapLaterTrips(trip, other);
            }
        }
        else if (here == there)
        {
            Reverse(trip, 1, trip.Count);
        }
        else
        {
            Reverse(trip, Math.Min(here, there) + 1, Math.Max(here, there));
        }
    }

    private void Reverse(Trip trip, int first, int last)
    {
        draft.Remove(trip, first, last - first + 1);
        for (var position = first; position <= last; position++)
        {
            var customer = draft.Pending[last - position];
            draft.Insert(instance.Twin[customer] < 0 ? customer : instance.Twin[customer], trip, position);
        }

        draft.Pending.Clear();
    }

    private bool SwapEnds(Trip trip, int from, Trip other, int otherFrom)
    {
        if (!Admits(other.Tour!.Vehicle, other.Day, trip, from) || !Admits(trip.Tour!.Vehicle, trip.Day, other, otherFrom))
        {
            return false;
        }

        var given = trip.Count - from + 1;
        draft.Remove(trip, from, given);
        draft.Remove(other, otherFrom, other.Count - otherFrom + 1);
        for (var at = 0; at < draft.Pending.Count; at++)
        {
            var target = at < given ? other : trip;
            draft.Insert(draft.Pending[at], target, target.Count + 1);
        }

        draft.Pending.Clear();
        return true;
    }

    /// <summary>Two tours of a type exchange all that follows these trips, and their ends if they may.</summary>
    private void SwapLaterTrips(Trip trip, Trip other)
    {
        var (mine, theirs) = (trip.Tour!, other.Tour!);
        if (mine != theirs && mine.Vehicle.Type == theirs.Vehicle.Type && trip.Day == other.Day)
        {
            SwapTrips(mine, trip.Slot + 1, theirs, other.Slot + 1);
            rebase.Swap(mine, theirs, homes: false);
        }
    }

    private void SwapTrips(Tour tour, int slot, Tour other, int otherSlot)
    {
        var taken = other.Trips.Count - otherSlot;
        while (tour.Trips.Count > slot)
        {
            draft.MoveTrip(tour.Trips[slot], other, other.Trips.Count, tour.Trips[slot].Day);
        }

        for (; taken > 0; taken--)
        {
            draft.MoveTrip(other.Trips[otherSlot], tour, tour.Trips.Count, other.Trips[otherSlot].Day);
        }
    }

    /// <summary>The rest of a trip becomes a trip of its own: after a reload, or on an idle vehicle.</summary>
    private void Split(Trip trip, int position)
    {
        var tour = trip.Tour!;
        var vehicle = rebase.Draw();
        if (tour.Vehicle.ReloadAt.Length > 0 && dice.Chance(0.7))
        {
            SwapEnds(trip, position, draft.AddTrip(tour, trip.Slot + dice.Below(2), tour.NearestReload(trip[position - 1], trip[position]), trip.Day), 1);
        }
        else if (draft.Ledger.HasIdle(vehicle))
        {
            var idle = draft.IdleTour(vehicle);
            SwapEnds(trip, position, draft.AddTrip(idle, 0, idle.NearestReload(vehicle.Home, trip[position]), trip.Day), 1);
        }
    }

    private Tour OtherTour(Vehicle vehicle) =>
        draft.Ledger.HasIdle(vehicle) && dice.Chance(0.3) ? draft.IdleTour(vehicle) : draft.Tours[dice.Below(draft.Tours.Length)];

    private void HandOver(Trip trip)
    {
        var other = OtherTour(rebase.Draw());
        var day = instance.Days > 1 && dice.Chance(0.5) ? dice.Below(instance.Days) : trip.Day;
        var first = other.FirstSlotOf(day) - (other == trip.Tour && trip.Day < day ? 1 : 0);
        var rivals = other.FirstSlotOf(day + 1) - other.FirstSlotOf(day) - (other == trip.Tour && trip.Day == day ? 1 : 0);
        if (Admits(other.Vehicle, day, trip) && (rivals == 0 || other.Vehicle.ReloadAt.Length > 0))
        {
            draft.MoveTrip(trip, other, first + dice.Below(rivals + 1), day);
        }
    }

    private void ChangeVehicle(Tour tour)
    {
        var other = OtherTour(rebase.DrawLike(tour.Vehicle));
        if (other.Vehicle.Index != tour.Vehicle.Index && CanDrive(other.Vehicle, tour) && CanDrive(tour.Vehicle, other))
        {
            SwapTrips(tour, 0, other, 0);
        }
    }

    private void Dissolve(Tour tour)
    {
        foreach (var trip in tour.Trips)
        {
            if (draft.Pending.Count + trip.Count <= LargestDissolved)
            {
                draft.Remove(trip, 1, trip.Count);
            }
        }
    }
}
