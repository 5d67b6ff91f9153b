using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Timetables;

namespace Orchestrator.Problems.Routing.Search.Solutions;

/// <summary>
/// A trip of a solution, which may break rules. Its stops are a depot at 0, the customers, and a depot at <see cref="Count"/> + 1.
/// A night cuts a trip in two, so either end may be a yard. Change it only through its <see cref="Solution"/>.
/// </summary>
internal sealed class Trip(Instance instance, SearchModel model)
{
    private const int All = int.MaxValue;

    private readonly Profile<Segment> profile = new();
    private Stop[] savedStops = [];
    private Tank[] savedTanks = [];
    private (int Count, int Day, Tour? Tour, Cargo Cargo, Segment Drive, TripTotals Totals, double Spare, double Faults) saved;
    private Segment drive;
    private TripTotals totals;
    private double spareCapacity;

    // The faults that no segment holds: empty tanks, and goods that are loaded before their release day.
    private double otherFaults;

    // How many stops at each end are as they were when it was last measured.
    private (int Front, int Back) unchanged;

    public Stop[] Stops { get; private set; } = new Stop[8];

    /// <summary>By stop, if its vehicle has a range.</summary>
    public Tank[] Tanks { get; private set; } = [];

    /// <summary>What the tanks that run dry on it count as, until it is measured.</summary>
    public double FuelFaults { get; set; }

    /// <summary>By resource: what it uses together with the trips that share the limit. Measuring its tour fills it in.</summary>
    public double[] ResourceTotals { get; } = new double[model.MostResources];

    /// <summary>That of its whole workday, if its vehicle has one. Measuring its tour fills it in.</summary>
    public Timetable Timetable { get; set; }

    public int Day { get; set; }

    public Cargo Cargo { get; set; }

    /// <summary>The day on which its goods are loaded; -1 if it can have none.</summary>
    public int LoadDay => Day - Cargo.Nights;

