using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>
/// Extends a label along a leg, with each choice of breaks and rests that can be best. A rest is taken when the driving reaches its limit,
/// or on arrival (Goel 2009); a break at those points too, or at one of its anchors.
/// </summary>
internal sealed class LegDriver(Itinerary route, Terms terms, Trail? trail)
{
    private const int MostSteps = 5000;

    private readonly Workdays workdays = route.Vehicle.Workdays;
    private readonly SpeedProfile? speeds = terms.IgnoresTraffic ? null : route.Pauses.Speeds;
    private readonly bool rests = route.NeedsRests && !terms.IgnoresRests;
    private readonly List<Label> underWay = [];
    private int visit;

    /// <summary>Whether some choices were not tried.</summary>
    public bool GaveUp { get; private set; }

    private ulong Barred => terms.Barred?[visit] ?? 0;

    public void Drive(in Label label, int to, List<Label> arrived)
    {
        var leg = route.Visits[to];
        visit = to;
        if (!leg.AllowsPause || (label.Pending == 0 && !rests && speeds is null))
        {
            arrived.Add(DriveUntil(label, label.Time + leg.Drive, arrives: true));
            return;
        }

        underWay.Clear();
        SetOff(label, leg.Drive);
        for (var next = 0; next < underWay.Count && !GaveUp; next++)
        {
            GoOn(underWay[next], arrived);
            GaveUp = underWay.Count > MostSteps;
        }
    }

    private void SetOff(in Label label, double drive)
    {
        if (speeds is null)
        {
            underWay.Add(label with { Arrival = label.Time + drive });
            return;
        }

        foreach (var (part, covered) in speeds.Covered(label, label.Time))
        {
            Aim(part, covered + drive);
        }
    }

    private void Aim(in Label label, Line covered)
    {
        foreach (var (part, arrival) in speeds!.Clock(label, covered))
        {
            underWay.Add(part with { Arrival = arrival });
        }
    }

    private void GoOn(Label label, List<Label> arrived)
    {
        var (arriving, tiring) = (label, label);
        var limit = rests ? label.Time + workdays.RestAfter - label.Driven : default;
        if (!rests || arriving.Keep(label.Arrival - limit))
        {
            var there = DriveUntil(arriving, label.Arrival, arrives: true);
            if (HasRequired(there))
            {
                arrived.Add(there);
            }

            TakeBreaks(arriving, there, hasArrived: true);
            if (rests && (Barred & PauseRules.Rest) == 0 && !IsRested(there))
            {
                Pause(there, workdays.RestDuration, PauseRules.Rest);
            }
        }

        if (rests && label.Divide(label.Arrival - limit, out _, out tiring, Instance.TimeTolerance).Above)
        {
            var tired = DriveUntil(tiring, limit, arrives: false);
            TakeBreaks(tiring, tired, hasArrived: false);
            Pause(tired, workdays.RestDuration, 0);
            RestInTraffic(tiring, limit);
        }
    }

    private bool HasRequired(in Label label) =>
        terms.Required?[visit] is not { } required || ((label.Pending & required) == 0 && ((required & PauseRules.Rest) == 0 || IsRested(label)));

    private static bool IsRested(in Label label) => label.Driven.At(label.From) <= Label.Noise && label.Driven.At(label.To) <= Label.Noise;

    /// <summary>A rest that the leg needs anyway may be better spent in the slow hours.</summary>
    private void RestInTraffic(in Label label, Line limit)
    {
        if (speeds is null)
        {
            return;
        }

        if (!IsRested(label))
        {
            Pause(label, workdays.RestDuration, 0);
        }

        foreach (var change in speeds.Changes)
        {
            if (Reach(label, change, limit) is { } stopped && !IsRested(stopped))
            {
                Pause(stopped, workdays.RestDuration, 0);
            }
        }
    }

    /// <param name="stopped">The label where the driving has to end.</param>
    private void TakeBreaks(in Label label, in Label stopped, bool hasArrived)
    {
        for (var open = label.Pending & ~Barred; open != 0; open &= open - 1)
        {
            var index = (int)ulong.TrailingZeroCount(open);
            var (opens, bit) = (workdays.Breaks[index].Opens, 1UL << index);
            foreach (var length in route.Pauses.Lengths[index].AsSpan(..(rests ? ^0 : 1)))
            {
                var (latest, atEnd, atOnce) = (route.Pauses.Latest(index, length, label.Pending), stopped, label);
                if (latest < opens)
                {
                    continue;
                }

                if (atEnd.Keep(atEnd.Time - latest))
                {
                    PauseFrom(opens, atEnd, length, bit, hasArrived);
                }

                if (speeds is not null && atOnce.Keep(opens - label.Time) && atOnce.Keep(label.Time - latest))
                {
                    Pause(atOnce, length, bit);
                }

                foreach (var anchor in route.Pauses.Anchors[index])
                {
                    if (anchor <= latest && Reach(label, anchor, stopped.Time) is { } midway)
                    {
                        Pause(midway, length, bit);
                    }
                }
            }
        }
    }

    /// <summary>The part of a label that is driving at some time, brought to that time.</summary>
    private Label? Reach(in Label label, double time, Line end) =>
        label.Divide(end - time, out _, out var part).Above && part.Keep(part.Time - time) ? DriveUntil(part, time, arrives: false) : null;

    private Label DriveUntil(Label label, Line time, bool arrives)
    {
        (label.Driven, label.Time) = (rests ? label.Driven + time - label.Time : default, time);
        label.Step = arrives ? trail?.Arrive(label, visit) ?? 0 : label.Step;
        return label;
    }

    private void PauseFrom(double opens, in Label label, double length, ulong choice, bool hasArrived)
    {
        var (isOpen, waits) = label.Divide(opens - label.Time, out var open, out var early);
        if (isOpen)
        {
            Pause(open, length, choice);
        }

        if (waits)
        {
            // A vehicle that stands on the road counts as driving, unless the plan lists a pause.
            early.Step = hasArrived ? early.Step : trail?.Pause(early, visit, opens - early.Time, 0) ?? 0;
            Pause(early with { Time = opens }, length, choice, standsSince: early.Time);
        }
    }

    private void Pause(Label label, double length, ulong choice, Line? standsSince = null)
    {
        var since = standsSince ?? label.Time;
        label.Step = trail?.Pause(label, visit, length, choice) ?? 0;
        (label.Time, label.Pending) = (label.Time + length, label.Pending & ~choice);
        label.Driven = length >= workdays.RestDuration ? default : label.Driven;
        if (speeds is null)
        {
            underWay.Add(label with { Arrival = label.Arrival + (label.Time - since) });
            return;
        }

        foreach (var (first, before) in speeds.Covered(label, since))
        {
            foreach (var (second, after) in speeds.Covered(first, label.Time))
            {
                foreach (var (third, goal) in speeds.Covered(second, label.Arrival))
                {
                    Aim(third, goal + (after - before));
                }
            }
        }
    }
}
