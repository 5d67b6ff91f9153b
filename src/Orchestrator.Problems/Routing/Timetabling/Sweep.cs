using System.Runtime.InteropServices;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>
/// Labels a route from its first visit to its last. Once the outset of a workday and its pauses are chosen, doing everything as early as
/// possible is best, so times and costs are piecewise-linear functions of the outset, and each label is one piece.
/// Limits on rides look ahead, so a sweep keeps them only as far as the one before it has shown: see <see cref="Timetabler"/>.
/// </summary>
internal sealed class Sweep
{
    private const int MostLabels = 600;

    private readonly Itinerary route;
    private readonly Terms terms;
    private readonly Trail? trail;
    private readonly double maxDuration;
    private readonly List<Label>?[]? floors;
    private List<Label> labels = [];
    private List<Label> spare = [];

    /// <param name="floors">The <see cref="Floors"/> of an earlier sweep whose terms were no stricter.</param>
    public Sweep(Itinerary route, Terms terms, bool traces, List<Label>?[]? floors = null)
    {
        (this.route, this.terms, this.floors, trail) = (route, terms, floors, traces ? new Trail() : null);
        maxDuration = Math.Min(route.Vehicle.MaxDuration, terms.Longest ?? double.PositiveInfinity);
        Floors = new List<Label>?[route.Rides.Count];
        var driver = new LegDriver(route, terms, trail);
        for (var day = 0; day < route.Days.Count && (day == 0 || Evenings[^1].Count > 0); day++)
        {
            Work(day, driver);
        }

        GaveUp |= driver.GaveUp || !(terms.IgnoresBreaks || route.Pauses.IsComplete);
    }

    /// <summary>By ride: for each outset, the earliest time at which it can begin and not last too long.</summary>
    public List<Label>?[] Floors { get; }

    /// <summary>The labels at the end of each day, up to the first that has none.</summary>
    public List<List<Label>> Evenings { get; } = [];

    /// <summary>Whether labels were dropped that may have been the best.</summary>
    public bool GaveUp { get; private set; }

    /// <summary>How many labels it has handled.</summary>
    public int Effort { get; private set; }

    private Workdays Workdays => route.Vehicle.Workdays;

    /// <summary>The best timetable, with its times if the sweep traces them, or null.</summary>
    public Timetable? Best()
    {
        if (Evenings[^1].Count == 0)
        {
            return null;
        }

        var (label, outset, merit) = BestOf(Evenings[^1]);
        var (times, pauses) = trail?.Read(label.Step, outset, route.Visits.Count) ?? ([], []);
        return new Timetable(route, merit, times, pauses);
    }

    private (Label Label, double Outset, Merit Merit) BestOf(List<Label> evening)
    {
        (Label Label, double Outset, Merit Merit)? best = null;
        foreach (var label in evening)
        {
            foreach (var outset in (ReadOnlySpan<double>)[label.From, label.To])
            {
                var duration = label.Time.At(outset) - outset;
                var (first, second) = Workdays.StartsEarly ? (outset, duration) : (duration, outset);
                var merit = new Merit(Math.Max(0, label.Cost.At(outset)), first, second, -(int)ulong.PopCount(label.Pending));
                best = best is null || merit.Beats(best.Value.Merit) ? (label, outset, merit) : best;
            }
        }

        return best!.Value;
    }

    private void Work(int number, LegDriver driver)
    {
        var day = route.Days[number];
        SetOut(number);
        for (var at = day.First; at <= day.Last && labels.Count > 0; at++)
        {
            if (at > day.First)
            {
                foreach (ref var label in Turn())
                {
                    driver.Drive(label, at, labels);
                }
            }

            Start(at);
            Depart(at);
            Prune();
        }

        Charge(Line.Outset, Workdays.DurationCost);
        Charge(Line.Outset + Workdays.OvertimeAfter, double.IsFinite(Workdays.OvertimeAfter) ? Workdays.OvertimeCost : 0);
        Evenings.Add([.. labels]);
    }

    /// <summary>Hands out the labels, and leaves an empty list for what becomes of them.</summary>
    private Span<Label> Turn()
    {
        (labels, spare) = (spare, labels);
        labels.Clear();
        return CollectionsMarshal.AsSpan(spare);
    }

    private void SetOut(int number)
    {
        var (day, first) = (route.Days[number], route.Visits[route.Days[number].First]);
        labels.Clear();
        if (first.Opens > first.Closes + Instance.TimeTolerance || double.IsInfinity(day.Horizon))
        {
            return;
        }

        Label Until(double time) => new() { From = first.Opens, To = Math.Max(first.Opens, Math.Min(first.Closes, time)), Time = Line.Outset };
        if (number == 0 || terms.IgnoresNights)
        {
            labels.Add(Until(day.Horizon));
        }
        else
        {
            var night = route.DayLength * (day.Number - route.Days[number - 1].Number);
            PassNight(Evenings[^1], night, Until(Math.Max(day.Horizon, Evenings[^1].Max(label => label.Time.At(label.To)) - night)));
        }

        for (var index = 0; index < Workdays.Breaks.Length && !terms.IgnoresBreaks; index++)
        {
            var opens = Workdays.Breaks[index].Opens;
            foreach (var label in Turn())
            {
                var late = label;
                if (label.From < opens - Instance.TimeTolerance)
                {
                    labels.Add(label with { To = Math.Min(label.To, opens), Pending = label.Pending | (1UL << index) });
                }

                if (late.Keep(opens - Line.Outset))
                {
                    labels.Add(late);
                }
            }
        }
    }

