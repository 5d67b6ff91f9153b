using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search.Timetables;

/// <summary>
/// Finds a good timetable for a workday in a pass or two over its stops, with one clock for each number of breaks taken. It is quick
/// and not exact: a plan gets its best timetable from the scheduler.
/// </summary>
internal sealed class Simulation(Instance instance)
{
    private const double Tolerance = Instance.TimeTolerance;

    private readonly StopTiming timing = instance.Timing;
    private readonly double[] started = new double[instance.Timing.HasRides ? instance.NodeCount : 0];
    private readonly List<(double Start, int BreaksBefore)> history = [];
    private readonly (double Opens, double Closes, double Duration)[] due = new (double, double, double)[MostBreaks(instance)];
    private readonly Clock[] clocks = new Clock[MostBreaks(instance) + 1];
    private Vehicle vehicle = instance.Vehicles[0];
    private int dueCount;
    private double restAfter;

    public Timetable Best(Vehicle driver, ReadOnlySpan<TimedStop> stops, double dawn)
    {
        vehicle = driver;
        restAfter = NeedsRests(stops) ? vehicle.Workdays.RestAfter : double.PositiveInfinity;
        var setOut = Math.Max(dawn, stops[0].Opens);
        var (best, waited, slack, paused) = Run(stops, setOut);
        if (!Shifts && Math.Min(waited, slack) > Tolerance)
        {
            best = Better(best, Run(stops, setOut + Math.Min(waited, slack)).Timetable);
        }

        // A start that is too late for the windows and breaks that were chosen may suit others, or be spared a break.
        var sparesBreak = paused > 0 && setOut + waited + paused >= due[0].Opens;
        var hasChoice = (timing.HasWindows || timing.HasLateness || paused > 0) && waited > slack + Tolerance;
        return sparesBreak ? Better(best, Run(stops, Math.Max(setOut + waited + Math.Min(paused, waited), due[0].Opens)).Timetable)
            : hasChoice ? Better(best, Run(stops, setOut + waited).Timetable)
            : best;
    }

    /// <summary>Whether a later start changes nothing but the waiting, so that it needs no pass of its own.</summary>
    private bool Shifts => vehicle.Workdays.Traffic is null && !timing.HasRides;

    private static int MostBreaks(Instance instance) => instance.Vehicles.Max(vehicle => vehicle.Workdays.Breaks.Length);

    private static Timetable Better(in Timetable one, in Timetable other) =>
        Math.Abs(one.Overrun - other.Overrun) > Tolerance ? (one.Overrun < other.Overrun ? one : other)
        : (one.Cost, one.Duration).CompareTo((other.Cost, other.Duration)) <= 0 ? one
        : other;

    private bool NeedsRests(ReadOnlySpan<TimedStop> stops)
    {
        var (workdays, driving) = (vehicle.Workdays, 0.0);
        for (var at = 0; at < stops.Length && double.IsFinite(workdays.RestAfter); at++)
        {
            driving += stops[at].Leg;
        }

        return driving > workdays.RestAfter || workdays.Traffic is not null;
    }

    private (Timetable Timetable, double Waited, double Slack, double Paused) Run(ReadOnlySpan<TimedStop> stops, double setOut)
    {
        dueCount = 0;
        foreach (var pause in vehicle.Workdays.Breaks)
        {
            if (setOut < pause.Opens)
            {
                due[dueCount++] = pause;
            }
        }

        history.Clear();
        clocks[0] = new Clock(setOut);
        var (fewest, most) = (0, 0);
        var drivesFreely = vehicle.Workdays.Traffic is null && double.IsInfinity(restAfter);
        for (var at = 0; at < stops.Length; at++)
        {
            if (fewest == most && drivesFreely && !timing.HasRides)
            {
                at = DriveOn(ref clocks[most], stops, at, most < dueCount ? due[most].Opens : double.PositiveInfinity);
            }

            ref readonly var stop = ref stops[at];
            var windows = timing.Windows[stop.Node];
            for (var taken = fewest; taken <= most; taken++)
            {
                (clocks[taken].ToDrive, clocks[taken].BreaksBefore) = (stop.Leg, taken);
            }

            for (var taken = fewest; taken <= most && taken < dueCount && at > 0 && stop.Node != instance.OpenEnd; taken++)
            {
                // A break whose window is not open when the stop is left can as well be put off.
                var arrival = clocks[taken].Time + stop.Leg;
                if (!drivesFreely || double.MaxNative(arrival, WindowAt(stop, windows, arrival).Opens) + stop.Service > due[taken].Opens)
                {
                    var rested = AfterBreak(clocks[taken], due[taken]);
                    clocks[taken + 1] = taken == most || rested.IsAheadOf(clocks[taken + 1]) ? rested : clocks[taken + 1];
                    most = Math.Max(most, taken + 1);
                }
            }

            for (var taken = fewest; taken <= most; taken++)
            {
                Visit(ref clocks[taken], stop, windows, drivesFreely);
            }

            for (var taken = 0; taken < clocks.Length && timing.HasRides; taken++)
            {
                history.Add((clocks[taken].Time - stop.Service, clocks[taken].BreaksBefore));
            }

            while (fewest < most && clocks[fewest].Time > due[fewest].Closes + Tolerance)
            {
                fewest++;
            }
        }

        var (best, chosen) = (Sum(stops, setOut, most), most);
        for (var taken = fewest; taken < most; taken++)
        {
            var other = Sum(stops, setOut, taken);
            (best, chosen) = Better(best, other) == best ? (best, chosen) : (other, taken);
        }

        double paused = 0;
        for (var taken = 0; taken < chosen; taken++)
        {
            paused += due[taken].Duration;
        }

        return (best, clocks[chosen].Waited, clocks[chosen].Slack, paused);
    }

