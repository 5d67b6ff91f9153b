using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Timetables;

/// <summary>
/// Times the workdays of vehicles whose timetables no segment can hold. Segments stay the filter in front of it, since they relax
/// the same rules. One thread uses it.
/// </summary>
internal sealed class WorkdayTimer(Instance instance, SearchModel model)
{
    private readonly Simulation simulation = new(instance);
    private readonly List<TimedStop> stops = [];
    private double leg;
    private double tripWarp;

    /// <summary>The longest workday of the solution, where that has a price.</summary>
    public double Longest { get; set; }

    /// <summary>Times one day's measured trips.</summary>
    public Timetable Measure(Vehicle vehicle, ReadOnlySpan<Trip> trips)
    {
        Begin();
        Add(vehicle, trips);
        return End(vehicle, trips[^1].To);
    }

    /// <summary>The least that so much more driving and service add to a workday, as far as its waiting cannot take them up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LeastAdded(Vehicle vehicle, in Timetable day, double work, in Excess weights)
    {
        var duration = day.Duration + double.MaxNative(0, work - day.Waiting);
        return vehicle.Workdays.Wages(duration) - vehicle.Workdays.Wages(day.Duration) + AddedToLongest(duration)
            + (weights.Overrun * double.MaxNative(0, duration - vehicle.MaxDuration - day.Overrun));
    }

    /// <summary>What it adds in wages, lateness and overrun if a draft takes the place of a tour's trips from one slot up to another.</summary>
    /// <param name="tour">Null for an idle vehicle.</param>
    /// <param name="approach">How much later than the trips before it now end, it can begin.</param>
    /// <param name="limit">Anything from here on is as good as infinite.</param>
    public double Added(
        Vehicle vehicle, Tour? tour, (int Slot, int End) replaced, in Draft draft, in TripTotals totals, double approach, in Excess weights, double limit)
    {
        var (day, trip) = (draft.Trip.Day, draft.Trip);
        var (first, end) = tour is null ? (0, 0) : instance.Days == 1 ? (0, tour.Trips.Count) : (tour.FirstSlotOf(day), tour.FirstSlotOf(day + 1));
        var before = first < end ? tour!.Trips[first].Timetable : default;
        var least = LeastAdded(vehicle, before, approach + AddedWork(vehicle, draft), weights);
        if (least >= limit)
        {
            return least;
        }

        var trips = CollectionsMarshal.AsSpan(tour?.Trips);
        Begin();
        Add(vehicle, trips[first..replaced.Slot]);
        if (stops.Count == 0 && approach > 0)
        {
            stops.Add(new TimedStop(vehicle.Home, 0, 0, instance.Closes[vehicle.Home], 0));
        }

        leg += approach;
        Add(vehicle, draft, totals.Excess.TimeWarp);
        Add(vehicle, trips[replaced.End..end]);
        var after = End(vehicle, replaced.End < end ? trips[end - 1].To : trip.To);
        return after.Cost - before.Cost + AddedToLongest(after.Duration) + (weights.Overrun * (after.Overrun - before.Overrun));
    }

    private double AddedToLongest(double duration) => instance.LongestWorkdayCost * double.MaxNative(0, duration - Longest);

    private double AddedWork(Vehicle vehicle, in Draft draft)
    {
        var (trip, first, second) = (draft.Trip, draft.First, draft.Second);
        var work = first.Way.Inward.Duration + vehicle.Service[first.Customer] + first.Way.Onward.Duration
            + (trip.Tour is null ? instance.Loading[trip.From] : -trip.Stops[first.After].Leg.Duration);
        return second.After < 0 ? work
            : work + vehicle.Service[second.Customer] + second.Way.Onward.Duration
                + (second.After == first.After ? 0 : second.Way.Inward.Duration - trip.Stops[second.After].Leg.Duration);
    }

    private void Begin()
    {
        stops.Clear();
        (leg, tripWarp) = (0, 0);
    }

    private void Add(Vehicle vehicle, ReadOnlySpan<Trip> trips)
    {
        foreach (var trip in trips)
        {
            Add(vehicle, new Draft(trip, Detour.None), trip.Totals.Excess.TimeWarp);
        }
    }

    private void Add(Vehicle vehicle, in Draft draft, double warp)
    {
        var (trip, count, timing) = (draft.Trip, draft.Count, instance.Timing);
        var (visits, goods) = (model.Types[vehicle.Type].Visits[trip.Day], trip.Drive.Goods);
        goods = draft.First.After < 0 ? goods : ReleaseSegment.Join(goods, default, visits[draft.First.Customer].Goods);
        goods = draft.Second.After < 0 ? goods : ReleaseSegment.Join(goods, default, visits[draft.Second.Customer].Goods);
        var (dock, previous, first) = (trip.Dock(vehicle, goods), draft[0], stops.Count);
        CollectionsMarshal.SetCount(stops, first + count + 1);
        var own = CollectionsMarshal.AsSpan(stops)[first..];
        own[0] = new TimedStop(trip.From, leg, dock.Earliest, dock.Latest, dock.Duration);
        for (var at = 1; at < own.Length; at++)
        {
            var stop = draft[at];
            ref readonly var time = ref visits[stop.Node];
            var service = time.Time.Duration + (timing.HasSetups ? timing.Setup(previous.Node, stop.Node) : 0);
            own[at] = new TimedStop(stop.Node, previous.Leg.Duration, time.Time.Earliest, time.Time.Latest, service);
            previous = stop;
        }

        (leg, tripWarp) = (previous.Leg.Duration, tripWarp + warp - dock.TimeWarp);
    }

    private Timetable End(Vehicle vehicle, int depot)
    {
        stops.Add(new TimedStop(depot, leg, instance.Opens[depot], TimeSegment.Return(instance, vehicle, depot).Latest, 0));
        var timetable = simulation.Best(vehicle, CollectionsMarshal.AsSpan(stops), Tour.Dawn(instance, vehicle).Earliest);
        return timetable with { Overrun = Excess.Beyond(timetable.Overrun - tripWarp) };
    }
}

/// <summary>What a workday comes to.</summary>
/// <param name="Cost">Wages and lateness.</param>
/// <param name="Overrun">The time that it misses, beyond what its trips miss on their own.</param>
/// <param name="Waiting">What no later start saves.</param>
internal readonly record struct Timetable(double Cost, double Overrun, double Duration, double Waiting);

/// <summary>A stop of a workday, with the duration of the leg that leads to it.</summary>
internal readonly record struct TimedStop(int Node, double Leg, double Opens, double Closes, double Service);
