using Orchestrator.Contracts;
using static Orchestrator.Problems.Findings;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>Checks and pays one route's workdays: where they begin and end, their shift, their limits and the tank.</summary>
internal sealed class WorkdayChecker(VehicleType type, DrivingChecker driving, Findings findings)
{
    private readonly StopChecker stops = new(type, findings);

    /// <summary>The length of the longest workday so far.</summary>
    public double Longest { get; private set; }

    /// <param name="dayLength">Null where the unit of time is unknown.</param>
    public void Check(string path, List<Visit> route, int days, double? dayLength)
    {
        CheckEnds(path, route);
        for (int first = 0, next, yesterday = 0; first < route.Count; yesterday = route[first].Day, first = next)
        {
            next = route.FindIndex(first + 1, visit => visit.BeginsDay) is >= 0 and var morning ? morning : route.Count;
            if (route[first].Day <= yesterday || route[first].Day > days)
            {
                findings.Report($"{route[first].Path}.day", $"Day {route[first].Day} is out of place: the days of a route run in order from 1 to {days}.");
            }

            if (first > 0)
            {
                CheckNight(route[0].Place.Id, route[first - 1], route[first], dayLength);
            }

            CheckWorkday(path, route[first..next]);
        }
    }

    private double? EndOf(Visit last) => type.EndsAtLastStop == true && last.Place is not Depot ? last.Stop.Departure : last.Stop.Start;

    private bool EndsWell(Visit last, string home) =>
        type.EndsAtLastStop == true ? last.Call is not null || last.IsDone : last.Place.Id == (type.EndDepot ?? home);

    private void CheckEnds(string path, List<Visit> route)
    {
        string[] depots = [type.Depot, .. type.OtherDepots ?? []];
        if (route.Count > 0 && depots.Contains(route[0].Place.Id)
            && (type.EndsElsewhere == true ? depots.Contains(route[^1].Place.Id) : EndsWell(route[^1], route[0].Place.Id)))
        {
            return;
        }

        var (homes, oneOf) = ($"'{string.Join("', '", depots)}'", depots.Length == 1 ? "" : "one of ");
        var rule = type switch
        {
            { EndsAtLastStop: true } => $"start at {oneOf}{homes} and end with its last order",
            { EndDepot: { } end } => $"start at {oneOf}{homes} and end at '{end}'",
            _ => $"start and end at {(depots.Length == 1 || type.EndsElsewhere == true ? "" : "the same ")}{oneOf}{homes}",
        };
        findings.Report($"{path}.stops", $"A route of '{type.Id}' must {rule}.");
    }

    private void CheckNight(string home, Visit evening, Visit morning, double? dayLength)
    {
        if (!EndsWell(evening, home) || morning.Place.Id != home)
        {
            findings.Report(
                morning.Path,
                type is { EndDepot: null, EndsAtLastStop: not true }
                    ? $"The night before day {morning.Day} must be spent at home: end one day and begin the next at '{home}'."
                    : $"Day {evening.Day} must end {(type.EndDepot is { } end ? $"at '{end}'" : "with its last order")}, "
                        + $"and day {morning.Day} begin at '{home}'.");
        }

        if (EndOf(evening) - ((morning.Day - evening.Day) * dayLength) is var free && Exceeds(free, morning.Stop.Start))
        {
            findings.Report(
                $"{morning.Path}.start",
                $"Day {morning.Day} starts at {morning.Stop.Start:G15}, but the work of day {evening.Day} runs on until {free:G12} of that day.");
        }
    }

    private void CheckWorkday(string path, List<Visit> workday)
    {
        var (first, last, end) = (workday[0], workday[^1], EndOf(workday[^1]));
        driving.CheckWorkday(workday, end);
        workday.ForEach(stops.Check);
        CheckTank(workday);
        CheckCounts(workday);
        var duration = end - first.Stop.Start;
        Pay(double.IsFinite(duration ?? double.NaN) ? duration!.Value : 0);
        if (!last.IsDone && Exceeds(end, first.Stop.Start + (double?)type.MaxDuration))
        {
            findings.Report(
                path,
                $"The {(first.Stop.Day is null ? "route" : $"work of day {first.Day}")} lasts {duration:G12}, and the maxDuration of '{type.Id}' "
                    + $"is {type.MaxDuration}.");
        }

        if (type.Shift is [var from, var to] && ((!first.IsDone && Exceeds((double)from, first.Stop.Start)) || (!last.IsDone && Exceeds(end, (double)to))))
        {
            string Span(double? begins, double? ends) => $"from {findings.When(begins, first.Day)} to {findings.When(ends, first.Day)}";
            findings.Report(first.Path, $"The workday runs {Span(first.Stop.Start, end)}, and the shift of '{type.Id}' {Span((double)from, (double)to)}.");
        }
    }

    private void Pay(double duration)
    {
        Longest = Math.Max(Longest, duration);
        if (type.DurationCost is { } wage)
        {
            findings.Charge("wages", duration * (double)wage);
        }

        if (type is { OvertimeAfter: { } regular, OvertimeCost: { } extra })
        {
            findings.Charge("overtime", Math.Max(0, duration - (double)regular) * (double)extra);
        }
    }

    private void CheckCounts(List<Visit> workday)
    {
        void Limit(string field, double? most, IEnumerable<Visit> counted, Func<Visit, double> amount, Func<double, string> words)
        {
            var visits = most is null ? [] : counted.Where(visit => amount(visit) is > 0 and < double.PositiveInfinity).ToList();
            if (visits.Sum(amount) is var total && Exceeds(total, most) && !visits[^1].IsDone)
            {
                findings.Report(workday[0].Path, $"The workday {words(total)}, and the {field} of '{type.Id}' is {most:G12}.");
            }
        }

        Limit("maxStops", type.MaxStops, workday, visit => visit.Call is null ? 0 : 1, count => $"serves {count} customers");
        Limit("maxTrips", type.MaxTrips, TripChecker.Loadings(workday), _ => 1, count => $"loads {count} trips");
        Limit("maxDistance", (double?)type.MaxDistance, workday, visit => visit.Distance, distance => $"drives {distance:G12}");
    }

    private void CheckTank(List<Visit> workday)
    {
        double driven = 0;
        foreach (var (at, visit) in workday.Index())
        {
            driven += double.IsFinite(visit.Distance) ? visit.Distance : 0;
            if ((visit.Place is Station || at == workday.Count - 1) && !visit.IsDone && Exceeds(driven, (double?)type.Range))
            {
                findings.Report(visit.Path, $"'{visit.Place.Id}' is reached after {driven:G12} on one tank, and the range of '{type.Id}' is {type.Range}.");
            }

            driven = visit.Place is Station ? 0 : driven;
        }
    }
}