    /// <summary>Whether it begins with a loading, and not in the yard.</summary>
    public bool Loads
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => !instance.IsYard(From);
    }

    /// <summary>Its customers.</summary>
    public int Count { get; private set; }

    /// <summary>Null while it is on no vehicle.</summary>
    public Tour? Tour { get; set; }

    /// <summary>Its position in its tour.</summary>
    public int Slot { get; set; }

    /// <summary>Whether it has changed since it was last measured.</summary>
    public bool IsStale => unchanged.Front != All;

    public bool IsSaved { get; set; }

    /// <summary>Lets a move tell the trips that it has dealt with.</summary>
    public long Mark { get; set; }

    /// <inheritdoc cref="Profile{T}.Runs"/>
    public ReadOnlySpan<(Segment Head, Segment Tail)> Runs => profile.Runs;

    /// <summary>From leaving the depot to reaching the next.</summary>
    public ref readonly Segment Drive => ref drive;

    public ref readonly TripTotals Totals => ref totals;

    public int From => Stops[0].Node;

    public int To => Stops[Count + 1].Node;

    /// <summary>The stop before <see cref="To"/>.</summary>
    public int Last => Stops[Count].Node;

    public int this[int position] => Stops[position].Node;

    /// <summary>The times of a trip that belongs to no solution, without any refuelling.</summary>
    public static TimeSegment TimeOf(Instance instance, Vehicle vehicle, int[] stops, int day = 0)
    {
        var trip = new Trip(instance, SearchModel.Of(instance))
        {
            Stops = Array.ConvertAll(stops, node => new Stop(node)),
            Count = stops.Length - 2,
            Day = day,
        };
        trip.ClearTanks();
        trip.Measure(vehicle);
        return trip.Totals.Time;
    }

    public int PositionOf(int customer)
    {
        var position = 1;
        while (Stops[position].Node != customer)
        {
            position++;
        }

        return position;
    }

    /// <summary>The stations on the leg that leaves a position.</summary>
    public int[] StationsAfter(int position) => Tour!.Model.Stations is null ? [] : Tanks[position].Via?.Stations ?? [];

    public void Reset(int from, int to, int day) => (Count, Stops[0].Node, Stops[1].Node, Day) = (0, from, to, day);

    /// <summary>Follows any change but to its customers.</summary>
    public void Invalidate() => unchanged = (0, 0);

    public void Insert(int position, int customer)
    {
        Stops = Count + 2 < Stops.Length ? Stops : [.. Stops, .. Stops];
        Splice(position, removed: 0, added: 1);
        Stops[position].Node = customer;
    }

    public void Remove(int position, int count) => Splice(position, count, added: 0);

    /// <summary>Turns a run of customers round. Each street is then served by its twin.</summary>
    public void Reverse(int position, int count)
    {
        Splice(position, count, count);
        Stops.AsSpan(position, count).Reverse();
        foreach (ref var stop in Stops.AsSpan(position, count))
        {
            stop.Node = instance.Twin[stop.Node] is >= 0 and var twin ? twin : stop.Node;
        }
    }

    /// <summary>Keeps the present state for <see cref="Restore"/>. Tanks must be planned anew before they are read.</summary>
    public void Save()
    {
        (saved, IsSaved) = ((Count, Day, Tour, Cargo, drive, totals, spareCapacity, otherFaults), true);
        savedStops = savedStops.Length < Stops.Length ? new Stop[Stops.Length] : savedStops;
        Stops.AsSpan(0, Count + 2).CopyTo(savedStops);
        profile.Save(Count + 1);
        (Tanks, savedTanks) = (savedTanks, Tanks);
    }

    public void Restore()
    {
        (Count, Day, Tour, Cargo, drive, totals, spareCapacity, otherFaults) = saved;
        (Stops, savedStops, Tanks, savedTanks, unchanged) = (savedStops, Stops, savedTanks, Tanks, (All, All));
        profile.Restore();
    }

    public void ClearTanks()
    {
        (Tanks, FuelFaults, unchanged) = (Tanks.Length < Stops.Length ? new Tank[Stops.Length] : Tanks, 0, (0, 0));
        Array.Clear(Tanks, 0, Count + 2);
    }

    /// <summary>Adds its customers, as loaded on a day, to a segment in which only load and goods count. It need not be measured.</summary>
    public Segment AddContents(Segment contents, int day)
    {
        for (var at = 1; at <= Count; at++)
        {
            contents = Segment.Join(contents, default, model.Visits[day][this[at]]);
        }

        return contents;
    }

    /// <summary>The stay at its first stop, with these goods to load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TimeSegment Dock(Vehicle vehicle, in ReleaseSegment goods) => (Loads ? goods : default).Dock(instance, vehicle, From);

    /// <summary>The least that a further customer adds to the excess load, wherever it goes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OverloadWith(int customer) => double.MaxNative(instance.Demand[customer] - spareCapacity, 0);

    public void Measure(Vehicle vehicle)
    {
        var (roads, refuels) = (model.Roads(vehicle), double.IsFinite(vehicle.Range));
        var stops = Stops.AsSpan(0, Count + 2);
        for (int at = Math.Max(1, unchanged.Front), last = stops.Length - Math.Max(1, unchanged.Back); at <= last; at++)
        {
            stops[at - 1].Leg = refuels && Tanks[at - 1].Via is { } via ? via.Leg : roads.Leg(stops[at - 1].Node, stops[at].Node);
        }

        otherFaults = (refuels ? FuelFaults : 0) + (Loads ? 0 : Unreleased());
        drive = profile.Update(stops, model.Types[vehicle.Type].Visits[Day], Departure(), Arrival(vehicle), unchanged);
        totals = With(vehicle, drive, new Draft(this, Detour.None));
        (spareCapacity, unchanged) = (Math.Max(vehicle.Capacity, drive.Load.Peak) - drive.Load.Delivery, (All, All));
    }

    /// <summary>The measured trip's drive with a further customer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Segment DriveWith(in Detour detour, in Segment visit) => detour.Way.Join(Runs[detour.After].Head, visit, Runs[Count - detour.After].Tail);

    /// <summary>The drive of a trip that has only been <see cref="Reset"/>, with a run of stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Segment DriveWithOnly(Vehicle vehicle, in Passage way, in Segment visits) => way.Join(Departure(), visits, Arrival(vehicle));

    /// <summary>The one evaluation of a trip: as it stands, with further stops, or newly opened.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TripTotals With(Vehicle vehicle, in Segment driven, in Draft draft)
    {
        var time = Dock(vehicle, driven.Goods).Then(driven.Time);
        var excess = new Excess(Math.Max(driven.Load.Peak - vehicle.Capacity, 0), Excess.Beyond(time.TimeWarp), Faults: driven.Faults + otherFaults);
        var common = new TripTotals(driven.Distance * vehicle.DistanceCost, excess, time with { TimeWarp = 0 });
        return model.Types[vehicle.Type].Charges is { Length: > 0 } charges ? Charge(charges, common, driven, draft) : common;
    }

    // Taking copies lets the caller keep its segments in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static TripTotals Charge(ITripCharge[] charges, TripTotals sum, Segment driven, in Draft draft)
    {
        foreach (var charge in charges)
        {
            var (cost, excess) = charge.Of(draft, driven);
            sum = sum with { Cost = sum.Cost + cost, Excess = sum.Excess + excess };
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Segment Departure() => new(TimeSegment.Free, Cargo.Earlier, Cargo.LaterGoods);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Segment Arrival(Vehicle vehicle) => new(TimeSegment.Return(instance, vehicle, To), Cargo.Later);

    private int Unreleased() => Enumerable.Range(1, Count).Count(position => instance.ReleaseDay[this[position]] > LoadDay);

    private void Splice(int position, int removed, int added)
    {
        var behind = Count + 2 - position - removed;
        Stops.AsSpan(position + removed, behind).CopyTo(Stops.AsSpan(position + added));
        (Count, unchanged) = (Count + added - removed, (Math.Min(unchanged.Front, position), Math.Min(unchanged.Back, behind)));
    }
}

/// <param name="Excess">Its load is that of its whole loading, also where trips on other days share that.</param>
/// <param name="Time">From the start of loading to the return. Its own time warp is in <paramref name="Excess"/> alone.</param>
internal readonly record struct TripTotals(double Cost, Excess Excess, TimeSegment Time);
