using Orchestrator.Problems.Routing.Timetabling;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>
/// Finds the times of a well-formed route, workday by workday. One pass does so where only feasibility is at stake;
/// a vehicle that <see cref="Vehicle.HasTimetable"/> needs the <see cref="Timetabler"/>.
/// </summary>
internal readonly ref struct Scheduler(Instance instance, Vehicle vehicle, ReadOnlySpan<int> route)
{
    private const double Never = double.PositiveInfinity;

    private readonly ReadOnlySpan<int> stops = route;

    /// <summary>Whether a schedule is found that keeps every rule of time, and the route keeps its vehicle's resources.</summary>
    public bool Fits() => Cost() < Never;

    /// <summary>The wages and lateness of its schedule, or infinity unless it <see cref="Fits"/>.</summary>
    public double Cost() => !KeepsResources() ? Never
        : vehicle.HasTimetable ? Timetabler.Best(new Itinerary(instance, vehicle, stops), traces: false)?.Merit.Cost ?? Never
        : Walk(null) ? 0 : Never;

    /// <summary>No schedule costs less.</summary>
    public double LeastCost() => vehicle.HasTimetable && KeepsResources() ? Timetabler.LeastCost(new Itinerary(instance, vehicle, stops)) : Cost();

    /// <summary>The workdays of a feasible route, at their least cost. Unless it starts early, each sets out late where that saves waiting.</summary>
    public List<Workday> Schedule()
    {
        if (vehicle.HasTimetable)
        {
            return Timetabler.Best(new Itinerary(instance, vehicle, stops), traces: true)?.ToWorkdays() ?? [];
        }

        List<Workday> workdays = [];
        Walk(workdays);
        return workdays;
    }

    private bool KeepsResources()
    {
        foreach (var resource in vehicle.Resources)
        {
            double used = 0;
            for (var at = 0; at < stops.Length - 1; at++)
            {
                var resets = resource.Scope == ResourceScope.Trip ? instance.IsDepot(stops[at]) : instance.IsYard(stops[at]);
                used = (resets ? 0 : used) + resource.Use(stops[at], vehicle.Legs.Distance(stops[at], stops[at + 1]));
                if (resource.Excess(used) > 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    // Ending each workday as early as it can leaves the next one the most room, so one pass is exact.
    private bool Walk(List<Workday>? workdays)
    {
        var (freeAt, yesterday) = (0.0, -1);
        foreach (var day in new RouteDays(vehicle, stops))
        {
            (var setOut, freeAt) = EarliestSpan(day, freeAt - ((day.Number - yesterday) * instance.DayLength));
            if (!IsShortEnough(setOut, freeAt))
            {
                return false;
            }

            workdays?.Add(new Workday(day.Number, stops[day.First..(day.Last + 1)].ToArray(), Times(day, setOut)));
            yesterday = day.Number;
        }

        return true;
    }

    private StopTimes[] Times(RouteDay day, double earliest)
    {
        var times = new StopTimes[day.Last - day.First + 1];
        Drive(day, earliest, times);

        var later = times[0].Start + (vehicle.Workdays.StartsEarly ? 0 : IdleTime(day, times));
        if (!IsShortEnough(later, Drive(day, later, times)))
        {
            // Rounding in very large times can spoil the later start.
            Drive(day, earliest, times);
        }

        return times;
    }

    private bool IsShortEnough(double setOut, double end) => end < Never && end - setOut <= vehicle.MaxDuration + Instance.TimeTolerance;

    /// <summary>The waiting that a later start would save without making any stop late.</summary>
    private double IdleTime(RouteDay day, StopTimes[] times)
    {
        double waited = 0, slack = Never;
        for (var at = 0; at < times.Length; at++)
        {
            waited += times[at].Start - times[at].Arrival;
            slack = Math.Min(slack, waited + instance.Closes[at == 0 ? vehicle.Home : stops[day.First + at]] - times[at].Start);
        }

        return Math.Max(0, Math.Min(waited, slack));
    }

    // No schedule ends before the earliest one does, so the duration limit says how late the vehicle must set out.
    private (double SetOut, double End) EarliestSpan(RouteDay day, double freeAt)
    {
        var setOut = Math.Max(freeAt, Math.Max(instance.Opens[vehicle.Home], vehicle.ShiftOpens));
        var end = Drive(day, setOut, []);
        if (end < Never && !IsShortEnough(setOut, end))
        {
            setOut = end - vehicle.MaxDuration;
            end = Drive(day, setOut, []);
        }

        return (setOut, end);
    }

    /// <summary>Does everything as early as it can from the given time on. Returns when the workday ends, or infinity.</summary>
    private double Drive(RouteDay day, double setOut, Span<StopTimes> times)
    {
        var arrival = setOut;
        for (int first = day.First, last; first < day.Last && arrival < Never; first = last)
        {
            last = Math.Min(instance.EndOfTrip(stops, first), day.Last);
            arrival = DriveBetweenDepots(day with { First = first, Last = last }, arrival, times.IsEmpty ? times : times[(first - day.First)..]);
        }

        var end = Math.Max(arrival, instance.Opens[stops[day.Last]]);
        if (!times.IsEmpty)
        {
            times[0] = times[0] with { Arrival = times[0].Start };
            times[^1] = new StopTimes(arrival, end, end);
        }

        return end <= Math.Min(instance.Closes[stops[day.Last]], vehicle.ShiftCloses) + Instance.TimeTolerance ? end : Never;
    }

    private double DriveBetweenDepots(RouteDay part, double arrival, Span<StopTimes> times)
    {
        // A yard is left as the home is.
        var loads = instance.IsDepot(stops[part.First]);
        var dock = loads ? stops[part.First] : vehicle.Home;
        var (release, loading) = loads ? instance.LoadingOf(stops, part.First, part.Number) : (0, 0);
        var start = Math.Max(Math.Max(arrival, instance.Opens[dock]), release);
        if (start == Never || start > instance.Closes[dock] + Instance.TimeTolerance)
        {
            return Never;
        }

        // Waiting at the depot rather than on the road shortens the ride and delays nothing after it.
        var departure = start + loading;
        var (lastService, back) = Serve(part, departure, times);
        if (back < Never && lastService - departure > vehicle.MaxRideTime + Instance.TimeTolerance)
        {
            departure = lastService - vehicle.MaxRideTime;
            (lastService, back) = Serve(part, departure, times);
        }

        if (!times.IsEmpty)
        {
            times[0] = new StopTimes(arrival, start, departure);
        }

        return lastService - departure > vehicle.MaxRideTime + Instance.TimeTolerance ? Never : back;
    }

    /// <summary>When the last service starts, and when the next depot is reached: never, if a window is missed.</summary>
    private (double LastService, double Back) Serve(RouteDay part, double departure, Span<StopTimes> times)
    {
        var lastService = departure;
        for (var at = part.First + 1; at < part.Last; at++)
        {
            var node = stops[at];
            var arrival = departure + vehicle.Legs.Duration(stops[at - 1], node);
            var start = Math.Max(arrival, instance.Opens[node]);
            if (start > instance.Closes[node] + Instance.TimeTolerance)
            {
                return (Never, Never);
            }

            (lastService, departure) = (instance.IsCustomer(node) ? start : lastService, start + vehicle.Service[node]);
            if (!times.IsEmpty)
            {
                times[at - part.First] = new StopTimes(arrival, start, departure);
            }
        }

        return (lastService, departure + vehicle.Legs.Duration(stops[part.Last - 1], stops[part.Last]));
    }
}

/// <summary>The stops of a day, from 0, on which the vehicle works. A night's yard is the last of one day and the first of another.</summary>
internal sealed record Workday(int Day, int[] Stops, StopTimes[] Times)
{
    public IReadOnlyList<(double Start, double Duration)> Breaks { get; init; } = [];
}

internal readonly record struct StopTimes(double Arrival, double Start, double Departure);
