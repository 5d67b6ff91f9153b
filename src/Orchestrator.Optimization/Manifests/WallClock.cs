using System.Globalization;
using Orchestrator.Contracts;
using Orchestrator.RequestReading;

namespace Orchestrator.Optimization.Manifests;

/// <summary>Words a problem's times for people: to the minute where their unit is known, and as plain numbers otherwise.</summary>
/// <param name="Calendar">Null unless the problem has dates.</param>
internal sealed record WallClock(double? SecondsPerUnit, PlanCalendar? Calendar = null)
{
    // From here on, seconds count from an epoch and not from a midnight.
    private const double EpochSeconds = 1e9;

    /// <param name="secondsPerUnit">As a file or a flag gave it, for the kinds that do not state their unit.</param>
    public static WallClock Of(Problem? problem, double? secondsPerUnit = null) =>
        new(TimeUnits.SecondsOf(problem) ?? secondsPerUnit, PlanCalendar.Of(problem));

    /// <summary>What a clock on the wall shows, with 24 hours more for each midnight since the day began. Null if that is not known.</summary>
    public TimeSpan? Reading(double? time, int day = 1)
    {
        var seconds = Calendar is not null && time is { } known
            ? (Calendar.At(known, day).DateTime - Calendar.DateOf(day).ToDateTime(TimeOnly.MinValue)).TotalSeconds
            : time * SecondsPerUnit;
        return seconds is >= 0 and < EpochSeconds ? TimeSpan.FromMinutes(Math.Round(seconds.Value / 60, MidpointRounding.AwayFromZero)) : null;
    }

    /// <summary>Past midnight it is 25:30 or, with dates, Fri 01:30.</summary>
    public string Time(double? time, int day = 1) => Reading(time, day) switch
    {
        null => $"{time:0.##}",
        { Days: > 0 } later when Calendar is not null =>
            $"{Calendar.DateOf(day).AddDays(later.Days).ToString(later.Days < 7 ? "ddd" : "d MMM", CultureInfo.InvariantCulture)} {later:hh\\:mm}",
        { } reading => $"{(long)reading.TotalHours:00}:{reading.Minutes:00}",
    };

    public string Between(double from, double to, int day = 1) =>
        (Time(from, day), Time(to, day)) is var (first, last) && first == last ? first : $"{first}-{last}";

    public string Duration(double length) => Math.Round(length * SecondsPerUnit ?? double.NaN) switch
    {
        double.NaN or >= EpochSeconds => $"{length:0.##}",
        > 0 and < 60 and var seconds => $"{seconds} s",
        var seconds => Math.DivRem((long)Math.Round(seconds / 60), 60) switch
        {
            (0, var minutes) => $"{minutes} min",
            var (hours, minutes) => $"{hours} h {minutes:00} min",
        },
    };

    /// <summary>Its date, if the problem has dates.</summary>
    public string Day(int day) => Calendar?.DateOf(day).ToString("ddd d MMM yyyy", CultureInfo.InvariantCulture) ?? $"Day {day}";
}
