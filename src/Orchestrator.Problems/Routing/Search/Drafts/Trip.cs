using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search.Drafts;

/// <summary>
/// A trip of a draft, which may break rules. Its stops are a depot at 0, the customers, and a depot at <see cref="Count"/> + 1.
/// Change it only through its <see cref="Draft"/>.
/// </summary>
internal sealed class Trip(Instance instance, RoadMap roads)
{
    private Stop[] savedStops = [];
    private (int Count, Tour? Tour, TripTotals Totals) saved;
    private TripTotals totals;

    public Stop[] Stops { get; private set; } = new Stop[8];

    /// <summary>Its customers.</summary>
    public int Count { get; private set; }

    /// <summary>Null while it is on no vehicle.</summary>
    public Tour? Tour { get; set; }

    /// <summary>Its position in its tour.</summary>
    public int Slot { get; set; }

    /// <summary>Whether it has changed since it was last measured.</summary>
    public bool IsStale { get; set; }

    public bool IsSaved { get; set; }

    /// <summary>Lets a move tell the trips that it has dealt with.</summary>
    public long Mark { get; set; }

    public ref readonly TripTotals Totals => ref totals;

    public int From => Stops[0].Node;

    public int To => Stops[Count + 1].Node;

    public int this[int position] => Stops[position].Node;

    /// <summary>A measured trip that belongs to no draft.</summary>
    public static Trip Of(Instance instance, Route single)
    {
        var trip = new Trip(instance, RoadMap.Of(instance)) { Stops = Array.ConvertAll(single.Stops, node => new Stop { Node = node }), Count = single.Stops.Length - 2 };
        trip.Measure(instance.Vehicles[single.Vehicle]);
        return trip;
    }

    /// <summary>Loading at a depot. Goods that are released after it closes are loaded at closing time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Timing Dock(Instance instance, int depot, double release, double loading) =>
        new(instance.Loading[depot] + loading, 0, double.MinNative(double.MaxNative(instance.Opens[depot], release), instance.Closes[depot]), instance.Closes[depot]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Timing Visit(Instance instance, int customer) => new(instance.Service[customer], 0, instance.Opens[customer], instance.Closes[customer]);

    /// <summary>By how much the ride limit is passed, given the drive from depot to depot and the part of it after the last start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Override(Vehicle vehicle, in Timing drive, double homeward) => double.MaxNative(drive.Elapsed - homeward - vehicle.MaxRideTime, 0);

    public int PositionOf(int customer)
    {
        var position = 1;
        while (Stops[position].Node != customer)
        {
            position++;
        }

        return position;
    }

    public void Reset(int depot)
    {
        Count = 0;
        Stops[0].Node = Stops[1].Node = depot;
    }

    public void Insert(int position, int customer)
    {
        if (Count + 2 == Stops.Length)
        {
            Stops = [.. Stops, .. Stops];
        }

        for (var at = ++Count + 1; at > position; at--)
        {
            Stops[at].Node = Stops[at - 1].Node;
        }

        Stops[position].Node = customer;
    }

    public void Remove(int position, int count)
    {
        Count -= count;
        for (var at = position; at <= Count + 1; at++)
        {
            Stops[at].Node = Stops[at + count].Node;
        }
    }

    /// <summary>Keeps the present state for <see cref="Restore"/>. The trip must be measured again before it is read.</summary>
    public void Save()
    {
        saved = (Count, Tour, totals);
        (Stops, savedStops) = (savedStops.Length < Stops.Length ? new Stop[Stops.Length] : savedStops, Stops);
        for (var at = 0; at <= Count + 1; at++)
        {
            Stops[at].Node = savedStops[at].Node;
        }
    }

    public void Restore()
    {
        (Count, Tour, totals) = saved;
        (Stops, savedStops) = (savedStops, Stops);
        IsStale = false;
    }

    public void Measure(Vehicle vehicle)
    {
        var stops = Stops.AsSpan(0, Count + 2);
        var (head, tail) = (Timing.Free, Timing.Free with { Latest = instance.Closes[To] });
        (stops[0].Head, stops[^1].Tail) = (head, tail);
        double distance = 0, release = 0, loading = 0, missingRoads = 0;
        long load = 0;

        // Both directions in one loop, so that the processor overlaps them.
        for (int ahead = 1, back = Count; back > 0; ahead++, back--)
        {
            var customer = stops[ahead].Node;
            stops[ahead].Head = head = head.Then(Visit(instance, customer), roads.Duration(stops[ahead - 1].Node, customer));
            stops[back].Tail = tail = Visit(instance, stops[back].Node).Then(tail, roads.Duration(stops[back].Node, stops[back + 1].Node));
            load += instance.Demand[customer];
            loading += instance.Loading[customer];
            release = double.MaxNative(release, instance.Release[customer]);
        }

        for (var at = 0; at <= Count; at++)
        {
            var leg = stops[at].Leg = roads.Distance(stops[at].Node, stops[at + 1].Node);
            distance += leg;
            missingRoads += leg == roads.NoRoad ? 1 : 0;
        }

        var drive = Timing.Free.Then(tail, roads.Duration(From, stops[1].Node));
        var whole = Dock(instance, From, release, loading).Then(drive);
        var homeward = instance.Service[stops[^2].Node] + roads.Duration(stops[^2].Node, To);
        var late = whole.Lateness + double.MaxNative(release - instance.Closes[From], 0) + Override(vehicle, drive, homeward);
        var energy = vehicle.Battery is { } battery ? EnergyWith(battery, -1, 0) : 0;
        var excess = new Excess(Math.Max(0, load - vehicle.Capacity), late > Instance.TimeTolerance ? late : 0, 0, Math.Max(0, (energy - vehicle.Battery?.Capacity) ?? 0), missingRoads);
        var cost = (distance * vehicle.DistanceCost) + (energy * (vehicle.Battery?.EnergyCost ?? 0));
        totals = new TripTotals(cost, excess, whole.Forgiven, vehicle.Capacity - load, release, loading, energy, homeward, drive.Latest);
        IsStale = false;
    }

    /// <summary>The energy used if a customer were added after the given position; -1 adds none.</summary>
    public double EnergyWith(Battery battery, int position, int customer)
    {
        double energy = 0;
        long load = 0;
        for (int at = Count, next = To; at >= 0; next = Stops[at--].Node)
        {
            load += instance.Demand[next];
            if (at == position)
            {
                energy += battery.Power(load) * roads.Duration(customer, next);
                load += instance.Demand[next = customer];
            }

            energy += battery.Power(load) * roads.Duration(Stops[at].Node, next);
        }

        return energy;
    }

    internal struct Stop
    {
        public int Node;

        /// <summary>The distance to the next stop.</summary>
        public double Leg;

        /// <summary>From leaving the depot to leaving this stop.</summary>
        public Timing Head;

        /// <summary>From reaching this stop to reaching the depot.</summary>
        public Timing Tail;
    }
}

/// <param name="Timing">From the start of loading to the return, with the trip's own lateness written off.</param>
/// <param name="Homeward">The time from the start of the last service to the return.</param>
internal readonly record struct TripTotals(
    double Cost, Excess Excess, Timing Timing, long SpareCapacity, double Release, double Loading, double Energy, double Homeward, double LatestDeparture);
