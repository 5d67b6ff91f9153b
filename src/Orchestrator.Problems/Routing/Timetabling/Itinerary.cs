using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>All that the timetable of a well-formed route depends on. A night is two visits, and an idle day has none.</summary>
internal sealed class Itinerary
{
    private readonly Instance instance;

    public Itinerary(Instance instance, Vehicle vehicle, ReadOnlySpan<int> stops)
    {
        (this.instance, Vehicle, Visits) = (instance, vehicle, new(stops.Length + instance.Days));
        Pauses = PauseRules.Of(vehicle.Workdays);
        foreach (var day in new RouteDays(vehicle, stops))
        {
            Add(stops, day);
        }
    }

    public Vehicle Vehicle { get; }

    public PauseRules Pauses { get; }

    public double DayLength => instance.DayLength;

    public List<Visit> Visits { get; }

    public List<Shift> Days { get; } = [];

    public List<Ride> Rides { get; } = [];

    /// <summary>Whether some day may hold enough driving for a rest.</summary>
    public bool NeedsRests { get; private set; }

    private void Add(ReadOnlySpan<int> stops, RouteDay day)
    {
        // The workday of a vehicle that loads at home begins with the loading.
        var first = stops[day.First] == Vehicle.Yard && stops[day.First + 1] == Vehicle.Home && day.First + 1 < day.Last ? day.First + 1 : day.First;
        var offset = Visits.Count - first;
        double horizon = Pauses.Speeds?.Changes[^1] ?? 0, driving = 0;
        for (var at = first; at <= day.Last; at++)
        {
            var visit = VisitAt(stops, at, day with { First = first });
            (horizon, driving) = (Math.Max(horizon, visit.Windows?[^1].Opens ?? visit.Opens), driving + visit.Drive);
            Visits.Add(visit);
            if (at < day.Last)
            {
                AddRide(stops[at..day.Last], at + offset);
            }
        }

        foreach (var pause in Vehicle.Workdays.Breaks)
        {
            horizon = Math.Max(horizon, pause.Opens);
        }

        NeedsRests |= driving * (Pauses.Speeds?.WorstFactor ?? 1) > Vehicle.Workdays.RestAfter + Instance.TimeTolerance;
        Days.Add(new Shift(day.Number, first + offset, day.Last + offset, horizon));
    }

    private Visit VisitAt(ReadOnlySpan<int> stops, int at, RouteDay day)
    {
        var (node, timing) = (stops[at], instance.Timing);
        var place = at == day.First ? Vehicle.Home : node;
        var opens = Math.Max(instance.Opens[place], at == day.First ? Vehicle.ShiftOpens : 0);
        var stay = at == day.First ? 0 : Vehicle.Service[node] + timing.Setup(stops[at - 1], node);
        if (at < day.Last && instance.IsDepot(node))
        {
            (var release, stay) = instance.LoadingOf(stops, at, day.Number);
            opens = Math.Max(opens, release);
        }

        return new Visit(node, opens, Math.Min(instance.Closes[place], Vehicle.ShiftCloses), stay)
        {
            Drive = at == day.First ? 0 : Vehicle.Legs.Duration(stops[at - 1], node),
            Windows = timing.Windows[node],
            Due = timing.Due[node],
            LateCost = timing.LateCost[node],
            AllowsPause = at < day.Last || Vehicle.End != instance.OpenEnd,
        };
    }

    /// <param name="stops">From a visit to the last but one of its day.</param>
    private void AddRide(ReadOnlySpan<int> stops, int visit)
    {
        var node = stops[0];
        if (double.IsFinite(instance.Timing.MaxRide[node]) && instance.Ties.IsOrigin(node))
        {
            var limit = instance.Timing.MaxRide[node] + Visits[visit].Stay;
            Rides.Add(new Ride(visit, visit + stops.IndexOf(instance.Ties.Partner[node]), limit, FromDeparture: false));
        }
        else if (double.IsFinite(Vehicle.MaxRideTime) && instance.IsDepot(node))
        {
            var last = 0;
            for (var at = 1; at < stops.Length && !instance.IsDepot(stops[at]); at++)
            {
                last = instance.IsCustomer(stops[at]) ? at : last;
            }

            if (last > 0)
            {
                Rides.Add(new Ride(visit, visit + last, Vehicle.MaxRideTime, FromDeparture: true));
            }
        }
    }
}

/// <summary>A stop with its window and its stay, and the leg that leads to it.</summary>
internal readonly record struct Visit(int Node, double Opens, double Closes, double Stay)
{
    public double Drive { get; init; }

    /// <summary>Whether a break or a rest may lie on the leg.</summary>
    public bool AllowsPause { get; init; }

    /// <inheritdoc cref="StopTiming.Windows"/>
    public (double Opens, double Closes)[]? Windows { get; init; }

    public double Due { get; init; }

    public double LateCost { get; init; }
}

/// <summary>A workday's number, and its first and last visit.</summary>
/// <param name="Horizon">By then all has opened and the roads are free, so setting out later gains nothing.</param>
internal readonly record struct Shift(int Number, int First, int Last, double Horizon);

/// <summary>A limit on the time from the start or the departure of one visit to the start of a later one.</summary>
internal readonly record struct Ride(int From, int To, double Limit, bool FromDeparture)
{
    public double Excess(StopTimes[] times) => times[To].Start - (FromDeparture ? times[From].Departure : times[From].Start) - Limit;
}
