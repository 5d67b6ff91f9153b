using System.Collections;
using System.Runtime.CompilerServices;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Graphs;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds;

/// <summary>A depot where a trip may begin, with the window for the start of its docking.</summary>
/// <param name="Loads">Whether every trip that begins here is loaded here. Otherwise its goods may have stayed on board overnight.</param>
/// <param name="IsFirst">Whether every trip that begins here begins its workday.</param>
internal readonly record struct TripStart(int Node, double Opens, double Closes, double Docking, bool Loads, bool IsFirst);

/// <summary>A depot where a trip may end.</summary>
/// <param name="IsFinal">Whether every trip that ends here ends its workday.</param>
/// <param name="IsHome">Whether a route may end here.</param>
internal readonly record struct TripEnd(int Node, double Closes, bool IsFinal, bool IsHome);

/// <summary>
/// One vehicle type, or the best features of several, as the bounds see it. A trip here is any stretch with customers between two
/// depot visits, so a night ends one. Stations are part of its legs, and drives that serve nobody are free. Rules not stated here are relaxed.
/// </summary>
internal sealed class VehicleGroup
{
    /// <summary>Sums are taken in another order than the scheduler takes them, which must never lose a route.</summary>
    public const double RoundingError = 1e-12;

    private readonly double[] distances;
    private readonly double[] durations;

    // Most loops run over the legs into one customer. In a symmetric table those can be read from its own row, side by side.
    private readonly int fromStride;
    private readonly int toStride;
    private readonly double breakTime;
    private readonly bool mustDeliver;
    private readonly int[] errands;
    private readonly double[] delays;
    private readonly BitArray? allowed;

