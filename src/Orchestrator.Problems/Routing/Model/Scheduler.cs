namespace Orchestrator.Problems.Routing.Model;

/// <summary>
/// Decides exactly whether a route can be driven, when, and at what cost. A route's stops run from the vehicle's home
/// back to it. A customer that is listed twice counts twice.
/// </summary>
internal static class Scheduler
{
    private const double Never = double.PositiveInfinity;

    /// <summary>The route's whole cost, or infinity if no schedule keeps every rule.</summary>
    public static double Cost(this Instance instance, Route route) => instance.Cost(instance.Vehicles[route.Vehicle], route.Stops);

    /// <summary>What these routes cost together with the penalties of the customers that are left out.</summary>
    public static double Cost(this Instance instance, IEnumerable<Route> routes, IEnumerable<int> leftOut) =>
        routes.Sum(instance.Cost) + leftOut.Sum(customer => instance.Penalty[customer]);

    /// <inheritdoc cref="Cost(Instance, Route)"/>
    public static double Cost(this Instance instance, Vehicle vehicle, ReadOnlySpan<int> stops)
    {
        if (stops.Length < 3 || stops[0] != vehicle.Home || stops[^1] != vehicle.Home)
        {
            return Never;
        }

        var cost = vehicle.FixedCost;
        for (var first = 0; first < stops.Length - 1;)
        {
            var last = instance.EndOfTrip(stops, first);
            if (first > 0 && !vehicle.ReloadAt.Contains(stops[first]))
            {
                return Never;
            }

            cost += instance.TripCost(vehicle, stops[first..(last + 1)]);
            first = last;
        }

        return cost < Never && EarliestSetOut(instance, vehicle, stops) < Never ? cost : Never;
    }

    /// <summary>
    /// The cost of driving from one depot through customers to another, or infinity if the trip is empty or breaks a rule
    /// of roads, load, admission or battery. Times are not looked at.
    /// </summary>
    public static double TripCost(this Instance instance, Vehicle vehicle, ReadOnlySpan<int> trip)
    {
        double distance = 0, energy = 0;
        long load = 0;
        for (var at = trip.Length - 1; at > 0; at--)
        {
            load += instance.Demand[trip[at]];
            distance += instance.Distance(trip[at - 1], trip[at]);
            if (load > vehicle.Capacity || distance == Never || (at < trip.Length - 1 && !vehicle.MayServe[trip[at]]))
            {
                return Never;
            }

            energy += (vehicle.Battery?.Power(load) ?? 0) * instance.Duration(trip[at - 1], trip[at]);
        }

        return trip.Length < 3 || energy > vehicle.Battery?.Capacity
            ? Never
            : (distance * vehicle.DistanceCost) + (energy * (vehicle.Battery?.EnergyCost ?? 0));
    }

    /// <summary>The position of the first depot after this one.</summary>
    public static int EndOfTrip(this Instance instance, ReadOnlySpan<int> stops, int first)
    {
        var last = first + 1;
        while (!instance.IsDepot(stops[last]))
        {
            last++;
        }

        return last;
    }

    /// <summary>The times of a feasible route. It ends as early as it can, and sets out late where that saves waiting.</summary>
    public static StopTimes[] Schedule(this Instance instance, Route route)
    {
        var vehicle = instance.Vehicles[route.Vehicle];
        var times = new StopTimes[route.Stops.Length];
        var earliest = EarliestSetOut(instance, vehicle, route.Stops);
        Drive(instance, vehicle, route.Stops, earliest, times);

        var later = times[0].Start + IdleTime(instance, route.Stops, times);
        if (!Fits(vehicle, later, Drive(instance, vehicle, route.Stops, later, times)))
        {
            // Rounding in very large times can spoil the later start.
            Drive(instance, vehicle, route.Stops, earliest, times);
        }

        return times;
    }

    private static bool Fits(Vehicle vehicle, double setOut, double end) => end < Never && end - setOut <= vehicle.MaxDuration + Instance.TimeTolerance;

