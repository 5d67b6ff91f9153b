using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search.Drafts;

/// <summary>The trips of one vehicle in a draft; none if it is idle. Change it only through its <see cref="Draft"/>.</summary>
internal sealed class Tour(Vehicle vehicle)
{
    private readonly List<Trip> savedTrips = [];
    private (Route? Route, double? Cost) frozen;
    private (Route? Route, double? Cost) savedFrozen;
    private Timing[] before = [Timing.Free];
    private Timing[] after = [Timing.Free];
    private Excess excess;

    public Vehicle Vehicle => vehicle;

    public List<Trip> Trips { get; } = [];

    public double Cost { get; private set; }

    public ref readonly Excess Excess => ref excess;

    /// <summary>Whether it had trips when it was last measured.</summary>
    public bool IsUsed { get; private set; }

    public bool IsStale { get; set; }

    public bool IsSaved { get; set; }

    public (double Cost, Excess Excess) Saved { get; private set; }

    /// <summary>The trips before a slot, joined.</summary>
    public ref readonly Timing Before(int slot) => ref before[slot];

    /// <summary>The trips from a slot on, joined.</summary>
    public ref readonly Timing From(int slot) => ref after[slot];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Overrun(in Timing trips) => trips.Overrun(vehicle);

    /// <summary>The overrun if a further trip were driven at this slot.</summary>
    public double OverrunWith(int slot, in Timing trip) => Overrun(before[slot].Then(trip).Then(after[slot]));

    public void Save()
    {
        Saved = (Cost, excess);
        savedFrozen = frozen;
        Copy(Trips, savedTrips);
    }

    public void Restore()
    {
        Copy(savedTrips, Trips);
        Measure();
        frozen = savedFrozen;
    }

    public void Measure()
    {
        var trips = CollectionsMarshal.AsSpan(Trips);
        if (before.Length <= trips.Length)
        {
            (before, after) = (new Timing[2 * trips.Length], new Timing[2 * trips.Length]);
        }

        before[0] = after[trips.Length] = Timing.Free;
        IsUsed = trips.Length > 0;
        var (cost, sum) = (IsUsed ? vehicle.FixedCost : 0, default(Excess));
        for (int slot = 0, back = trips.Length - 1; back >= 0; slot++, back--)
        {
            ref readonly var totals = ref trips[slot].Totals;
            trips[slot].Slot = slot;
            before[slot + 1] = before[slot].Then(totals.Timing);
            after[back] = trips[back].Totals.Timing.Then(after[back + 1]);
            cost += totals.Cost;
            sum += totals.Excess;
        }

        var overrun = Overrun(after[0]);
        (Cost, excess) = (cost, sum with { Shift = overrun > Instance.TimeTolerance ? overrun : 0 });
        (IsStale, frozen) = (false, default);
    }

    /// <summary>The same object until the tour changes.</summary>
    public Route ToRoute() => frozen.Route ??= new Route(
        vehicle.Index,
        [vehicle.Home, .. Trips.SelectMany(trip => Enumerable.Range(1, trip.Count + 1).Select(position => trip[position]))]);

    /// <summary>The scheduler's verdict, which rounds differently and has the last word.</summary>
    public double ExactCost(Instance instance) => frozen.Cost ??= IsUsed ? instance.Cost(ToRoute()) : 0;

    private static void Copy(List<Trip> source, List<Trip> target)
    {
        CollectionsMarshal.SetCount(target, source.Count);
        var copies = CollectionsMarshal.AsSpan(target);
        for (var slot = 0; slot < copies.Length; slot++)
        {
            copies[slot] = source[slot];
        }
    }
}