    /// <summary>Gives each outset of the morning the least cost of the days before that end in time for it.</summary>
    private void PassNight(List<Label> evening, double night, Label morning)
    {
        void Follow(in Label label, Line outset, Label next) => labels.Add(next with
        {
            Cost = (outset * label.Cost.Slope) + label.Cost.AtZero,
            Step = trail?.Night(label, outset) ?? 0,
        });

        void FollowFrom(in Label label, double outset)
        {
            var next = morning;
            if (double.IsInfinity(night) || next.Keep(label.Time.At(outset) - night - Line.Outset))
            {
                Follow(label, outset, next);
            }
        }

        var best = BestOf(evening);
        FollowFrom(best.Label, best.Outset);
        if (best.Label.Time.At(best.Outset) - night <= morning.From)
        {
            return;
        }

        foreach (var label in evening)
        {
            FollowFrom(label, label.From);
            FollowFrom(label, label.To);
            if (label.Time.Slope > Label.Noise && label.Cost.Slope < 0)
            {
                var (next, latest) = (morning, (Line.Outset + (night - label.Time.AtZero)) * (1 / label.Time.Slope));
                if (next.Keep(label.From - latest, Label.Noise) && next.Keep(latest - label.To, Label.Noise))
                {
                    Follow(label, latest, next);
                }
            }
        }

        Prune();
    }

    private void Start(int at)
    {
        var visit = route.Visits[at];
        WaitForRide(at, atDeparture: false);
        foreach (ref var label in Turn())
        {
            foreach (var (opens, closes) in visit.Windows ?? (ReadOnlySpan<(double, double)>)[(visit.Opens, visit.Closes)])
            {
                var (inTime, latest) = (label, Math.Min(closes, visit.Closes));
                if (opens <= latest + Instance.TimeTolerance && (double.IsInfinity(latest) || inTime.Keep(label.Time - latest)))
                {
                    inTime.WaitUntil(opens, labels);
                }

                if (visit.Windows is null || !label.Divide(label.Time - closes, out _, out var late, Instance.TimeTolerance).Above)
                {
                    break;
                }

                label = late;
            }
        }

        Charge(visit.Due, visit.LateCost);
        for (var ride = 0; ride < Floors.Length; ride++)
        {
            if (route.Rides[ride] is var (_, to, limit, _) && to == at)
            {
                Floors[ride] = Earliest(limit);
            }
        }

        foreach (ref var label in CollectionsMarshal.AsSpan(labels))
        {
            label.Step = trail?.Start(label, at) ?? 0;
            label.Time += visit.Stay;
        }
    }

    private void Depart(int at)
    {
        WaitForRide(at, atDeparture: true);
        foreach (ref var label in Turn())
        {
            // A break that has closed was due.
            if ((label.Pending == 0 || label.Keep(label.Time - Workdays.Breaks[ulong.TrailingZeroCount(label.Pending)].Closes))
                && (double.IsInfinity(maxDuration) || label.Keep(label.Time - Line.Outset - maxDuration)))
            {
                label.Step = trail?.Depart(label, at) ?? 0;
                labels.Add(label);
            }
        }
    }

    /// <summary>The lower envelope of the labels' times, moved ahead.</summary>
    private List<Label> Earliest(double ahead)
    {
        var earliest = labels.ConvertAll(label => new Label { From = label.From, To = label.To, Time = label.Time - ahead });
        Dominance.Prune(earliest, null);
        return earliest;
    }

    private void WaitForRide(int at, bool atDeparture)
    {
        for (var ride = 0; ride < floors?.Length; ride++)
        {
            if (route.Rides[ride].From != at || route.Rides[ride].FromDeparture != atDeparture || floors[ride] is not { } pieces)
            {
                continue;
            }

            foreach (var label in Turn())
            {
                foreach (var floor in pieces)
                {
                    var from = Math.Max(label.From, floor.From);
                    if (Math.Min(label.To, floor.To) is var to && from <= to + Label.Noise)
                    {
                        (label with { From = Math.Min(from, to), To = to }).WaitUntil(floor.Time, labels);
                    }
                }
            }
        }
    }

    /// <summary>Charges a rate for the time since a moment.</summary>
    private void Charge(Line since, double rate)
    {
        if (rate > 0)
        {
            foreach (ref var label in Turn())
            {
                label.Pay(label.Time - since, rate, labels);
            }
        }
    }

    private void Prune()
    {
        Effort += labels.Count;
        Dominance.Prune(labels, trail);
        if (labels.Count > MostLabels)
        {
            (labels, GaveUp) = ([.. labels.OrderBy(label => label.Time.At(label.From)).Take(MostLabels / 2)], true);
        }
    }
}
