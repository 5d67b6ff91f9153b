using System.Globalization;
using System.Text.RegularExpressions;
using Orchestrator.Contracts;

namespace Orchestrator.RequestReading;

/// <summary>
/// Between a routing problem's numbers and moments. A day's times are elapsed time from its zero, which is noon less twelve hours,
/// as in GTFS: 480 minutes is then 08:00 also on a day when the clocks change.
/// </summary>
/// <param name="zone">Null where only the origin's offset is known.</param>
internal sealed partial class PlanCalendar(DateTimeOffset origin, double secondsPerUnit, TimeZoneInfo? zone)
{
    private static readonly TimeSpan HalfDay = TimeSpan.FromHours(12);

    /// <summary>Leaves room for any offset.</summary>
    private static readonly DateTimeOffset Latest = DateTimeOffset.MaxValue.AddDays(-2);

    public DateTimeOffset Origin => origin;

    /// <returns>Null unless the problem has dates.</returns>
    public static PlanCalendar? Of(Problem? problem) =>
        problem is RoutingProblem { TimeOrigin: { } origin } routing && TimeUnits.SecondsOf(problem) is { } seconds
            ? new PlanCalendar(origin, seconds, ZoneNamed(routing.TimeZone))
            : null;

    /// <returns>Null if this machine knows no such zone.</returns>
    public static TimeZoneInfo? ZoneNamed(string? name) =>
        name is not null && ZoneName().IsMatch(name) && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone : null;

    /// <summary>The zero of a date's times, in UTC if the zone is unknown.</summary>
    public static DateTimeOffset Midnight(DateOnly date, string? timeZone)
    {
        var midnight = date.ToDateTime(TimeOnly.MinValue);
        return new DateTimeOffset(midnight, ZoneNamed(timeZone)?.GetUtcOffset(midnight + HalfDay) ?? TimeSpan.Zero);
    }

    /// <returns>Null unless it is an ISO 8601 date and time with an offset.</returns>
    public static DateTimeOffset? Parse(string text) =>
        IsoMoment().IsMatch(text)
        && DateTimeOffset.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out var moment)
        && moment.Year > 1
            ? moment
            : null;

    /// <summary>ISO 8601, with milliseconds where there are any.</summary>
    public static string Write(DateTimeOffset moment) =>
        moment.ToString(moment.Millisecond == 0 ? "yyyy-MM-dd'T'HH:mm:sszzz" : "yyyy-MM-dd'T'HH:mm:ss.fffzzz", CultureInfo.InvariantCulture);

    /// <summary>To the millisecond, with the offset that is in force then.</summary>
    public DateTimeOffset At(double time, int day = 1)
    {
        var zero = ZeroOf(day).ToUniversalTime();
        var milliseconds = Math.Clamp(Math.Round(time * secondsPerUnit * 1000), -HalfDay.TotalMilliseconds, (Latest - zero).TotalMilliseconds);
        var moment = zero.AddTicks((long)milliseconds * TimeSpan.TicksPerMillisecond);
        return moment.ToOffset(OffsetAt(moment));
    }

    public decimal TimeOf(DateTimeOffset moment, int day = 1) => InUnits(moment - ZeroOf(day));

    /// <summary>Nine decimals of an hour are a few microseconds, and keep sums and differences exact.</summary>
    public decimal InUnits(TimeSpan elapsed) => Math.Round(elapsed.Ticks / (TimeSpan.TicksPerSecond * (decimal)secondsPerUnit), 9);

    public DateOnly DateOf(int day) => DateOnly.FromDateTime(At(HalfDay.TotalSeconds / secondsPerUnit, day).DateTime);

    /// <summary>A day beyond any plan's, as a plan under check may name, counts as a year away.</summary>
    public DateTimeOffset ZeroOf(int day)
    {
        var later = origin.AddDays(Math.Clamp(day, 1, 366) - 1);
        return later + OffsetAt(origin + HalfDay) - OffsetAt(later + HalfDay);
    }

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}[Tt ][0-9]{2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)?([Zz]|[-+][0-9]{2}(:?[0-9]{2})?)\z")]
    private static partial Regex IsoMoment();

    // The name becomes the path of a file, so it has no dot.
    [GeneratedRegex(@"^[A-Za-z][-+A-Za-z0-9_/ ]{0,60}\z")]
    private static partial Regex ZoneName();

    private TimeSpan OffsetAt(DateTimeOffset moment) => zone?.GetUtcOffset(moment) ?? origin.Offset;
}
