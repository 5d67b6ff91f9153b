using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Drafts;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>Random changes to whole trips and tours, which inserting customers one by one would hardly ever make.</summary>
internal sealed class Reshape(Draft draft, Dice dice)
{
    private const int NearCount = 12;
    private const int LargestDissolved = 40;

    private readonly Instance instance = draft.Instance;
    private readonly RoadMap roads = RoadMap.Of(draft.Instance);

    /// <summary>Changes something at a customer, if the move that is drawn applies there, and settles.</summary>
    public void At(int customer)
    {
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
            case 2 or 3 when tour.Vehicle.ReloadAt.Length > 0 || instance.Vehicles.Length > 1:
                HandOver(trip);
                break;
            case 4 when instance.Vehicles.Length > 1:
                ChangeVehicle(tour);
                break;
            case 5 or 6 when trip.Slot > 0 && tour.Vehicle.ReloadAt.Length > 1:
                draft.LoadAt(trip, dice.Pick(tour.Vehicle.ReloadAt));
                break;
            case 7 when tour.Vehicle.FixedCost > 0 || instance.IsOptional(customer):
                Dissolve(tour);
                break;
            default:
                LinkToNeighbour(trip, customer);
                break;
        }

        draft.Settle();
    }

    private static bool Admits(Vehicle vehicle, Trip trip, int from = 1)
    {
        for (var position = from; position <= trip.Count; position++)
        {
            if (!vehicle.MayServe[trip[position]])
            {
                return false;
            }
        }

        return true;
    }

    private static bool CanDrive(Vehicle vehicle, Tour tour)
    {
        var can = tour.Trips.Count <= 1 || vehicle.ReloadAt.Length > 0;
        foreach (var trip in tour.Trips)
        {
            can &= Admits(vehicle, trip);
        }

        return can;
    }

    /// <summary>Makes a neighbour the customer's next stop.</summary>
    private void LinkToNeighbour(Trip trip, int customer)
    {
        var around = roads.Around(customer);
        var neighbour = around[dice.Below(Math.Min(around.Length, NearCount))];
        if (draft.TripOf(neighbour) is not { } other)
        {
            return;
        }

        var (here, there) = (trip.PositionOf(customer), other.PositionOf(neighbour));
        if (other != trip)
        {
            SwapEnds(trip, here + 1, other, there);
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
            draft.Insert(draft.Pending[last - position], trip, position);
        }

        draft.Pending.Clear();
    }

    private void SwapEnds(Trip trip, int from, Trip other, int otherFrom)
    {
        if (!Admits(other.Tour!.Vehicle, trip, from) || !Admits(trip.Tour!.Vehicle, other, otherFrom))
        {
            return;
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
    }

    /// <summary>The rest of a trip becomes a trip of its own: after a reload, or on an idle vehicle.</summary>
    private void Split(Trip trip, int position)
    {
        var tour = trip.Tour!;
        var vehicle = dice.Pick(instance.Vehicles);
        if (tour.Vehicle.ReloadAt.Length > 0 && dice.Chance(0.7))
        {
            SwapEnds(trip, position, draft.AddTrip(tour, trip.Slot + dice.Below(2), draft.NearestReload(tour.Vehicle, trip[position - 1], trip[position])), 1);
        }
        else if (draft.HasIdle(vehicle))
        {
            SwapEnds(trip, position, draft.AddTrip(draft.IdleTour(vehicle), 0, vehicle.Home), 1);
        }
    }

    private Tour OtherTour()
    {
        var vehicle = dice.Pick(instance.Vehicles);
        return draft.HasIdle(vehicle) && dice.Chance(0.3) ? draft.IdleTour(vehicle) : draft.Tours[dice.Below(draft.Tours.Length)];
    }

    private void HandOver(Trip trip)
    {
        var other = OtherTour();
        if (Admits(other.Vehicle, trip) && (!other.IsUsed || other.Vehicle.ReloadAt.Length > 0))
        {
            draft.MoveTrip(trip, other, dice.Below(other.Trips.Count + (other == trip.Tour ? 0 : 1)));
        }
    }

    private void ChangeVehicle(Tour tour)
    {
        var other = OtherTour();
        if (other.Vehicle.Index == tour.Vehicle.Index || !CanDrive(other.Vehicle, tour) || !CanDrive(tour.Vehicle, other))
        {
            return;
        }

        var taken = other.Trips.Count;
        while (tour.Trips.Count > 0)
        {
            draft.MoveTrip(tour.Trips[0], other, other.Trips.Count);
        }

        while (tour.Trips.Count < taken)
        {
            draft.MoveTrip(other.Trips[0], tour, tour.Trips.Count);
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
