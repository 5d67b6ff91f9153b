using System.Runtime.InteropServices;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.Problems.Routing.Search.Segments;

namespace Orchestrator.Problems.Routing.Search.Solutions;

/// <summary>
/// Makes a route of an edited tour's trips, so that a move need only say who is served in which order on which day.
/// A trip without customers stays only to take an empty vehicle to its first loading, or to load for the next morning.
/// </summary>
internal sealed class TripLinker(Solution solution)
{
    private readonly Refueller refueller = new(solution.Instance);

    /// <summary>Leaves every trip of the tour measured.</summary>
    public void Join(Tour tour)
    {
        var hasYard = tour.Vehicle.Yard >= 0;
        if (!hasYard && tour.Model.Stations is null && (tour.Vehicle.ReloadAt.Length == 0 || tour.Vehicle.ReloadsOnlyAtHome) && MeasureIfJoined(tour))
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

    private static Segment Contents(ReadOnlySpan<Trip> trips, int day)
    {
        var contents = default(Segment);
        foreach (var trip in trips)
        {
            contents = trip.AddContents(contents, day);
        }

        return contents;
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
                solution.SetStop(trip, 0, mayStay ? tour.Vehicle.Yard : tour.NearestReload(tour.Vehicle.Home, trip[1]));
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
                solution.Edit(empty);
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
                solution.AddTrip(tour, slot, tour.Vehicle.Yard, tour.Trips[slot].Day);
            }
        }
    }

    private void ChooseDepots(Tour tour)
    {
        var (vehicle, trips) = (tour.Vehicle, tour.Trips);
        for (int slot = trips.Count - 1, next = vehicle.End; slot >= 0; slot--)
        {
            var (trip, beginsDay) = (trips[slot], tour.BeginsDay(slot));
            solution.SetStop(trip, trip.Count + 1, next);
            var from = beginsDay ? (trip.Loads || vehicle.Yard < 0 ? vehicle.Home : vehicle.Yard)
                : vehicle.ReloadAt.Contains(trip.From) ? trip.From
                : tour.NearestReload(trips[slot - 1].Last, trip[1]);
            solution.SetStop(trip, 0, from);
            next = beginsDay ? vehicle.Yard : from;
        }
    }

    /// <summary>A trip that loads does so for those that deliver the rest on later mornings too.</summary>
    private void ShareCargo(Tour tour)
    {
        var trips = CollectionsMarshal.AsSpan(tour.Trips);
        for (int first = 0, end; first < trips.Length; first = end)
        {
            for (end = first + 1; end < trips.Length && !trips[end].Loads && trips[first].Loads && tour.Vehicle.KeepsCargo;)
            {
                end++;
            }

            for (var at = first; at < end; at++)
            {
                var (trip, day) = (trips[at], trips[first].Day);
                var (earlier, later) = (Contents(trips[first..at], day), Contents(trips[(at + 1)..end], day));
                var cargo = new Cargo(earlier.Load, later.Load, later.Goods, trips[first].Loads ? trip.Day - day : trip.Day + 1);
                if (trip.Cargo != cargo)
                {
                    solution.Edit(trip);
                    trip.Cargo = cargo;
                }
            }
        }
    }

    private void Measure(Tour tour)
    {
        var trips = CollectionsMarshal.AsSpan(tour.Trips);
        for (int first = 0, slot = 0; slot < trips.Length; slot++)
        {
            if (tour.Model.Stations is not null)
            {
                solution.Edit(trips[slot]);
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
