using System.Runtime.CompilerServices;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>Offers a customer or a shipment new trips that serve it alone. Some costs are estimates; updating the solution measures the truth.</summary>
internal sealed class NewTripFinder(Solution solution, FastRandom random, BestInsertion best, Appraiser appraiser)
{
    private readonly Instance instance = solution.Instance;
    private readonly SearchModel model = SearchModel.Of(solution.Instance);
    private readonly Trip blank = new(solution.Instance, SearchModel.Of(solution.Instance));

    // The trip that was last quoted.
    private Draft draft;
    private TripTotals totals;

    // What any new trip adds to the wages and the overrun of the workday that is being tried.
    private double floor;

    /// <param name="tours">Those to try, beside an idle vehicle.</param>
    /// <param name="isThorough">Whether to look between a tour's trips even if every depot is far away.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Try(int customer, Vehicle vehicle, ReadOnlySpan<Tour> tours, bool isThorough)
    {
        // Most vehicles have one way to go, and it is nearly always too long.
        var roads = model.Roads(vehicle);
        var hasOneWay = vehicle.Yard < 0 && (vehicle.ReloadAt.Length == 0 || vehicle.ReloadsOnlyAtHome);
        if (!(hasOneWay && vehicle.DistanceCost * (roads.DistancesInto(customer)[vehicle.Home] + roads.Distance(customer, vehicle.End)) >= best.Cutoff)
            && vehicle.MayServe[customer])
        {
            TryTours(customer, vehicle, tours, isThorough);
        }
    }

    private void TryTours(int customer, Vehicle vehicle, ReadOnlySpan<Tour> tours, bool isThorough)
    {
        if (vehicle.ReloadsOnlyAtHome)
        {
            TryRoundTrips(customer, vehicle, tours);
        }
        else if ((vehicle.ReloadAt.Length > 0 || instance.Days > 1) && (isThorough || !best.Found.Exists || IsNearReload(customer, vehicle)))
        {
            foreach (var tour in tours)
            {
                if (tour.IsUsed && tour.Vehicle.Index == vehicle.Index)
                {
                    TryDays(customer, vehicle, tour);
                }
            }
        }

        if (solution.Usage.HasIdle(vehicle))
        {
            TryDays(customer, vehicle, null);
        }
    }

    private bool IsNearReload(int customer, Vehicle vehicle)
    {
        var into = model.Roads(vehicle).DistancesInto(customer);
        var nearest = into[vehicle.Home];
        foreach (var depot in vehicle.ReloadAt)
        {
            nearest = Math.Min(nearest, into[depot]);
        }

        return nearest * vehicle.DistanceCost < best.Cutoff;
    }

    private void TryRoundTrips(int customer, Vehicle vehicle, ReadOnlySpan<Tour> tours)
    {
        floor = 0;
        var added = Quote(customer, vehicle, vehicle.Home, vehicle.Home, 0, 0, out var distance);
        if (!(added < best.Cutoff))
        {
            return;
        }

        for (int left = tours.Length, at = random.Next(tours.Length); left > 0 && added < best.Least; left--, at = at + 1 == tours.Length ? 0 : at + 1)
        {
            var tour = tours[at];
            for (var slot = 0; slot <= tour.Trips.Count && tour.IsUsed && tour.Vehicle.Index == vehicle.Index; slot++)
            {
                var place = new Insertion(customer, vehicle, tour, null, slot, vehicle.Home);
                best.Consider(WithWorkday(added + ResourcePenalty(place, distance), place, slot, 0), place);
            }
        }
    }