    /// <summary>The common case: serves the stops that are left by a time, but never the last. Returns the position of the next.</summary>
    private int DriveOn(ref Clock saved, ReadOnlySpan<TimedStop> stops, int at, double until)
    {
        var clock = saved;
        for (; at < stops.Length - 1; at++)
        {
            ref readonly var stop = ref stops[at];
            var arrival = clock.Time + stop.Leg;
            var (opens, closes) = WindowAt(stop, timing.Windows[stop.Node], arrival);
            if (double.MaxNative(arrival, opens) + stop.Service > until)
            {
                break;
            }

            clock.Time = arrival;
            Serve(ref clock, stop, opens, closes);
        }

        saved = clock;
        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Opens, double Closes) WindowAt(in TimedStop stop, (double Opens, double Closes)[]? windows, double arrival)
    {
        if (windows is null)
        {
            return (stop.Opens, stop.Closes);
        }

        var next = 0;
        while (next + 1 < windows.Length && double.MaxNative(arrival, stop.Opens) > windows[next].Closes + Tolerance)
        {
            next++;
        }

        return (double.MaxNative(windows[next].Opens, stop.Opens), windows[next].Closes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Clock AfterBreak(Clock clock, (double Opens, double Closes, double Duration) pause)
    {
        var workdays = vehicle.Workdays;

        // With a later start, the break would come earlier in its leg. That may move the rests, unless there are none.
        var slack = double.MinNative(clock.Slack, clock.Waited + double.MaxNative(0, pause.Closes - clock.Time));
        if (clock.Time < pause.Opens)
        {
            clock.Drive(pause.Opens, workdays.Traffic, restAfter, workdays.RestDuration);
        }

        clock.Meet(pause.Opens, pause.Closes);
        clock.Slack = double.IsInfinity(restAfter) ? slack : clock.Slack;
        (clock.Time, clock.Driven) = (clock.Time + pause.Duration, pause.Duration >= workdays.RestDuration ? 0 : clock.Driven);
        return clock;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(ref Clock clock, in TimedStop stop, (double Opens, double Closes)[]? windows, bool drivesFreely)
    {
        if (drivesFreely)
        {
            clock.Time += clock.ToDrive;
        }
        else
        {
            clock.Drive(double.PositiveInfinity, vehicle.Workdays.Traffic, restAfter, vehicle.Workdays.RestDuration);
        }

        var (opens, closes) = WindowAt(stop, windows, clock.Time);
        if (!drivesFreely && double.IsFinite(restAfter) && clock.Driven > restAfter / 2 && opens - clock.Time >= vehicle.Workdays.RestDuration)
        {
            (clock.Time, clock.Driven) = (clock.Time + vehicle.Workdays.RestDuration, 0);
        }

        Serve(ref clock, stop, opens, closes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Serve(ref Clock clock, in TimedStop stop, double opens, double closes)
    {
        clock.Meet(opens, closes);
        if (timing.HasLateness)
        {
            clock.LateCost += timing.LateCost[stop.Node] * double.MaxNative(clock.Time - timing.Due[stop.Node], 0);
            clock.Slack = double.MinNative(clock.Slack, clock.Waited + double.MaxNative(timing.Due[stop.Node] - clock.Time, 0));
        }

        clock.Time += stop.Service;
    }

    private Timetable Sum(ReadOnlySpan<TimedStop> stops, double setOut, int taken)
    {
        ref readonly var clock = ref clocks[taken];
        var delay = Shifts ? Math.Min(clock.Waited, clock.Slack) : 0;
        var duration = clock.Time - setOut - delay;
        var missed = clock.TimeWarp + Math.Max(0, duration - vehicle.MaxDuration) + (timing.HasRides ? RideExcess(stops, taken) : 0)
            + (taken < dueCount ? Math.Max(0, clock.Time - due[taken].Closes) : 0);

        // Time that was turned back is paid, or being late would save wages.
        return new Timetable(vehicle.Workdays.Wages(duration + clock.TimeWarp) + clock.LateCost, missed, duration + clock.TimeWarp, clock.Waited - delay);
    }

    private double RideExcess(ReadOnlySpan<TimedStop> stops, int taken)
    {
        double excess = 0;
        for (var at = stops.Length - 1; at > 0; at--)
        {
            var node = stops[at].Node;
            (started[node], taken) = history[(at * clocks.Length) + taken];
            if (instance.Ties.IsOrigin(node))
            {
                excess += Math.Max(0, started[instance.Ties.Partner[node]] - (started[node] + stops[at].Service) - timing.MaxRide[node]);
            }
        }

        return excess;
    }
}
