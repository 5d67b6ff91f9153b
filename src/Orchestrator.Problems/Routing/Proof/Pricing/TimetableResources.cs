using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>Whether a stay is a workday's first or last.</summary>
internal enum DayEdge
{
    None,
    Morning,
    Evening,
}

/// <summary>
/// Time for a vehicle whose timetable has choices or a cost: several windows, setups, breaks, rests, traffic, wages and lateness. A label pays
/// the least wages and the least lateness that it can have, each taken alone. A backward label settles the two together at a workday's start.
/// </summary>
internal sealed class TimetableResources
{
    // A stop with more windows is priced with the one that spans them.
    private const int MostWindows = 16;

    private readonly Vehicle vehicle;
    private readonly Workdays workdays;
    private readonly StopTiming timing;
    private readonly Windows windows;
    private readonly ClockResource clock;
    private readonly DurationResource duration;
    private readonly BreakResource breaks;
    private readonly LatenessResource lateness;

    // What the last leg and stop have cost, until the label is charged.
    private readonly int unpaid;
    private readonly int sparedSetup;
    private readonly int longestWorkday;

    public TimetableResources(ResourceList list, ClockResource clock, DurationResource duration)
    {
        var network = list.Network;
        (vehicle, workdays, timing, windows) = (network.Vehicle, network.Vehicle.Workdays, network.Instance.Timing, network.Windows);
        (this.clock, this.duration) = (clock, duration);
        breaks = new BreakResource(list);
        unpaid = list.Declare(needed: true, new Resource { ComparedFrom = null });
        sparedSetup = list.DeclareBackward(timing.HasSetups, new Resource { ComparedFrom = Effort.Quick });
        longestWorkday = list.DeclareBackward(network.Instance.LongestWorkdayCost > 0, new Resource());
        lateness = new LatenessResource(list, clock.Slot);
    }

    /// <summary>Whether <see cref="Surcharge"/> can be more than 0.</summary>
    public bool HasCosts => workdays.HasWages || lateness.IsUsed;

    /// <summary>The ways in which a direction sets out.</summary>
    public IEnumerable<Choice> FirstChoices => Enumerable.Range(0, breaks.Subsets).Select(excused => new Choice { Excused = (byte)excused });

    /// <summary>Adds the ways to take a leg that the windows do not rule out.</summary>
    public void AddChoices(in Vertex from, in Vertex to, bool backward, List<Choice> choices)
    {
        var (stop, mayPause) = (backward ? from : to, !windows.IsOpenEnd(to.Node));
        var leg = new Choice { Day = (byte)from.Day, NeedsSetup = timing.Setup(from.Node, to.Node) > 0 };
        var ways = stop.Role == Role.Rest ? breaks.Subsets : WindowsOf(stop.Node)?.Length ?? 1;
        for (var pause = 0; pause < (mayPause ? breaks.Pauses.Length : 1); pause++)
        {
            var (_, opens, closes, length) = breaks.Pauses[pause];
            var fits = windows.Opens[from.Node] + vehicle.Service[from.Node] <= closes && opens + length <= windows.Closes[to.Node];
            for (var way = 0; way < ways && fits; way++)
            {
                var choice = leg with { Pause = (byte)pause };
                choices.Add(stop.Role == Role.Rest
                    ? choice with { Excused = (byte)way }
                    : choice with { Window = (byte)way, SparesSetup = !backward && !leg.NeedsSetup });
            }
        }

        for (var index = backward && timing.SharedSetup[stop.Node] > 0 ? choices.Count - 1 : -1; index >= 0; index--)
        {
            choices.Add(choices[index] with { SparesSetup = true });
        }

        for (var index = mayPause && breaks.HasRests ? choices.Count - 1 : -1; index >= 0; index--)
        {
            choices.Add(choices[index] with { RestsAgain = true });
        }
    }

