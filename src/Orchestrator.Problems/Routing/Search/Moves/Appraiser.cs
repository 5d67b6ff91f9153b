using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>What further stops in a trip add to its whole tour: at the least, for the filters, and in full.</summary>
internal sealed class Appraiser(Solution solution, BestInsertion best)
{
    private readonly Instance instance = solution.Instance;
    private readonly bool hasShortcuts = SearchModel.Of(solution.Instance).HasShortcuts;
    private readonly bool triesEverything = SearchModel.Of(solution.Instance).TriesEverything;

    /// <summary>What is added at the least, beside distance and time warp. Only a shortcut can mend what is broken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Opening Screen(int customer, Trip trip, double overload)
    {
        var tour = trip.Tour!;
        var floor = overload + (hasShortcuts
            ? (tour.Vehicle.DistanceCost * trip.Drive.Distance) - trip.Totals.Cost - (tour.Excess with { Load = 0 }).Penalty(best.Weights)
            : ResourcePenalty(customer, trip, distance: 0));
        return tour.Model.IsPlain ? new Opening(0, trip.Count, floor) : Narrow(customer, trip, floor, overload);
    }

    /// <param name="changed">The totals of the draft.</param>
    /// <param name="distance">What it drives more than its trip.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Added(in Draft draft, in TripTotals changed, double distance)
    {
        var (trip, tour) = (draft.Trip, draft.Trip.Tour!);
        var added = changed.Cost - trip.Totals.Cost + changed.Excess.PenaltyOver(trip.Totals.Excess, best.Weights)
            + ResourcePenalty(draft.First.Customer, trip, distance);
        var overrun = best.Weights.Overrun * tour.AddedOverrun(trip.Slot, trip.Slot + 1, trip.Day, changed.Time);
        return added + (tour.Vehicle.HasTimetable ? Timed(tour.Vehicle, tour, (trip.Slot, trip.Slot + 1), draft, changed, 0, (added, overrun)) : overrun);
    }

    /// <summary>What a draft adds to a workday that has a timetable. The arguments are the timer's, and copies, which spares the callers' registers.</summary>
    /// <param name="known">What it adds beside, and the penalty of the overrun that segments show.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public double Timed(Vehicle vehicle, Tour? tour, (int, int) replaced, Draft draft, TripTotals totals, double approach, (double Added, double Overrun) known)
    {
        var limit = best.Least - known.Added;
        if (known.Overrun >= limit && !triesEverything)
        {
            return known.Overrun;
        }

        var timed = solution.Timer.Added(vehicle, tour, replaced, draft, totals, approach, best.Weights, triesEverything ? double.PositiveInfinity : limit);
        return known.Overrun > 0 ? Math.Max(known.Overrun, timed) : timed;
    }

    private Opening Narrow(int customer, Trip trip, double floor, double overload)
    {
        var (tour, vehicle) = (trip.Tour!, trip.Tour!.Vehicle);
        if (instance.Collects[customer])
        {
            var collected = trip.Drive.Load.Pickup + instance.Loads[0].Pickup[customer] - Math.Max(vehicle.Capacity, trip.Drive.Load.Peak);
            floor += Math.Max(0, (best.Weights.Load * collected) - overload);
        }

        if (vehicle.HasTimetable)
        {
            floor += triesEverything ? -trip.Timetable.Cost : solution.Timer.LeastAdded(vehicle, trip.Timetable, vehicle.Service[customer], best.Weights);
        }

        var opening = new Opening(0, trip.Count, floor);
        foreach (var charge in tour.Model.Narrowing)
        {
            opening = charge.Narrow(opening, trip, customer, best.Weights);
        }

        return opening;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ResourcePenalty(int customer, Trip trip, double distance) =>
        trip.Tour!.Model.Resources is { } resources ? best.Weights.Resources * resources.Added(trip, trip, customer, distance) : 0;
}
