using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.Problems.Routing.Search.Timetables;

namespace Orchestrator.Problems.Routing.Search.Solutions;

/// <summary>The trips of one vehicle in a solution, day by day; none if it is idle. Change it only through its <see cref="Solution"/>.</summary>
internal sealed class Tour(Instance instance, SearchModel model, WorkdayTimer timer, Vehicle vehicle)
{
    // Finite, so that a weight of 0 cancels it.
    private const double Unknown = 1e100;

    private readonly List<Trip> savedTrips = [];
    private (Route? Route, double? Cost) frozen;
    private (Route? Route, double? Cost) savedFrozen;
    private TimeSegment[] before = [Dawn(instance, vehicle)];
    private TimeSegment[] after = [TimeSegment.Free];
    private Excess excess;
    private Vehicle? savedVehicle;

    /// <summary>Always of the same type.</summary>
    public Vehicle Vehicle { get; set; } = vehicle;

    public TypeModel Model { get; } = model.Types[vehicle.Type];

    public RoadMap Roads { get; } = model.Roads(vehicle);

    /// <summary>What the quota usage counts it as; null if as idle.</summary>
    public Vehicle? Booked { get; set; }

    public List<int> BookedDocks { get; } = [];

    public List<Trip> Trips { get; } = [];

    public double Cost { get; private set; }

    /// <summary>More work than this surely adds overrun or time warp. It is huge where that is not known.</summary>
    public double TimeToSpare { get; private set; }

    /// <summary>Its longest workday, if its vehicle has a timetable.</summary>
    public double Longest { get; private set; }

    public ref readonly Excess Excess => ref excess;

    /// <summary>Whether it had trips when it was last measured.</summary>
    public bool IsUsed { get; private set; }

    public bool IsStale { get; set; }

    public bool IsSaved { get; set; }

    public (double Cost, Excess Excess) Saved { get; private set; }

    /// <summary>The trips before a slot, joined, in a tour of one day.</summary>
    public ref readonly TimeSegment Before(int slot) => ref before[slot];

    /// <summary>The trips from a slot on, joined, in a tour of one day.</summary>
    public ref readonly TimeSegment From(int slot) => ref after[slot];

    /// <summary>What holds a workday back before its first trip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TimeSegment Dawn(Instance instance, Vehicle vehicle, double freeAt = 0) =>
        TimeSegment.Free with { Earliest = double.MaxNative(freeAt, double.MaxNative(vehicle.ShiftOpens, instance.Opens[vehicle.Home])) };

    /// <summary>One day's trips before a slot, joined. They begin no sooner than the workday before has ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TimeSegment Before(int slot, int day) => slot == 0 || Trips[slot - 1].Day == day
        ? before[slot]
        : Dawn(instance, Vehicle, before[slot].EarliestEnd - ((day - Trips[slot - 1].Day) * instance.DayLength));

    /// <summary>One day's trips from a slot on, joined. They end in time for the next workday.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TimeSegment From(int slot, int day) => slot == Trips.Count || Trips[slot].Day == day
        ? after[slot]
        : TimeSegment.Free with { Latest = after[slot].Latest + ((Trips[slot].Day - day) * instance.DayLength) };

    public bool BeginsDay(int slot) => slot == 0 || Trips[slot - 1].Day != Trips[slot].Day;

    /// <summary>Where the day's trips begin, or would.</summary>
    public int FirstSlotOf(int day)
    {
        var slot = 0;
        while (slot < Trips.Count && Trips[slot].Day < day)
        {
            slot++;
        }

        return slot;
    }

    public Trip? FirstTripOf(int day) => FirstSlotOf(day) is var slot && slot < Trips.Count && Trips[slot].Day == day ? Trips[slot] : null;