    /// <summary>Drives a leg with its breaks and rests. The plain wage for its plain time is part of the leg's own cost.</summary>
    public bool Drive(ResourceSet set, ReadOnlySpan<double> from, in Leg leg, Span<double> used, bool backward)
    {
        var (choice, pause) = (leg.Choice, breaks.Pauses[leg.Choice.Pause]);
        if ((pause.Breaks & ~breaks.Owed(from)) != 0 || (choice.NeedsSetup && sparedSetup != ResourceList.None && from[sparedSetup] > 0))
        {
            return false;
        }

        // A break may lie anywhere on the leg: the vehicle must leave by its close, and arrives no sooner than it can be over.
        var (leaving, arriving) = ((double.NegativeInfinity, pause.Closes), (pause.Opens + pause.Duration, double.PositiveInfinity));
        var (resting, driven) = breaks.Drive(from, leg.Time, choice.RestsAgain);
        from.CopyTo(used);
        if (pause.Breaks != 0 && !Hold(used, choice.Day, backward ? arriving : leaving, 0, -1, backward))
        {
            return false;
        }

        var (before, setOut, standing) = (used[duration.Slot], used[clock.Slot], Math.Max(pause.Duration, resting));
        set.Travel(used, leg.Time + standing, leg.Distance, used);
        used[unpaid] += Math.Max(0, workdays.Wages(used[duration.Slot]) - workdays.Wages(before) - (workdays.DurationCost * leg.Time));
        breaks.Settle(used, pause.Breaks);
        breaks.Rested(used, driven);
        if (sparedSetup != ResourceList.None)
        {
            used[sparedSetup] = 0;
        }

        // A vehicle that stands for a while may sit the traffic out.
        if (workdays.Traffic is { } traffic && standing == 0 && double.IsFinite(setOut))
        {
            var midnight = clock.Midnight(choice.Day);
            used[clock.Slot] = backward
                ? -midnight - LatestDeparture(traffic, -setOut - midnight, leg.Time)
                : midnight + traffic.Arrival(setOut - midnight, leg.Time);
        }

        return pause.Breaks == 0 || Hold(used, choice.Day, backward ? leaving : arriving, 0, -1, backward);
    }

    /// <summary>What a choice adds to a customer's service.</summary>
    public double Setup(int customer, in Choice choice) => choice.SparesSetup ? 0 : timing.SharedSetup[customer];

    public bool Stay(Span<double> used, in Vertex stop, in Choice choice, DayEdge edge, double opens, double length, bool backward)
    {
        var closes = windows.Closes[stop.Node];
        if (edge == DayEdge.None)
        {
            if (WindowsOf(stop.Node) is { } several)
            {
                (opens, closes) = (Math.Max(opens, several[choice.Window].Opens), Math.Min(closes, several[choice.Window].Closes + windows.Tolerance));
            }

            if (backward && choice.SparesSetup)
            {
                used[sparedSetup] = 1;
            }

            return opens <= closes && Hold(used, stop.Day, (opens, closes), length, stop.Node, backward);
        }

        var entersWorkday = (edge == DayEdge.Evening) == backward;
        var excused = entersWorkday ? choice.Excused : breaks.Owed(used);
        var (begins, ends) = breaks.Excuse(excused);
        (opens, closes) = edge == DayEdge.Morning ? (Math.Max(opens, begins), closes) : (opens, Math.Min(closes, ends));
        breaks.Settle(used, excused);
        var fits = opens <= closes && Hold(used, stop.Day, (opens, closes), length, -1, backward);
        if (fits && backward && !entersWorkday)
        {
            CloseWorkday(used);
        }

        return fits;
    }

    /// <summary>Takes from a label what its last leg and stop have cost.</summary>
    public double Collect(Span<double> used)
    {
        (var cost, used[unpaid]) = (used[unpaid], 0);
        return cost;
    }

    /// <summary>The least that a label's longest workday takes; 0 where that has no price.</summary>
    public double LongestWorkday(ReadOnlySpan<double> used) => longestWorkday == ResourceList.None ? 0 : Math.Max(used[longestWorkday], used[duration.Slot]);