    public VehicleGroup(Instance instance, Vehicle[] vehicles, LegTable legs, Deadline deadline)
    {
        (Instance, distances, durations) = (instance, legs.Distances, legs.Durations);
        (fromStride, toStride) = legs.IsGeometric ? (1, instance.NodeCount) : (instance.NodeCount, 1);
        Types = [.. vehicles.Select(vehicle => vehicle.Type).Distinct()];
        Count = Math.Min(instance.CustomerCount, vehicles.DistinctBy(vehicle => vehicle.Type).Sum(vehicle => vehicle.Count));
        Capacities = [.. instance.Loads.Select((_, index) => vehicles.Max(vehicle => vehicle.Capacities[index]))];
        Service = instance.ServiceBy([.. Types.Select(type => instance.Problem.VehicleTypes[type])]);
        (DeliveriesFirst, mustDeliver) = (vehicles.All(vehicle => vehicle.DeliveriesFirst), vehicles.All(vehicle => vehicle.MustDeliver));
        (errands, delays) = (instance.Ties.Errand, SetupLegs.Delays(instance));
        DistanceCost = vehicles.Min(vehicle => vehicle.DistanceCost);
        DrivingTimeCost = vehicles.Min(vehicle => vehicle.Battery is { } battery ? battery.Power(0) * battery.EnergyCost : 0);
        var routeCharge = instance.Adjustments.RouteCharge * (1 + RoundingError);
        FixedCost = vehicles.Min(vehicle => Math.Max(0, vehicle.FixedCost - routeCharge) + EmptyStart(vehicle, Cost));

        // A workday that starts after everything has opened might as well start then, which gives a day without an end one.
        var lastOpening = instance.Opens.Concat(instance.Release)
            .Concat(instance.Timing.Windows.Select(windows => windows?[^1].Opens ?? 0))
            .Concat(vehicles.SelectMany(vehicle => vehicle.Workdays.Breaks.Select(pause => pause.Opens).Append(vehicle.ShiftOpens)))
            .Max();
        var limits = vehicles.SelectMany(vehicle => new[] { vehicle.MaxDuration, vehicle.MaxRideTime, vehicle.ShiftCloses });
        Tolerance = (4 * Instance.TimeTolerance) + (RoundingError * limits.Concat(instance.Closes).Append(lastOpening).Where(double.IsFinite).Max());
        int[] EndsOfDay(Vehicle vehicle) => instance.Days > 1 && vehicle.UpsetsBalance ? [vehicle.Home, vehicle.End] : [vehicle.End];
        DayOpens = vehicles.Min(vehicle => Math.Max(vehicle.ShiftOpens, instance.Opens[vehicle.Home]));
        DayCloses = Tolerance + vehicles.Max(vehicle =>
            Math.Min(Math.Min(vehicle.ShiftCloses, lastOpening + vehicle.MaxDuration), EndsOfDay(vehicle).Max(end => instance.Closes[end])));
        MaxRideTime = Tolerance + delays.Max() + vehicles.Max(vehicle => vehicle.MaxRideTime);
        var longest = Tolerance + vehicles.Max(vehicle => vehicle.MaxDuration - (instance.Days == 1 ? EmptyStart(vehicle, DrivingTime) : 0));
        LongestDay = Math.Max(Tolerance, Math.Min(DayCloses - DayOpens, longest));

        var loadsAhead = instance.Days > 1 && vehicles.Any(vehicle => vehicle.KeepsCargo);
        var reloads = vehicles.SelectMany(vehicle => vehicle.ReloadAt).Distinct().ToList();
        double Closing(int depot) => Math.Min(DayCloses, instance.Closes[depot] + Tolerance);
        TripStart StartAt(int depot, bool loads) =>
            new(depot, Math.Max(DayOpens, instance.Opens[depot]), Closing(depot), loads ? instance.Loading[depot] : 0, loads, !reloads.Contains(depot));
        Starts =
        [
            .. reloads.Union(vehicles.Where(vehicle => !vehicle.StartsEmpty || loadsAhead).Select(vehicle => vehicle.Home))
                .Select(depot => StartAt(depot, loads: !loadsAhead || vehicles.All(vehicle => vehicle.Home != depot))),
        ];
        Ends =
        [
            .. reloads.Union(vehicles.SelectMany(EndsOfDay))
                .Select(depot => new TripEnd(depot, Closing(depot), !reloads.Contains(depot), vehicles.Any(vehicle => vehicle.End == depot))),
        ];
        LeastDocking = Starts.Select(start => start.Docking).DefaultIfEmpty().Min();
        Loading = loadsAhead ? new double[instance.NodeCount] : instance.Loading;
        MakesRoundTrips = instance.Days == 1 && vehicles.All(vehicle => vehicle.Home == vehicle.End && !vehicle.StartsEmpty);

        int[] customers = [.. Enumerable.Range(0, instance.CustomerCount)];
        var lastReturn = Math.Min(DayCloses, customers.Select(stop => instance.Closes[stop] + delays[stop] + Finish(stop)).DefaultIfEmpty().Max());
        var terms = new WorkdayTerms(vehicles, DayOpens, lastReturn, LongestDay, Tolerance);
        (Workday, breakTime, Wage, Surcharges) = (terms.MostWork, terms.BreakTime, terms.Wage, terms.Surcharges);

        double Stay(int node) => instance.IsCustomer(node) ? Service[node] : 0;
        Lead = WaysOut((from, to) => Stay(from) + DrivingTime(from, to), deadline);
        Return = WaysBack((from, to) => DrivingTime(from, to) + Stay(to), deadline);
        double Loaded(int customer) => Math.Max(DayOpens, instance.Days == 1 ? instance.Release[customer] : 0) + LeastDocking + Loading[customer];
        Opens = Array.ConvertAll(customers, customer => Math.Max(instance.Opens[customer], Loaded(customer) + Lead[customer] - Tolerance));
        Closes = Array.ConvertAll(customers, stop => Math.Min(instance.Closes[stop] + Grace(stop), DayCloses - Stay(stop) - Return[stop]));
        Array.ForEach(customers, SkipClosedHours);
        Loads = LoadMeasure.Of(instance, vehicles);
        Serves = Array.ConvertAll(customers, customer => double.IsFinite(Lead[customer] + Return[customer])
            && Opens[customer] <= Closes[customer]
            && Lead[customer] <= MaxRideTime
            && Away(customer) + Stay(customer) <= Workday
            && Array.TrueForAll(Loads, load => load.Amounts[customer] <= load.Capacity)
            && Array.Exists(Starts, start => MayLoad(start, customer))
            && Array.Exists(vehicles, vehicle => Carries(vehicle, customer)));
        Shipments = instance.Ties.HasShipments ? new ShipmentPairs(this, deadline) : null;
        Array.ForEach(Array.FindAll(customers, instance.Ties.IsOrigin), origin => Shipments!.Narrow(origin, vehicles));

        LateCost = instance.Timing.LateCost;
        VisitCost = Array.ConvertAll(customers, customer => Serves[customer]
            ? Lateness(customer, Opens[customer]) + vehicles.Where(vehicle => vehicle.MayServe[customer]).Min(vehicle => vehicle.VisitCost?[customer] ?? 0)
            : 0);
        Load = Tightest(Array.FindAll(customers, customer => Serves[customer]));
        Limits = [.. Loads.Select(load => load.AsResource()).Concat(CommonLimits(vehicles)).Where(limit => limit.Limit > 0)];
        allowed = AllowedLegs.Of(this, vehicles, deadline);
    }

    public Instance Instance { get; }

    /// <summary>Positions in the problem's vehicle types.</summary>
    public int[] Types { get; }

    public int Count { get; }

    /// <summary>For each of the instance's loads.</summary>
    public long[] Capacities { get; }