    private void TryDays(int customer, Vehicle vehicle, Tour? tour)
    {
        // Days often cost the same, and the first to be tried wins.
        for (int left = instance.Days, day = left > 1 ? random.Next(left) : 0; left > 0; left--, day = day + 1 == instance.Days ? 0 : day + 1)
        {
            floor = (vehicle.HasTimetable ? model.TriesEverything : model.HasShortcuts) ? 0 : LeastAdded(customer, vehicle, tour, day);
            if (!instance.IsDue(customer, day, day) || (floor > 0 && floor >= best.Cutoff))
            {
                continue;
            }

            if (tour is null)
            {
                var opening = vehicle.FixedCost + (best.Weights.Quotas * solution.Usage.OveruseOfRoute(vehicle));
                TryMorning(new Insertion(customer, vehicle, null, null, 0, Day: day), vehicle.End, opening);
            }
            else
            {
                TryDay(new Insertion(customer, vehicle, tour, null, tour.FirstSlotOf(day), Day: day), tour);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LeastAdded(int customer, Vehicle vehicle, Tour? tour, int day)
    {
        var work = vehicle.Service[customer] + (vehicle.KeepsCargo && instance.Days > 1 ? 0 : model.LeastDocking);
        return vehicle.HasTimetable
            ? solution.Timer.LeastAdded(vehicle, (instance.Days == 1 ? tour?.Trips[0] : tour?.FirstTripOf(day))?.Timetable ?? default, work, best.Weights)
            : double.MinNative(best.Weights.Overrun, best.Weights.TimeWarp) * double.MaxNative(0, work - (tour?.TimeToSpare ?? work));
    }

    private void TryDay(in Insertion first, Tour tour)
    {
        var (vehicle, trips, end) = (tour.Vehicle, tour.Trips, tour.FirstSlotOf(first.Day + 1));
        var home = end == trips.Count ? vehicle.End : vehicle.Yard;
        var opener = first.Position < end ? trips[first.Position] : null;
        if (opener is null || (opener.Loads && vehicle.ReloadAt.Length > 0))
        {
            TryMorning(first, opener?.From ?? home, 0);
        }

        for (var slot = first.Position + 1; slot <= end; slot++)
        {
            if (trips[slot - 1] is { Count: > 0 } or { Loads: false })
            {
                TryReload(first with { Position = slot }, trips[slot - 1], slot < end ? trips[slot].From : home);
            }
        }

        if (vehicle.KeepsCargo
            && first.Position > 0
            && trips[first.Position - 1].Count > 0
            && (opener is null || (vehicle.ReloadAt.Length > 0 && (opener.Loads || opener.Count == 0))))
        {
            TryOvernight(first, tour, opener, opener is null ? home : opener.Loads ? opener.From : opener.To);
        }
    }

    private void TryMorning(in Insertion place, int to, double added)
    {
        var vehicle = place.Vehicle!;
        if (!vehicle.StartsEmpty)
        {
            TryTrip(place, vehicle.Home, to, added, 0);
            return;
        }

        var roads = model.Roads(vehicle);
        foreach (var depot in vehicle.ReloadAt)
        {
            TryTrip(place, depot, to, added + LegCost(vehicle, vehicle.Yard, depot), roads.Duration(vehicle.Yard, depot));
        }
    }

    private void TryReload(in Insertion place, Trip previous, int to)
    {
        var (vehicle, roads, last) = (place.Vehicle!, place.Tour!.Roads, previous.Last);
        var saved = LegCost(vehicle, previous.Stops[previous.Count].Leg);
        if (model.HasShortcuts
            || (vehicle.DistanceCost * (roads.DistancesInto(place.Customer)[last] + roads.Distance(place.Customer, to))) - saved < best.Cutoff - floor)
        {
            foreach (var depot in vehicle.ReloadAt)
            {
                TryTrip(place, depot, to, LegCost(vehicle, last, depot) - saved, roads.Duration(last, depot) - previous.Stops[previous.Count].Leg.Duration);
            }
        }
    }

    /// <param name="approach">How much later than the trips before it now end, it can begin.</param>
    private void TryTrip(in Insertion place, int depot, int to, double added, double approach)
    {
        added = Quote(place.Customer, place.Vehicle!, depot, to, place.Day, added, out var distance);
        if (added < best.Cutoff)
        {
            var opened = place with { Depot = depot };
            best.Consider(WithWorkday(added + ResourcePenalty(opened, distance), place, place.Position, approach), opened);
        }
    }

    /// <summary>A trip from the yard, with goods that were loaded with the trip before it or on the way home from that.</summary>
    private void TryOvernight(in Insertion place, Tour tour, Trip? opener, int to)
    {
        var (customer, vehicle, roads, eve) = (place.Customer, tour.Vehicle, tour.Roads, tour.Trips[place.Position - 1]);
        var added = Quote(customer, vehicle, vehicle.Yard, to, place.Day, opener is null ? 0 : -LegCost(vehicle, vehicle.Yard, to), out var distance);
        if (!(added < best.Cutoff) || instance.ReleaseDay[customer] > eve.Day)
        {
            return;
        }

        var morning = place with { Depot = vehicle.Yard };
        added = WithWorkday(added, place, place.Position + (opener is { Loads: false } ? 1 : 0), 0);
        if (instance.ReleaseDay[customer] <= eve.LoadDay)
        {
            best.Consider(added + (best.Weights.Load * eve.OverloadWith(customer)) + ResourcePenalty(morning, distance, eve), morning);
        }

        foreach (var depot in vehicle.ReloadAt)
        {
            var detour = LegCost(vehicle, eve.Last, depot) + LegCost(vehicle, depot, vehicle.Yard) - LegCost(vehicle, eve.Last, eve.To)
                + (best.Weights.Quotas * solution.Usage.OveruseOfLoading(vehicle, depot, eve.Day));
            if (added + detour < best.Least)
            {
                var loading = model.Visits[eve.Day][customer].Goods.Dock(instance, vehicle, depot)
                    .Then(TimeSegment.Return(instance, vehicle, vehicle.Yard), roads.Duration(depot, vehicle.Yard));
                var late = OverrunPenalty(
                    place with { Day = eve.Day },
                    place.Position,
                    roads.Duration(eve.Last, depot) - roads.Duration(eve.Last, eve.To),
                    loading);
                best.Consider(added + detour + late + ResourcePenalty(morning, distance), morning with { Evening = depot });
            }
        }
    }

    /// <summary>Adds what the trip that was last quoted adds to its workday.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double WithWorkday(double added, in Insertion place, int resumed, double approach)
    {
        var overrun = OverrunPenalty(place, resumed, approach, totals.Time);
        return added + (place.Vehicle!.HasTimetable
            ? appraiser.Timed(place.Vehicle, place.Tour, (place.Position, resumed), draft, totals, approach, (added, overrun))
            : overrun);
    }

    /// <param name="resumed">The slot of the trip that follows the new one.</param>
    private double OverrunPenalty(in Insertion place, int resumed, double approach, in TimeSegment trip) => best.Weights.Overrun * (place.Tour is { } tour
        ? tour.AddedOverrun(place.Position, resumed, place.Day, trip, approach)
        : Excess.Beyond(Tour.Dawn(instance, place.Vehicle!).Then(trip, approach).Overrun(place.Vehicle!)));

    /// <param name="sameLoading">The trip that its goods are loaded with, if any.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ResourcePenalty(in Insertion place, double distance, Trip? sameLoading = null) => model.Types[place.Vehicle!.Type].Resources is { } resources
        ? best.Weights.Resources * resources.Added(sameLoading, place.Tour?.FirstTripOf(place.Day), place.Customer, distance, place.Depot)
        : 0;

    private double LegCost(Vehicle vehicle, int from, int to) => LegCost(vehicle, model.Roads(vehicle).Leg(from, to));

    private double LegCost(Vehicle vehicle, in Leg leg) => (vehicle.DistanceCost * leg.Distance) + (best.Weights.Faults * leg.Faults);

    /// <summary>Adds what the trip costs on its own. Its distance, draft and totals are given only if the sum is under the cutoff.</summary>
    private double Quote(int customer, Vehicle vehicle, int from, int to, int day, double added, out double distance)
    {
        (var type, distance) = (model.Types[vehicle.Type], 0);
        var least = added + (vehicle.DistanceCost * (type.Roads.DistancesInto(customer)[from] + type.Roads.Distance(customer, to)));
        if (least + floor >= best.Cutoff)
        {
            return least + floor;
        }

        blank.Reset(from, to, day);
        var drive = instance.Ties.IsOrigin(customer) ? DraftShipment(customer, vehicle, type) : DraftVisit(customer, vehicle, type);
        (totals, distance) = (blank.With(vehicle, drive, draft), drive.Distance);
        var overuse = blank.Loads ? solution.Usage.OveruseOfLoading(vehicle, from, day) : 0;
        return added + totals.Cost + (totals.Excess with { Quotas = overuse }).Penalty(best.Weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Segment DraftVisit(int customer, Vehicle vehicle, TypeModel type)
    {
        var direct = type.Roads.Through(blank.From, customer, blank.To);
        var way = type.Stations?.Through(blank.From, customer, blank.To, direct, 0, 0) ?? direct;
        draft = new Draft(blank, new Detour(customer, 0, way));
        return blank.DriveWithOnly(vehicle, way, type.Visits[blank.Day][customer]);
    }

    private Segment DraftShipment(int origin, Vehicle vehicle, TypeModel type)
    {
        var (destination, visits) = (instance.Ties.Partner[origin], type.Visits[blank.Day]);
        var (outward, homeward) = (type.Roads.Through(blank.From, origin, destination), type.Roads.Through(origin, destination, blank.To));
        draft = new Draft(blank, new Detour(origin, 0, outward), new Detour(destination, 0, homeward));
        return blank.DriveWithOnly(vehicle, new Passage(outward.Inward, homeward.Onward), Segment.Join(visits[origin], outward.Onward, visits[destination]));
    }
}