    /// <summary>What two labels have not yet paid of the workday that joins them, which takes at least so long.</summary>
    public double JoinCost(ReadOnlySpan<double> forward, ReadOnlySpan<double> backward, double length) =>
        forward[unpaid] + backward[unpaid] + lateness.At(backward, forward[clock.Slot])
        + Math.Max(0, workdays.Wages(length) - workdays.Wages(forward[duration.Slot]) - workdays.Wages(backward[duration.Slot]));

    /// <inheritdoc cref="IRefinement.Surcharge"/>
    public double Surcharge(ReadOnlySpan<double> rival, ReadOnlySpan<double> used, bool backward)
    {
        var late = backward && lateness.IsUsed ? lateness.Surcharge(rival, used) : 0;
        if (!workdays.HasWages)
        {
            return late;
        }

        // Whatever follows, a workday's length is the label's duration or its anchor, plus something that does not depend on the label.
        var (length, anchor) = (used[duration.Slot], rival[duration.AnchorSlot]);
        var longer = Math.Max(rival[duration.Slot] - length, double.IsFinite(anchor) ? anchor - used[duration.AnchorSlot] : anchor);
        var dearest = longer > 0 ? workdays.Wages(length) + (longer * (workdays.DurationCost + workdays.OvertimeCost)) : workdays.Wages(length + longer);
        return late + Math.Max(0, dearest - workdays.Wages(rival[duration.Slot]));
    }

    /// <summary>The inverse of <see cref="Traffic.Arrival"/>.</summary>
    private static double LatestDeparture(Traffic traffic, double arrival, double duration)
    {
        for (var index = traffic.Periods.Length - 1; index >= 0 && arrival - duration < traffic.Periods[index].To; index--)
        {
            var (from, to, factor) = traffic.Periods[index];
            var free = Math.Max(0, arrival - to);
            var slowed = Math.Max(0, Math.Min(arrival - free - from, (duration - free) * factor));
            (arrival, duration) = (arrival - free - slowed, duration - free - (slowed / factor));
        }

        return arrival - duration;
    }

    private (double Opens, double Closes)[]? WindowsOf(int node) => timing.Windows[node] is { Length: <= MostWindows } several ? several : null;

    /// <summary>Keeps a label for a time that starts within a window.</summary>
    /// <param name="node">The stop that may be late, or -1.</param>
    private bool Hold(Span<double> used, int day, (double Opens, double Closes) window, double length, int node, bool backward)
    {
        var (opens, closes) = clock.Window(day, window.Opens, window.Closes, length, backward);
        var (arrival, before, midnight) = (used[clock.Slot], used[duration.Slot], clock.Midnight(day));
        if (!clock.Stay(used, opens, closes, length) || !duration.Stay(used, closes, length, used[clock.Slot]))
        {
            return false;
        }

        used[unpaid] += workdays.Wages(used[duration.Slot]) - workdays.Wages(before);
        if (lateness.IsUsed)
        {
            var (due, lateCost) = node < 0 ? (double.PositiveInfinity, 0) : (midnight + timing.Due[node], timing.LateCost[node]);
            used[unpaid] += backward
                ? lateness.Stay(used, midnight + window.Opens, length, due, lateCost)
                : lateCost * Math.Max(0, Math.Max(arrival, opens) - due);
        }

        return true;
    }

    /// <summary>Chooses the start of a backward label's workday. An earlier one is less late, and waits for longer.</summary>
    private void CloseWorkday(Span<double> used)
    {
        var (length, end) = (used[duration.Slot], used[duration.AnchorSlot]);
        if (longestWorkday != ResourceList.None)
        {
            used[longestWorkday] = Math.Max(used[longestWorkday], length);
        }

        var (bends, least) = (lateness.Bends(used), lateness.At(used, end - length));
        for (var bend = -1; bend < bends && least > 0; bend++)
        {
            var stretched = Math.Min(duration.Limit, bend < 0 ? workdays.OvertimeAfter : end - lateness.TimeOf(used, bend));
            if (stretched > length && double.IsFinite(stretched))
            {
                least = Math.Min(least, lateness.At(used, end - stretched) + workdays.Wages(stretched) - workdays.Wages(length));
            }
        }

        used[unpaid] += least;
    }
}