    /// <summary>The waiting that a later start would save without making any stop late.</summary>
    private static double IdleTime(Instance instance, int[] stops, StopTimes[] times)
    {
        double waited = 0, slack = Never;
        for (var at = 0; at < stops.Length; at++)
        {
            waited += times[at].Start - times[at].Arrival;
            slack = Math.Min(slack, waited + instance.Closes[stops[at]] - times[at].Start);
        }

        return Math.Max(0, Math.Min(waited, slack));
    }

    // No schedule ends before the earliest one does, so the duration limit says how late the vehicle must set out.
    private static double EarliestSetOut(Instance instance, Vehicle vehicle, ReadOnlySpan<int> stops)
    {
        var setOut = instance.Opens[stops[0]];
        var end = Drive(instance, vehicle, stops, setOut, []);
        if (end < Never && !Fits(vehicle, setOut, end))
        {
            setOut = end - vehicle.MaxDuration;
            end = Drive(instance, vehicle, stops, setOut, []);
        }

        return Fits(vehicle, setOut, end) ? setOut : Never;
    }

    /// <summary>Does everything as early as it can from the given time on. Returns when the route ends, or infinity.</summary>
    private static double Drive(Instance instance, Vehicle vehicle, ReadOnlySpan<int> stops, double setOut, Span<StopTimes> times)
    {
        var arrival = setOut;
        for (var first = 0; first < stops.Length - 1 && arrival < Never;)
        {
            var last = instance.EndOfTrip(stops, first);
            arrival = DriveTrip(instance, vehicle, stops[first..(last + 1)], arrival, times.IsEmpty ? times : times[first..]);
            first = last;
        }

        if (!times.IsEmpty)
        {
            times[0] = times[0] with { Arrival = times[0].Start };
            times[^1] = new StopTimes(arrival, arrival, arrival);
        }

        return arrival <= instance.Closes[stops[^1]] + Instance.TimeTolerance ? arrival : Never;
    }

    private static double DriveTrip(Instance instance, Vehicle vehicle, ReadOnlySpan<int> trip, double arrival, Span<StopTimes> times)
    {
        var start = Math.Max(arrival, instance.Opens[trip[0]]);
        double loading = 0;
        foreach (var customer in trip[1..^1])
        {
            start = Math.Max(start, instance.Release[customer]);
            loading += instance.Loading[customer];
        }

        // Waiting at the depot rather than on the road shortens the ride and delays nothing after it.
        var departure = start + (instance.Loading[trip[0]] + loading);
        var lastStart = Serve(instance, trip, departure, times);
        if (lastStart < Never && lastStart - departure > vehicle.MaxRideTime + Instance.TimeTolerance)
        {
            departure = lastStart - vehicle.MaxRideTime;
            lastStart = Serve(instance, trip, departure, times);
        }

        if (!times.IsEmpty)
        {
            times[0] = new StopTimes(arrival, start, departure);
        }

        return start > instance.Closes[trip[0]] + Instance.TimeTolerance || lastStart - departure > vehicle.MaxRideTime + Instance.TimeTolerance
            ? Never
            : lastStart + instance.Service[trip[^2]] + instance.Duration(trip[^2], trip[^1]);
    }

    /// <summary>Returns when the trip's last service starts, or infinity if a window is missed.</summary>
    private static double Serve(Instance instance, ReadOnlySpan<int> trip, double departure, Span<StopTimes> times)
    {
        var start = departure;
        for (var at = 1; at < trip.Length - 1; at++)
        {
            var arrival = departure + instance.Duration(trip[at - 1], trip[at]);
            start = Math.Max(arrival, instance.Opens[trip[at]]);
            if (start > instance.Closes[trip[at]] + Instance.TimeTolerance)
            {
                return Never;
            }

            departure = start + instance.Service[trip[at]];
            if (!times.IsEmpty)
            {
                times[at] = new StopTimes(arrival, start, departure);
            }
        }

        return start;
    }
}

internal readonly record struct StopTimes(double Arrival, double Start, double Departure);
