using System.Runtime.CompilerServices;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Fleet;
using Orchestrator.Problems.Routing.Rules;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>
/// The resources that bind one vehicle, and how each leg and stop changes them. Going backward keeps the rules. Going forward leaves
/// out those that depend on the rest of a trip, so it only ever gives lower bounds.
/// </summary>
internal sealed class VehicleResources
{
    // A walk may repeat customers. Where nothing else ends it within this many times their number, its visits are counted.
    private const int LongestWalk = 6;
    private const int FewestVisitsCounted = 200;

    // Load orders the labels where it ends a route within this share of the stops that time allows.
    private const double LoadBindsFirst = 0.7;

    private readonly Instance instance;
    private readonly Windows windows;
    private readonly double[] service;
    private readonly bool isOneTrip;
    private readonly LoadResource load;
    private readonly ClockResource clock;
    private readonly DurationResource duration;
    private readonly ReleaseResource release;
    private readonly RideTimeResource ride;
    private readonly EnergyResource energy;
    private readonly double[] ignoredExactly;
    private readonly CargoResources? cargo;
    private readonly TimetableResources? timetable;

    public VehicleResources(Network network)
    {
        (instance, windows, service, isOneTrip) = (network.Instance, network.Windows, network.Vehicle.Service, network.IsOneTrip);
        var list = new ResourceList(network);
        load = new LoadResource(list, dimension: 0);
        clock = new ClockResource(list);
        duration = new DurationResource(list);
        release = new ReleaseResource(list, isTimed: clock.IsUsed);
        ride = new RideTimeResource(list);
        energy = new EnergyResource(list);
        FuelResource.Declare(list);
        DeclaredResource.Declare(list);
        cargo = CargoResources.AreNeeded(instance, network.Vehicle) ? new CargoResources(list, load, clock) : null;
        Ties = cargo is { Ties.IsUsed: true } ? cargo.Ties : null;
        timetable = network.Vehicle.HasTimetable ? new TimetableResources(list, clock, duration) : null;
        (Order, OrderFrom, OrderTo) = ChooseOrder(list);
        (Forward, Backward) = (new ResourceSet(list.Forward, instance.NodeCount), new ResourceSet(list.Backward, instance.NodeCount));
        ignoredExactly = Backward.Ignored(Effort.Exact);
    }

    public ResourceSet Forward { get; }

    public ResourceSet Backward { get; }

    public int Width => Backward.Width;

    /// <summary>The slot of a resource that never falls along a route. Labels are extended in its order, and the two directions meet in its range.</summary>
    public int Order { get; }

    /// <summary>The least of it that a forward label has.</summary>
    public double OrderFrom { get; }

    /// <summary>The most of it that a forward label has.</summary>
    public double OrderTo { get; }

    public double MostDuration => duration.Limit;

    /// <summary>Whether it only delivers, in one measure, and has no timetable to choose.</summary>
    public bool IsPlain => cargo is null && timetable is null;

    /// <summary>Null if labels have no open ties.</summary>
    public TieResource? Ties { get; }

    /// <summary>Null if each leg can be taken in one way, and time is free.</summary>
    public TimetableResources? Timetable => timetable;

    /// <summary>What dominance ignores at an effort.</summary>
    /// <param name="timesMatter">Whether the times at which a trip can be driven matter even where no limit binds them.</param>
    public double[] Ignored(Effort effort, bool backward, bool timesMatter) =>
        Set(backward).Ignored(effort, timesMatter ? [Order, clock.Slot, duration.Slot, duration.AnchorSlot] : [Order]);

    /// <summary>Null where comparing the resources one by one is enough.</summary>
    public Refinement? Refinement(Effort effort, bool backward, bool isOneWay) =>
        (Ties, Costs: effort != Effort.Quick && timetable is { HasCosts: true } ? timetable : null) is var (ties, costs)
            && (ties is not null || costs is not null)
            ? new Refinement(ties, costs, backward, allowsFewerTies: !backward || isOneWay)
            : null;

    /// <summary>Whether one backward label is at least as good as another that has made the same stops, in any order.</summary>
    /// <param name="ignored">From <see cref="Ignored"/>. By default, only what an exact pass ignores.</param>
    public bool Dominates(double rivalCost, ReadOnlySpan<double> rival, double cost, ReadOnlySpan<double> used, double[]? ignored = null)
    {
        if (rivalCost > cost)
        {
            return false;
        }

        Span<double> ceiling = stackalloc double[Width];
        ResourceSet.DominanceCeiling(used, ignored ?? ignoredExactly, ceiling);
        return ResourceSet.IsWithin(rival, ceiling) && Ties?.AreSame(rival, used) != false
            && rivalCost + (timetable?.Surcharge(rival, used, backward: true) ?? 0) <= cost;
    }

