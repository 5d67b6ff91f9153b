using System.Runtime.InteropServices;
using Orchestrator.Problems.Routing.Search.Fuel;

namespace Orchestrator.Problems.Routing.Search.Drafts;

/// <summary>
/// Makes a route of an edited tour's trips, so that a move need only say who is served in which order on which day.
/// A trip without customers stays only to take an empty vehicle to its first loading, or to load for the next morning.
/// </summary>
internal sealed class Joiner(Draft draft)
{
    private readonly Refueller refueller = new(draft.Instance);

    /// <summary>Leaves every trip of the tour measured.</summary>
    public void Join(Tour tour)
    {
        var hasYard = tour.Vehicle.Yard >= 0;
        if (!hasYard && tour.Stations is null && (tour.Vehicle.ReloadAt.Length == 0 || tour.Vehicle.ReloadsOnlyAtHome) && MeasureIfJoined(tour))
        {
            return;
        }

        if (hasYard)
        {
            SortByDay(tour.Trips);
            LoadWhereNothingIsOnBoard(tour);
        }

        DropNeedlessTrips(tour);
        if (tour.Vehicle.StartsEmpty)
        {
            LeaveHomeEmpty(tour);
        }

        ChooseDepots(tour);
        if (hasYard)
        {
            ShareCargo(tour);
        }

        Measure(tour);
    }

    /// <summary>The common case, for a vehicle that loads only at home: nothing but customers has changed.</summary>
    private static bool MeasureIfJoined(Tour tour)
    {
        var vehicle = tour.Vehicle;
        foreach (var trip in CollectionsMarshal.AsSpan(tour.Trips))
        {
            if (trip.Count == 0 || trip.From != vehicle.Home || trip.To != vehicle.End)
            {
                return false;
            }

            if (trip.IsStale)
            {
                trip.Measure(vehicle);
            }
        }

        return true;
    }

    private static void SortByDay(List<Trip> trips)
    {
        for (var slot = 1; slot < trips.Count; slot++)
        {
            for (var at = slot; at > 0 && trips[at - 1].Day > trips[at].Day; at--)
            {
                (trips[at - 1], trips[at]) = (trips[at], trips[at - 1]);
            }
        }
    }

    private static bool IsNeeded(Tour tour, int slot)
    {
        var (empty, next) = (tour.Trips[slot], tour.Trips[slot + 1]);
        return empty.Loads ? !next.Loads && next.Count > 0 : tour.Vehicle.StartsEmpty && next.Loads && next.Day == empty.Day && tour.BeginsDay(slot);
    }

    private void LoadWhereNothingIsOnBoard(Tour tour)
    {
        Trip? previous = null;
        foreach (var trip in tour.Trips)
        {
            if (!trip.Loads)
            {
                var mayStay = trip.Count == 0 || (tour.Vehicle.KeepsCargo && previous?.Day < trip.Day);
                draft.SetStop(trip, 0, mayStay ? tour.Vehicle.Yard : tour.NearestReload(tour.Vehicle.Home, trip[1]));
            }

            previous = trip.Loads || trip.Count > 0 ? trip : previous;
        }
    }

    private void DropNeedlessTrips(Tour tour)
    {
        var trips = tour.Trips;
        for (var slot = trips.Count - 1; slot >= 0; slot--)
        {
            if (trips[slot] is { Count: 0 } empty && !(tour.Vehicle.Yard >= 0 && slot + 1 < trips.Count && IsNeeded(tour, slot)))
            {
                draft.Edit(empty);
                empty.Tour = null;
                trips.RemoveAt(slot);
            }
        }
    }

    private void LeaveHomeEmpty(Tour tour)
    {
        for (var slot = 0; slot < tour.Trips.Count; slot++)
        {
            if (tour.Trips[slot].Loads && tour.BeginsDay(slot))
            {
                draft.AddTrip(tour, slot, tour.Vehicle.Yard, tour.Trips[slot].Day);
            }
        }
    }

    private void ChooseDepots(Tour tour)
    {
        var (vehicle, trips) = (tour.Vehicle, tour.Trips);
        for (int slot = trips.Count - 1, next = vehicle.End; slot >= 0; slot--)
        {
            var (trip, beginsDay) = (trips[slot], tour.BeginsDay(slot));
            draft.SetStop(trip, trip.Count + 1, next);
            var from = beginsDay ? (trip.Loads || vehicle.Yard < 0 ? vehicle.Home : vehicle.Yard)
                : vehicle.ReloadAt.Contains(trip.From) ? trip.From
                : tour.NearestReload(trips[slot - 1].Last, trip[1]);
            draft.SetStop(trip, 0, from);
            next = beginsDay ? vehicle.Yard : from;
        }
    }

    private void ShareCargo(Tour tour)
    {
        var trips = CollectionsMarshal.AsSpan(tour.Trips);
        for (int first = 0, end; first < trips.Length; first = end)
        {
            for (end = first + 1; end < trips.Length && !trips[end].Loads && trips[first].Loads && tour.Vehicle.KeepsCargo;)
            {
                end++;
            }

            if (end > first + 1)
            {
                ShareCargo(trips[first..end]);
            }
            else
            {
                SetCargo(trips[first], trips[first].Loads ? default : new Cargo { Nights = trips[first].Day + 1 });
            }
        }
    }

    /// <param name="trips">One that loads, and those that deliver the rest on later mornings.</param>
    private void ShareCargo(ReadOnlySpan<Trip> trips)
    {
        var (day, total, later) = (trips[0].Day, 0L, default(Cargo));
        foreach (var trip in trips)
        {
            total += trip.Demand();
        }

        for (var at = trips.Length - 1; at > 0; at--)
        {
            var (trip, demand) = (trips[at], trips[at].Demand());
            SetCargo(trip, new Cargo(total - later.Later - demand, later.Later, 0, 0, trip.Day - day));
            var (release, loading) = trip.Goods(day);
            later = new Cargo(0, later.Later + demand, Math.Max(later.Release, release), later.Loading + loading, 0);
        }

        SetCargo(trips[0], later);
    }

    private void SetCargo(Trip trip, in Cargo cargo)
    {
        if (trip.Cargo != cargo)
        {
            draft.Edit(trip);
            trip.Cargo = cargo;
        }
    }

    private void Measure(Tour tour)
    {
        var trips = CollectionsMarshal.AsSpan(tour.Trips);
        for (int first = 0, slot = 0; slot < trips.Length; slot++)
        {
            if (tour.Stations is not null)
            {
                draft.Edit(trips[slot]);
                if (slot + 1 == trips.Length || tour.BeginsDay(slot + 1))
                {
                    refueller.Plan(trips[first..(slot + 1)], tour);
                    first = slot + 1;
                }
            }
            else if (trips[slot].IsStale)
            {
                trips[slot].Measure(tour.Vehicle);
            }
        }
    }
}