    /// <inheritdoc cref="LoadMeasure.Of"/>
    public LoadMeasure[] Loads { get; }

    /// <summary>The one of the <see cref="Loads"/> that fills the most trips.</summary>
    public LoadMeasure Load { get; }

    public bool DeliveriesFirst { get; }

    /// <summary>Null without any.</summary>
    public ShipmentPairs? Shipments { get; }

    /// <summary>By node, without the setups that are part of the legs.</summary>
    public double[] Service { get; }

    /// <summary>By customer, with the lateness that cannot be avoided.</summary>
    public double[] VisitCost { get; private set; }

    /// <summary>By node.</summary>
    public double[] LateCost { get; private set; }

    /// <inheritdoc cref="WorkdayTerms.Wage"/>
    public double Wage { get; private set; }

    /// <inheritdoc cref="WorkdayTerms.Surcharges"/>
    public Surcharge[] Surcharges { get; private set; }

    /// <summary>With the drive to the first loading of a vehicle that starts empty, and without the charge that puts fewer routes first.</summary>
    public double FixedCost { get; private set; }

    public double DistanceCost { get; private set; }

    /// <summary>The cost of each unit of time on the move.</summary>
    public double DrivingTimeCost { get; private set; }

    /// <summary>Whether it matters how many of its vehicles a plan uses.</summary>
    public bool IsScarce => FixedCost > 0 || Count < Instance.CustomerCount || Instance.Adjustments.RouteCharge > 0;

    /// <summary>Every limit on time is taken to be this much wider.</summary>
    public double Tolerance { get; }

    public double DayOpens { get; }

    public double DayCloses { get; }

    /// <summary>No workday lasts longer from its first loading, with its breaks.</summary>
    public double LongestDay { get; }

    /// <summary>The trips of one workday together take no longer, without its breaks.</summary>
    public double Workday { get; }

    public double MaxRideTime { get; }

    public TripStart[] Starts { get; }

    public TripEnd[] Ends { get; }

    public double LeastDocking { get; }

    /// <summary>Its loads, and what the rules declare for all of its types.</summary>
    public AdditiveResource[] Limits { get; }

    /// <summary>Whether its trips leave each depot as often as they reach it.</summary>
    public bool MakesRoundTrips { get; }

    /// <summary>Whether each workday is one trip.</summary>
    public bool MakesOneTrip => Array.TrueForAll(Ends, end => end.IsFinal);

    /// <summary>By customer, the loading time that counts towards the workday on which it is served.</summary>
    public double[] Loading { get; }

    /// <summary>By customer, the least time from leaving a depot to arriving there.</summary>
    public double[] Lead { get; }

    /// <summary>By customer, the least time from leaving there to reaching a depot.</summary>
    public double[] Return { get; }

    /// <summary>By customer, its window narrowed by the way there.</summary>
    public double[] Opens { get; }

    /// <summary>By customer, its window narrowed by the way back.</summary>
    public double[] Closes { get; }

    /// <summary>By customer; false only if no trip of the group serves it.</summary>
    public bool[] Serves { get; }

    /// <summary>The same group where each vehicle costs 1 and nothing else costs anything, so that a bound counts vehicles.</summary>
    public VehicleGroup Counting()
    {
        var copy = (VehicleGroup)MemberwiseClone();
        (copy.FixedCost, copy.DistanceCost, copy.DrivingTimeCost, copy.Wage, copy.Surcharges) = (1, 0, 0, 0, []);
        (copy.VisitCost, copy.LateCost) = (new double[VisitCost.Length], new double[LateCost.Length]);
        return copy;
    }

    public LoadMeasure Tightest(int[] stops) => Loads.MaxBy(load => load.Share(stops))!;

    /// <summary>How much later than its limits the bounds let a service start.</summary>
    public double Grace(int stop) => Tolerance + delays[stop];

    /// <summary>The least time for docking, and for the way to a customer and back.</summary>
    public double Away(int stop) => LeastDocking + Lead[stop] + Return[stop];

    /// <summary>The most work from the start of a trip's last service to its end.</summary>
    public double Finish(int stop) => Service[stop] + Ends.Select(end => DrivingTime(stop, end.Node)).Where(double.IsFinite).DefaultIfEmpty().Max();