    /// <summary>The cost and the resources after the stop where a direction sets out, for each way to make it.</summary>
    public List<(double Cost, double[] Used)> Starts(Vertex terminal)
    {
        var (backward, starts) = (terminal.Role == Role.End, new List<(double, double[])>());
        foreach (var choice in timetable?.FirstChoices ?? [default])
        {
            double[] used = [.. Set(backward).Start];
            var fits = Visit(used, terminal, choice, used, backward);
            if (fits)
            {
                starts.Add((Collect(used), used));
            }
        }

        return starts;
    }

    /// <summary>Lists the ways to take a leg.</summary>
    public void ListChoices(in Vertex from, in Vertex to, bool backward, List<Choice> choices)
    {
        choices.Clear();
        if (timetable is null)
        {
            choices.Add(default);
        }

        timetable?.AddChoices(from, to, backward, choices);
    }

    /// <inheritdoc cref="TimetableResources.Collect"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Collect(Span<double> used) => timetable?.Collect(used) ?? 0;

    /// <summary>Energy used in a unit of time on the leg that leads to a backward label.</summary>
    public double Power(ReadOnlySpan<double> used) => energy.IsUsed ? energy.Power(load.OnBoard(used)) : 0;

    /// <summary>Drives a leg. Returns false if that breaks a rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Travel(ReadOnlySpan<double> from, in Leg leg, double power, Span<double> used, bool backward)
    {
        if (timetable is null)
        {
            Set(backward).Travel(from, leg.Time, leg.Distance, used);
        }
        else if (!timetable.Drive(Set(backward), from, leg, used, backward))
        {
            return false;
        }

        energy.Travel(used, power, leg.Time);
        return true;
    }

    /// <summary>Makes a stop. Returns false if that breaks a rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Visit(ReadOnlySpan<double> arrived, in Vertex stop, in Choice choice, Span<double> used, bool backward) =>
        Set(backward).Visit(arrived, stop.Role == Role.End ? -1 : stop.Node, used)
        && (stop.Role != Role.Serve ? Pass(used, stop, choice, backward)
            : IsPlain ? Serve(used, stop, backward)
            : ServeInFull(used, stop, choice, backward));

    /// <summary>The times of a backward label that has reached the start of its route. All are 0 where they cannot matter.</summary>
    public TripTimes TimesOf(ReadOnlySpan<double> used) => timetable is not null ? TripTimes.OfWorkday(timetable.LongestWorkday(used))
        : duration.IsUsed ? new(-used[clock.Slot], used[duration.AnchorSlot], used[duration.Slot])
        : default;

    /// <summary>The least that a workday takes which joins two partial routes, only one of which has made the stop where they meet.</summary>
    public TripTimes Join(ReadOnlySpan<double> forward, ReadOnlySpan<double> backward)
    {
        if (!duration.IsUsed)
        {
            return default;
        }

        var (times, loading) = (duration.Join(forward, backward, clock.Slot), windows.LoadsAhead ? 0 : release.Loading(backward));
        var length = times.Duration + loading;
        return isOneTrip
            ? new TripTimes(times.LatestStart - loading, double.MaxNative(times.EarliestEnd, release.ReleasedOn(backward, 0) + length), length)
            : times with { Duration = length };
    }

    private static double Stops(double limit, double[] uses) => uses.Sum() > 0 ? limit / uses.Average() : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ResourceSet Set(bool backward) => backward ? Backward : Forward;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Serve(Span<double> used, in Vertex stop, bool backward) =>
        Stay(used, stop, windows.Opens[stop.Node], service[stop.Node], backward) && JoinTrip(used, stop, service[stop.Node], backward);