    /// <summary>The permitted depot that is least out of the way between two nodes; its home if there is none.</summary>
    public int NearestReload(int from, int to)
    {
        var (nearest, least) = (Vehicle.Home, double.PositiveInfinity);
        foreach (var depot in Vehicle.ReloadAt)
        {
            var way = Roads.Distance(from, depot) + Roads.Distance(depot, to);
            (nearest, least) = way < least ? (depot, way) : (nearest, least);
        }

        return nearest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Overrun(in TimeSegment trips) => trips.Overrun(Vehicle);

    /// <summary>What it adds to the overrun if a trip takes the place of those from one slot up to another, on a day.</summary>
    /// <param name="approach">How much later than the trips before it now end, it can begin.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AddedOverrun(int slot, int end, int day, in TimeSegment trip, double approach = 0) => instance.Days == 1
        ? Excess.Beyond(Overrun(before[slot].Then(trip, approach).Then(after[end]))) - excess.Overrun
        : AddedOverrunOnDay(slot, end, day, trip, approach);

    public void Save()
    {
        (Saved, savedFrozen, savedVehicle, IsSaved) = ((Cost, excess), frozen, Vehicle, true);
        Copy(Trips, savedTrips);
    }

    public void Restore()
    {
        Vehicle = savedVehicle!;
        Copy(savedTrips, Trips);
        Measure();
        (frozen, excess) = (savedFrozen, Saved.Excess);
    }

    public void Measure()
    {
        var trips = CollectionsMarshal.AsSpan(Trips);
        if (before.Length <= trips.Length)
        {
            (before, after) = (new TimeSegment[2 * trips.Length], new TimeSegment[2 * trips.Length]);
        }

        // An end away from home may open after the vehicle gets there.
        var opens = Vehicle.End == Vehicle.Home ? 0 : instance.Opens[Vehicle.End];
        (before[0], after[trips.Length], IsUsed) = (Dawn(instance, Vehicle), TimeSegment.Free with { Earliest = opens }, trips.Length > 0);
        double cost = IsUsed ? Vehicle.FixedCost : 0, overrun = IsUsed ? Excess.Beyond(opens - Vehicle.ShiftCloses) : 0, barredReloads = 0;
        var sum = new Excess(Resources: Model.Resources?.Measure(this) ?? 0);
        for (int slot = 0, back = trips.Length - 1; back >= 0; slot++, back--)
        {
            var trip = trips[slot];
            before[slot + 1] = Before(slot, trip.Day).Then(trip.Totals.Time);
            after[back] = trips[back].Totals.Time.Then(From(back + 1, trips[back].Day));

            // Goods that stay on board overnight are counted where they are loaded, unless other loads come on top.
            var load = trip.Loads || !Model.IsPlain || instance.Ties.HasShipments ? trip.Totals.Excess.Load : 0;
            (trip.Slot, cost, sum) = (slot, cost + trip.Totals.Cost, sum + (trip.Totals.Excess with { Load = load }));
            if (back == 0 || trips[slot + 1].Day != trip.Day)
            {
                overrun += Excess.Beyond(Overrun(back == 0 && opens > 0 ? before[slot + 1].Then(after[slot + 1]) : before[slot + 1]));
            }
            else if (Vehicle.ReloadAt.Length == 0)
            {
                barredReloads++;
            }
        }

        // A run that may begin at more than one time has no waiting, which could take up further work.
        var whole = before[trips.Length];
        var isTight = instance.Days == 1 && whole.Earliest < whole.Latest && Model.Stations is null;
        TimeToSpare = isTight ? Math.Clamp(Vehicle.MaxDuration + Instance.TimeTolerance - whole.Duration, 0, Unknown) : Unknown;
        if (Vehicle.HasTimetable)
        {
            var (wages, missed) = MeasureWorkdays(trips);
            (cost, overrun) = (cost + wages, Math.Max(overrun, missed));
        }

        (Cost, excess, IsStale, frozen) = (cost, sum with { Overrun = overrun, Faults = sum.Faults + barredReloads }, false, default);
    }

    /// <summary>The same object until the tour changes.</summary>
    public Route ToRoute() => frozen.Route ??= new Route(Vehicle.Index, ListStops());

    /// <summary>The scheduler's verdict, which rounds differently and has the last word.</summary>
    public double ExactCost() => frozen.Cost ??= IsUsed ? instance.Cost(ToRoute()) : 0;

    /// <summary>Counts a fault if it seems to keep every rule, and the scheduler finds that it does not. Returns whether it did.</summary>
    public bool Overrule()
    {
        var isWrong = excess.IsNone && double.IsInfinity(ExactCost());
        excess = isWrong ? new Excess(Faults: 1) : excess;
        return isWrong;
    }

    private static void Copy(List<Trip> source, List<Trip> target)
    {
        CollectionsMarshal.SetCount(target, source.Count);
        CollectionsMarshal.AsSpan(source).CopyTo(CollectionsMarshal.AsSpan(target));
    }

    private (double Cost, double Overrun) MeasureWorkdays(ReadOnlySpan<Trip> trips)
    {
        (var cost, var overrun, Longest) = (0.0, 0.0, 0);
        for (int first = 0, end = 1; end <= trips.Length; end++)
        {
            if (end == trips.Length || BeginsDay(end))
            {
                var day = timer.Measure(Vehicle, trips[first..end]);
                (cost, overrun, Longest) = (cost + day.Cost, overrun + day.Overrun, Math.Max(Longest, day.Duration));
                for (; first < end; first++)
                {
                    trips[first].Timetable = day;
                }
            }
        }

        return (cost, overrun);
    }

    private double AddedOverrunOnDay(int slot, int end, int day, TimeSegment trip, double approach)
    {
        var earlier = Before(slot, day);
        var now = excess.Overrun > 0 ? Excess.Beyond(Overrun(earlier.Then(From(slot, day)))) : 0;
        return Excess.Beyond(Overrun(earlier.Then(trip, approach).Then(From(end, day)))) - now;
    }

    private int[] ListStops()
    {
        List<int> stops = Trips[0] is { Day: 0, Loads: true } ? [] : [Vehicle.Yard];
        var today = 0;
        foreach (var trip in Trips)
        {
            for (; today < trip.Day; today++)
            {
                stops.Add(Vehicle.Yard);
            }

            for (var at = 0; at <= trip.Count; at++)
            {
                if (at > 0 || trip.Loads)
                {
                    stops.Add(trip[at]);
                }

                stops.AddRange(trip.StationsAfter(at));
            }
        }

        return [.. stops, Vehicle.End];
    }
}