    /// <summary>The least that lateness costs if a service starts no earlier than this.</summary>
    public double Lateness(int stop, double start) => LateCost[stop] * Math.Max(0, start - Grace(stop) - Instance.Timing.Due[stop]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(int from, int to) => distances[(from * fromStride) + (to * toStride)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DrivingTime(int from, int to) => durations[(from * fromStride) + (to * toStride)];

    /// <summary>Infinite where there is no road.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int from, int to)
    {
        var distance = Distance(from, to);
        return distance < double.PositiveInfinity ? (distance * DistanceCost) + (DrivingTimeCost > 0 ? DrivingTimeCost * DrivingTime(from, to) : 0) : distance;
    }

    /// <summary>The least work between the starts of two services in a row, with the waiting that cannot be avoided or spent on a break.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gap(int from, int to) => double.MaxNative(Service[from] + DrivingTime(from, to), Opens[to] - Closes[from] - breakTime);

    /// <summary>False only if no trip serves one of the group's customers straight after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayFollow(int from, int to) =>
        Opens[from] + Service[from] + DrivingTime(from, to) <= Closes[to]
        && Load.Amounts[from] + Load.Amounts[to] <= Load.Capacity
        && LeastDocking + Lead[from] + Gap(from, to) + Service[to] + Return[to] <= Workday
        && (Instance.DayMask[from] & Instance.DayMask[to]) != 0
        && errands[from] != errands[to]
        && Distance(from, to) < double.PositiveInfinity
        && (allowed is null || allowed[(to * Instance.CustomerCount) + from]);

    /// <summary>False only if no trip from this start serves the customer.</summary>
    public bool MayLoad(TripStart start, int stop) => !start.Loads || Instance.MayLoad(stop, start.Node);

    /// <summary>False only if no trip from this start serves the customer first.</summary>
    public bool MayBegin(TripStart start, int stop) => double.IsFinite(Distance(start.Node, stop))
        && MayLoad(start, stop)
        && !Instance.Ties.IsDestination(stop)
        && !(mustDeliver && DeliveriesFirst && start.Loads && Instance.Days == 1 && Instance.Collects[stop] && !Instance.Delivers[stop]);

    /// <summary>False only if no trip serves the customer last, and then ends here.</summary>
    public bool MayEnd(int stop, TripEnd end) => double.IsFinite(Distance(stop, end.Node)) && !Instance.Ties.IsOrigin(stop);

    /// <summary>By customer, the shortest way there from a depot, by any other customers.</summary>
    public double[] WaysOut(Func<int, int, double> leg, Deadline deadline) =>
        DenseGraph.ShortestPaths(Direct(to => Starts.Select(start => leg(start.Node, to))), leg, deadline);

    /// <summary>By customer, the shortest way from there to a depot, by any other customers.</summary>
    public double[] WaysBack(Func<int, int, double> leg, Deadline deadline) =>
        DenseGraph.ShortestPaths(Direct(from => Ends.Select(end => leg(from, end.Node))), (to, from) => leg(from, to), deadline);

    private static double EmptyStart(Vehicle vehicle, Func<int, int, double> leg) => vehicle.StartsEmpty
        ? vehicle.ReloadAt.Select(depot => leg(vehicle.Yard, depot)).Where(double.IsFinite).DefaultIfEmpty().Min()
        : 0;

    /// <summary>The resources that every one of the vehicles counts alike, each with the widest of their limits.</summary>
    private static IEnumerable<AdditiveResource> CommonLimits(Vehicle[] vehicles)
    {
        static double LimitOf(Vehicle vehicle, AdditiveResource like) => vehicle.Resources
            .Where(own => own.Scope == like.Scope && own.PerDistance == like.PerDistance && own.AtNode.AsSpan().SequenceEqual(like.AtNode))
            .Aggregate(double.PositiveInfinity, (least, own) => Math.Min(least, own.Limit));
        return vehicles[0].Resources
            .Select(resource => resource with { Limit = vehicles.Max(vehicle => LimitOf(vehicle, resource)) })
            .Where(resource => double.IsFinite(resource.Limit));
    }

    private bool Carries(Vehicle vehicle, int stop) => vehicle.MayServe[stop]
        && Instance.Loads.Index().All(load => Math.Max(load.Item.Delivery[stop], Math.Abs(load.Item.Pickup[stop])) <= vehicle.Capacities[load.Index]);

    /// <summary>Moves each end of a narrowed window out of the gaps between the customer's own.</summary>
    private void SkipClosedHours(int stop)
    {
        if (Instance.Timing.Windows[stop] is { } windows)
        {
            var open = Array.FindAll(windows, window => window.Closes + Grace(stop) >= Opens[stop] && window.Opens <= Closes[stop]);
            (Opens[stop], Closes[stop]) = open.Length == 0
                ? (Opens[stop], double.NegativeInfinity)
                : (Math.Max(Opens[stop], open[0].Opens), Math.Min(Closes[stop], open[^1].Closes + Grace(stop)));
        }
    }

    private double[] Direct(Func<int, IEnumerable<double>> legs) =>
        [.. Enumerable.Range(0, Instance.CustomerCount).Select(customer => legs(customer).Append(double.PositiveInfinity).Min())];
}
