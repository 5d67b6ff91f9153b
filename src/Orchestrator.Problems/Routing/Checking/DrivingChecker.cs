using Orchestrator.Contracts;
using static Orchestrator.Problems.Findings;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>Checks the time between one route's stops: driving in traffic, the breaks that are due, and rests.</summary>
internal sealed class DrivingChecker(VehicleType type, IReadOnlyList<TrafficPeriod> traffic, Past past, Findings findings)
{
    // In order of time, each with the stop that it comes before.
    private readonly List<(Visit Before, RouteBreak Break)> breaks = [];
    private double sinceRest;

    /// <summary>Finds the leg that each listed break lies on.</summary>
    public void ReadBreaks(VehicleRoute route, string path, List<Visit> visits)
    {
        RouteBreak? previous = null;
        foreach (var (at, taken) in (route.Breaks ?? []).At($"{path}.breaks").OrderBy(taken => (taken.Item2.Day ?? 1, taken.Item2.Start, taken.Item2.Duration)))
        {
            var (day, isDone) = (taken.Day ?? 1, past.Breaks.Any(done => ProgressChecker.IsSame(done, taken)));
            var next = visits.Zip(visits.Skip(1)).FirstOrDefault(leg => !leg.Second.BeginsDay && leg.Second.Day == day
                && !Exceeds(leg.First.Stop.Departure, taken.Start) && !Exceeds(taken.Start + taken.Duration, leg.Second.Stop.Start)).Second;

            // A break that was taken during a stop still counts, as if just after it.
            next ??= isDone ? visits.Skip(1).FirstOrDefault(visit => visit.Stop.Start > taken.Start) : null;
            var fault = isDone ? null
                : !(taken.Duration >= 0) || next is null ? "does not lie between two stops of a workday"
                : Exceeds(past.Now, taken.Start) ? $"was not taken, and it is already {past.Now:G15}"
                : previous is not null && (previous.Day ?? 1) == day && Exceeds(previous.Start + previous.Duration, taken.Start) ? "overlaps the one before"
                : null;
            if (fault is not null)
            {
                findings.Report(at, $"The break from {taken.Start:G15} to {taken.Start + taken.Duration:G15} {fault}.");
            }
            else if (next is not null)
            {
                breaks.Add((next, taken));
            }

            previous = taken;
        }
    }

    /// <param name="end">Of the workday.</param>
    public void CheckWorkday(List<Visit> workday, double? end)
    {
        sinceRest = 0;
        foreach (var (from, to) in workday.Zip(workday.Skip(1)))
        {
            CheckLeg(from, to);
        }

        // What a vehicle under way has missed cannot be made up for.
        var free = workday.FindLast(visit => visit.IsDone) is { } lastDone ? Math.Max(past.Now, lastDone.Stop.Departure ?? 0) : double.NegativeInfinity;
        var unused = breaks.Select(taken => taken.Break).Where(taken => (taken.Day ?? 1) == workday[0].Day).ToList();
        foreach (var due in (type.Breaks ?? []).OrderBy(due => due.Window[1]))
        {
            var (opens, closes) = ((double)due.Window[0], (double)due.Window[1]);
            if (!Exceeds(opens, workday[0].Stop.Start) || !Exceeds(end, closes))
            {
                continue;
            }

            var fitting = unused.FindIndex(taken =>
                !Exceeds(opens, taken.Start) && !Exceeds(taken.Start, closes) && !Exceeds((double)due.Duration, taken.Duration));
            if (fitting >= 0)
            {
                unused.RemoveAt(fitting);
            }
            else if (!Exceeds(free, closes))
            {
                findings.Report(
                    workday[0].Path,
                    $"The workday runs from {workday[0].Stop.Start:G15} to {end:G15}, and takes no break of {due.Duration} "
                        + $"that starts between {due.Window[0]} and {due.Window[1]}.");
            }
        }
    }

    private void CheckLeg(Visit from, Visit to)
    {
        if (double.IsInfinity(to.Distance))
        {
            if (!to.IsDone)
            {
                findings.Report(to.Path, $"There is no road from '{from.Place.Id}' to '{to.Place.Id}'.");
            }

            return;
        }

        findings.Charge("distance", to.Distance * (double)type.DistanceCost);
        if (from.Stop.Departure is not { } departure || to.Stop.Start is not { } start)
        {
            return;
        }

        var (clock, left, mostDriven) = (from.IsDone && !to.IsDone ? Math.Max(departure, past.Now) : departure, to.Duration, 0.0);
        void DriveUntil(double limit)
        {
            var setOut = clock;
            (clock, left) = Drive(clock, left, limit);
            sinceRest += clock - setOut;
            mostDriven = Exceeds(clock, setOut) ? Math.Max(mostDriven, sinceRest) : mostDriven;
        }

        foreach (var (_, taken) in breaks.Where(taken => ReferenceEquals(taken.Before, to)))
        {
            DriveUntil(taken.Start);
            (clock, left) = Exceeds(clock + left, clock) ? (Math.Max(clock, taken.Start + taken.Duration), left) : (clock, 0);
            sinceRest = Exceeds((double?)type.DrivingRest?.Duration, taken.Duration) ? sinceRest : 0;
        }

        DriveUntil(to.IsDone ? start : double.PositiveInfinity);
        if (!to.IsDone && Exceeds(clock, start))
        {
            findings.Report($"{to.Path}.start", $"'{to.Place.Id}' starts at {start:G15}, before the vehicle can arrive at {clock:G15}.");
        }

        // Measured on the clock, whose rounding the driving time has.
        if (!to.IsDone && type.DrivingRest is { } rest && Exceeds(clock + mostDriven, clock + (double)rest.After))
        {
            findings.Report(
                to.Path,
                $"On the way to '{to.Place.Id}' the driving time reaches {mostDriven:G12}, and '{type.Id}' must rest for {rest.Duration} after {rest.After}.");
        }
    }

    /// <summary>Drives what would take so long on free roads, until it is done or the limit has come.</summary>
    private (double Clock, double Left) Drive(double clock, double left, double limit)
    {
        while (left > 0 && clock < limit)
        {
            var (factor, until) = (1.0, limit);
            foreach (var period in traffic)
            {
                var (from, to) = ((double)period.Window[0], (double)period.Window[1]);
                (factor, until) = clock < from ? (factor, Math.Min(until, from)) : clock < to ? ((double)period.Factor, Math.Min(until, to)) : (factor, until);
            }

            (clock, left) = clock + (left * factor) <= until ? (clock + (left * factor), 0) : (until, left - ((until - clock) / factor));
        }

        return (clock, left);
    }
}