    private bool ServeInFull(Span<double> used, in Vertex stop, in Choice choice, bool backward)
    {
        var (length, arrival) = (service[stop.Node] + (timetable?.Setup(stop.Node, choice) ?? 0), clock.IsUsed ? used[clock.Slot] : 0);
        return cargo?.Serve(used, stop.Node, backward) != false
            && Stay(used, stop, choice, DayEdge.None, windows.Opens[stop.Node], length, backward)
            && cargo?.IsInTime(used, stop, arrival, backward) != false
            && JoinTrip(used, stop, length, backward);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool JoinTrip(Span<double> used, in Vertex stop, double length, bool backward) =>
        (!ride.IsUsed || ride.Serve(used, stop, length, clock.Slot, backward)) && (!release.IsUsed || !backward || release.Serve(used, stop, clock.Slot));

    private bool Pass(Span<double> used, in Vertex stop, in Choice choice, bool backward)
    {
        if (stop.Role != Role.Refuel && cargo?.MayDock(used, stop, backward) == false)
        {
            return false;
        }

        var edge = stop.Begins ? DayEdge.Morning : stop.Role == Role.End ? DayEdge.Evening : DayEdge.None;
        var (opens, set) = (windows.Opens[stop.Node], Set(backward));
        bool fits;
        switch (stop.Role)
        {
            case Role.Reload or Role.LoadFirst:
                opens = double.MaxNative(opens, release.ReleasedOn(used, stop.Day));
                fits = double.IsFinite(opens) && opens <= windows.Closes[stop.Node]
                    && (!backward || ride.Fits(used, clock.Slot))
                    && Stay(used, stop, choice, edge, opens, instance.Loading[stop.Node] + release.Loading(used), backward);
                set.Reset(used, Resets.Loading);
                return fits;
            case Role.Refuel:
                set.Reset(used, Resets.Refuelling);
                ride.Wait(used, service[stop.Node]);
                return Stay(used, stop, choice, edge, opens, service[stop.Node], backward);
            case Role.Rest:
                var evening = stop with { Day = stop.Day - 1 };
                fits = Stay(used, backward ? stop : evening, choice, backward ? DayEdge.Morning : DayEdge.Evening, opens, 0, backward);
                set.Reset(used, Resets.Night);
                return fits && cargo?.Leave(used, backward) != false
                    && Stay(used, backward ? evening : stop, choice, backward ? DayEdge.Evening : DayEdge.Morning, opens, 0, backward);
            default:
                return Stay(used, stop, choice, edge, opens, 0, backward);
        }
    }

    private bool Stay(Span<double> used, in Vertex stop, in Choice choice, DayEdge edge, double opensToday, double length, bool backward) =>
        timetable?.Stay(used, stop, choice, edge, opensToday, length, backward) ?? Stay(used, stop, opensToday, length, backward);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Stay(Span<double> used, in Vertex stop, double opensToday, double length, bool backward)
    {
        if (!clock.IsUsed)
        {
            return true;
        }

        var (opens, closes) = clock.Window(stop, opensToday, length, backward);
        return clock.Stay(used, opens, closes, length) && (!duration.IsUsed || duration.Stay(used, closes, length, used[clock.Slot]));
    }

    /// <summary>Picks the resource that ends routes soonest, and declares a count of visits where nothing else is sure to end them.</summary>
    private (int Slot, double From, double To) ChooseOrder(ResourceList list)
    {
        double QuickestLegTo(int customer) =>
            Enumerable.Range(0, instance.NodeCount).Where(from => from != customer).Min(from => instance.Duration(from, customer));
        double[] demands = [.. list.Customers.Select(customer => (double)instance.Demand[customer]).Order()];
        double[] steps = [.. list.Customers.Select(customer => service[customer] + QuickestLegTo(customer)).Order()];
        var horizon = windows.DayCloses - windows.DayOpens;
        var routeLoad = isOneTrip && load.Slot != ResourceList.None ? load.Limit : double.PositiveInfinity;
        var routeTime = instance.Days * Math.Min(horizon, duration.Limit);
        (int, double, double)? order = Stops(routeLoad, demands) < LoadBindsFirst * Stops(routeTime, steps) ? (load.Slot, 0, load.Limit)
            : double.IsFinite(horizon) ? (clock.Slot, windows.DayOpens, windows.DayCloses + ((instance.Days - 1) * windows.DayLength))
            : double.IsFinite(duration.Limit) && instance.Days == 1 ? (duration.Slot, 0, duration.Limit)
            : null;

        // A cycle has at least two customers, or a customer and another stop.
        var cycle = Math.Min(!isOneTrip || list.Network.Vehicle.Stations.Length > 0 ? 1 : 2, list.Customers.Length);
        var longest = Math.Min(Stops(routeLoad, demands[..cycle]), Stops(routeTime, steps[..cycle]));
        var errands = list.Customers.DistinctBy(instance.ErrandOf).Count();
        var visits = list.Declare(
            order is null || longest > Math.Max(FewestVisitsCounted, LongestWalk * list.Customers.Length),
            new Resource { Limit = errands, AtNode = list.ByCustomer(_ => 1) });
        return order ?? (visits, 0, errands);
    }
}
