using Orchestrator.Contracts;

namespace Orchestrator.RequestReading;

/// <summary>Turns the dates of a routing request into numbers from an origin, which the problem then states.</summary>
internal static class RequestDates
{
    private const string OriginPath = "problem.timeOrigin";
    private const string InitialPlanPath = "problem.initialPlan";
    private const int FirstYear = 1900;
    private const int LastYear = 2999;

    /// <summary>One zone for each rule by which clocks change.</summary>
    private static readonly string[] ZonesThatChange =
    [
        "Europe/Berlin", "Europe/London", "Europe/Athens", "America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles",
        "America/Anchorage", "America/Halifax", "America/St_Johns", "America/Santiago", "Atlantic/Azores", "Africa/Cairo", "Asia/Jerusalem",
        "Australia/Sydney", "Australia/Adelaide", "Pacific/Auckland",
    ];

    /// <param name="problem">With 0 in place of each date.</param>
    /// <param name="dates">By path.</param>
    /// <param name="bindAgain">Reads the problem again, with the given number for the date at each path.</param>
    public static RoutingProblem Resolve(
        RoutingProblem problem, Dictionary<string, DateTimeOffset> dates, IssueList issues, Func<Func<string, decimal>, RoutingProblem> bindAgain)
    {
        // The times of an initial plan are ignored, and may be of another day.
        dates = dates.Where(date => !date.Key.StartsWith(InitialPlanPath, StringComparison.Ordinal)).ToDictionary();
        if (dates.Count == 0)
        {
            return problem;
        }

        var zone = problem.TimeZone ?? ZoneOf(dates.Values);
        var (firstPath, first) = dates.MinBy(date => (IsRelease(date.Key), date.Value));
        if (problem.TimeUnit is null)
        {
            issues.AddUnreadable("problem.timeUnit", $"{firstPath} is a date, so durations need a unit. Add timeUnit: seconds, minutes or hours.");
        }

        var anchor = problem.TimeOrigin ?? first;
        if (!IsInRange(anchor))
        {
            issues.AddUnreadable(problem.TimeOrigin is null ? firstPath : OriginPath, OutOfRange(anchor));
            return problem;
        }

        // With a stand-in for a missing unit, the other faults can still be found.
        var dated = problem with { TimeOrigin = problem.TimeOrigin ?? ZeroBefore(first, zone), TimeZone = zone };
        var calendar = PlanCalendar.Of(dated with { TimeUnit = problem.TimeUnit ?? TimeUnit.Seconds })!;
        var bound = bindAgain(path => dates.TryGetValue(path, out var moment) ? TimeOf(path, moment, calendar, issues) : 0);
        bound = bound with { TimeOrigin = dated.TimeOrigin, TimeZone = zone };
        return bound.Days is > 1 and <= DatedDays.Most ? new DatedDays(bound, calendar, dates, issues).Fold() : bound;
    }

    /// <summary>For any routing problem, whether it was read with dates or built with an origin.</summary>
    /// <returns>The problem, with numbers for the times of its progress that are given only as dates.</returns>
    public static RoutingProblem Validate(RoutingProblem problem, IssueList issues)
    {
        if (problem.TimeZone is { } name && PlanCalendar.ZoneNamed(name) is null)
        {
            issues.Add("problem.timeZone", $"'{name}' is no time zone that this machine knows. Give an IANA name, such as Europe/Berlin.");
        }

        if (problem.TimeOrigin is not { } origin)
        {
            return problem;
        }

        if (!IsInRange(origin))
        {
            issues.Add(OriginPath, OutOfRange(origin));
            return problem;
        }

        if (PlanCalendar.Of(problem) is not { } calendar)
        {
            issues.Add("problem.timeUnit", "With a timeOrigin, times need a unit. Add timeUnit: seconds, minutes or hours.");
            return problem;
        }

        DatedDays.ValidateClockChange(problem, calendar, issues);
        return PlanDates.ReadProgress(problem, calendar, issues);
    }

    private static bool IsInRange(DateTimeOffset moment) => moment.Year is >= FirstYear and <= LastYear;

    private static string OutOfRange(DateTimeOffset moment) =>
        $"The plan would begin in the year {moment.Year}. Give a date from {FirstYear} to {LastYear}, or leave out a time that sets no limit.";

    /// <summary>Goods may have been ready for days, which says nothing of the day that is planned.</summary>
    private static bool IsRelease(string path) => path.EndsWith(".releaseTime", StringComparison.Ordinal);

    /// <summary>Dates with two offsets show a clock change, but not its hour. A zone that agrees with them all does.</summary>
    private static string? ZoneOf(ICollection<DateTimeOffset> dates) => dates.DistinctBy(date => date.Offset).Count() != 2
        ? null
        : Array.Find(ZonesThatChange, name => PlanCalendar.ZoneNamed(name) is { } zone && dates.All(date => zone.GetUtcOffset(date) == date.Offset));

    private static DateTimeOffset ZeroBefore(DateTimeOffset first, string? timeZone)
    {
        if (PlanCalendar.ZoneNamed(timeZone) is not { } zone)
        {
            return first - first.TimeOfDay;
        }

        // When the clocks go back, noon less twelve hours is an hour after midnight.
        var local = TimeZoneInfo.ConvertTime(first, zone);
        return PlanCalendar.Midnight(DateOnly.FromDateTime(local.DateTime), timeZone) is var zero && zero <= first ? zero : local - local.TimeOfDay;
    }

    /// <summary>What opens or is ready before the origin is so at the origin.</summary>
    private static decimal TimeOf(string path, DateTimeOffset moment, PlanCalendar calendar, IssueList issues)
    {
        var time = calendar.TimeOf(moment);
        if (time < 0 && !IsRelease(path) && !path.EndsWith("[0]", StringComparison.Ordinal))
        {
            issues.AddUnreadable(path, $"It lies before timeOrigin, {PlanCalendar.Write(calendar.Origin)}. Correct it, or make timeOrigin earlier.");
        }

        return Math.Max(0, time);
    }
}
