using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Reading;

namespace Orchestrator.Formats.Sheets.Values;

/// <summary>
/// Brings times and speeds to the problem's one unit of time, and notices where the sheets leave a unit in doubt or
/// disagree on it. Loads and distances are never converted.
/// </summary>
/// <param name="stated">Seconds in the unit of time, if the sheets or a flag name one.</param>
internal sealed class UnitRules(double? stated)
{
    private const string StateUnit = "Add the setting timeUnit (minutes, hours or seconds), or name the unit in the header, such as \"(min)\".";

    /// <summary>Kilometres a minute. Anything faster was probably meant by the hour.</summary>
    private const double FastestLikely = 5;

    /// <summary>Hours. A longer window that ends before it starts more likely has its ends swapped.</summary>
    private const double LongestNight = 16;

    private readonly Dictionary<string, (string Symbol, Source Source)> physical = [];
    private readonly HashSet<Column> clockColumns = [];
    private readonly Dictionary<Column, Source> plainTimesOfDay = [];
    private Source? plainTime, earlyTime, briefTime, fastSpeed, nightTime;
    private bool hasClock, hasOtherUnit, hasMinutes;
    private double latestPlain;

    /// <summary>Null while every time is a bare number in no stated unit.</summary>
    public double? SecondsPerUnit => stated ?? (hasClock || hasOtherUnit || hasMinutes ? Units.Minute : null);

    /// <summary>The one date that times outside the orders' windows carry, with its first cell.</summary>
    public (string Text, Source Source)? Date { get; private set; }

    /// <summary>Whether some window or shift was written as 22:00-06:00 is.</summary>
    public bool CrossesMidnight => nightTime is not null;

    public double? Stated => stated;

    private double Unit => stated ?? Units.Minute;

    public double FromClock(double seconds, string? day, Source source)
    {
        Date ??= day is not null && source.Column.Measure == Measure.TimeOfDay ? (day, source) : null;
        if (day is not null && (source.Column.Measure != Measure.TimeOfDay || Date?.Text != day))
        {
            throw new FormatException(
                $"{source.Cell.Quoted} has a date{(Date is { } date ? $", and another time is on {date.Text}" : "")}. Give the time alone; "
                    + $"25:30 is half past one on the next day.");
        }

        if (source.Column.Measure == Measure.Seconds)
        {
            return seconds;
        }

        hasClock = true;
        clockColumns.Add(source.Column);
        return Math.Round(seconds / Unit, 6);
    }

    /// <summary>The end of a window or shift that the clock shows before its start.</summary>
    public decimal AfterMidnight(decimal start, decimal end, Source source)
    {
        var later = end + (decimal)(Units.Day / Unit);
        if (!clockColumns.Contains(source.Column) || later < start || (end > 0 && (double)(later - start) * Unit > LongestNight * Units.Hour))
        {
            throw new FormatException(
                $"The {source.Column.Name} ends before it starts. Swap its ends or, for a time after midnight, count on: 25:30 is half past one.");
        }

        nightTime ??= source;
        return later;
    }

    /// <param name="unit">The cell's own, or else its header's.</param>
    public double FromNumber(double value, string? unit, Source source) => source.Column.Measure switch
    {
        Measure.Plain => Plain(value, unit, source),
        Measure.Speed => Speed(value, unit, source),
        Measure.Rate => Rate(value, unit, source),
        Measure.Seconds => unit is null ? value : value * SecondsIn(unit),
        _ => Time(value, unit, source),
    };

    /// <param name="inKilometres">Whether distances come from lat and lon.</param>
    public void Conclude(bool inKilometres, Findings findings)
    {
        void Doubt(Source? source, bool holds, string message)
        {
            if (source is { } cell && holds)
            {
                findings.Fault("", cell.Where, $"{cell.Cell.Quoted} {message}");
            }
        }

        foreach (var (column, source) in plainTimesOfDay)
        {
            Doubt(
                source,
                clockColumns.Any(other => other == column || (AreWindows(column, other) && (column.EntryOf ?? other.EntryOf) is not null)),
                "is a bare number among clock times, so its unit is in doubt. Write it as a clock time, such as 09:00.");
        }

        Doubt(earlyTime, Unit < Units.Hour
            && (clockColumns.Any(column => column.Measure == Measure.TimeOfDay) || (SecondsPerUnit is not null && latestPlain <= 24))
            && !clockColumns.Overlaps(plainTimesOfDay.Keys),
            $"would be {Units.TimeName(Unit)} after midnight, but looks like hours or a share of a day. Write it as a clock time, such as 09:00.");
        Doubt(plainTime, stated is null && hasOtherUnit, $"has no unit, while other times or speeds have one. {StateUnit}");
        Doubt(briefTime, stated is null && hasClock && !hasOtherUnit, $"would be less than a minute, since clock times become minutes. {StateUnit}");
        Doubt(
            fastSpeed,
            SecondsPerUnit <= Units.Minute && (inKilometres || stated is null),
            $"would be the distance driven in one {Units.TimeName(Unit)[..^1]}. Write its unit, such as \"50 km/h\" or \"800 m/min\".");
        if (inKilometres && physical.TryGetValue("distance", out var distance))
        {
            Doubt(distance.Source, distance.Symbol != "km", $"is in {distance.Symbol}, but distances from lat and lon are in km. Give it in km.");
        }

        if (nightTime is { } night)
        {
            findings.Note($"An end before its start, as at {night.Where}, is taken to be after midnight.");
        }

        if (stated is null && SecondsPerUnit is not null)
        {
            findings.Note("Times are counted in minutes, and clock times from midnight. The setting timeUnit changes that.");
        }
    }

    private static double SecondsIn(string unit) => Units.Seconds(unit) ?? throw new FormatException($"'{unit}' is no unit of time. Use s, min, h or days.");

    private static bool AreWindows(Column one, Column other) => one.Leaf == "window" && other.Leaf == "window";

    /// <summary>A wage of 21 EUR/h is 0.35 a minute.</summary>
    private double Rate(double value, string? unit, Source source) => unit is not null && Units.Parts(unit) is [var money, var time]
        ? Plain(value, money, source) * Unit / Named(time)
        : Plain(value, unit, source);

    private double Plain(double value, string? unit, Source source)
    {
        if (unit is null)
        {
            return value;
        }

        if (unit.Trim() is "%" or "in %" && source.Column.Leaf == "gap")
        {
            return value / 100;
        }

        if (unit.Contains('%')
            || unit.Contains("00", StringComparison.Ordinal)
            || unit.Contains("thousand", StringComparison.OrdinalIgnoreCase)
            || (unit is ['k' or 'K' or 'M', .. var rest] && Units.IsMoney(rest)))
        {
            throw new FormatException($"The unit '{unit}' scales the number. Give the plain amount, and remove that unit.");
        }

        Array.ForEach(Units.Parts(unit), part => Agree(part, source));
        return value;
    }

    private double Speed(double value, string? unit, Source source)
    {
        if (unit is null)
        {
            fastSpeed ??= value > FastestLikely ? source : null;
            return value;
        }

        if (Units.Parts(unit) is not [var distance, var time])
        {
            throw new FormatException($"'{unit}' is no unit of speed. Write it as km/h, mph or m/s.");
        }

        Agree(distance, source);
        return value * Unit / Named(time);
    }

    private double Time(double value, string? unit, Source source)
    {
        if (unit is not null && !Units.IsClock(unit))
        {
            return Named(unit) is var seconds && seconds == Unit ? value : Math.Round(value * seconds / Unit, 6);
        }

        if (value == 0)
        {
            return 0;
        }

        if (unit is not null)
        {
            throw new FormatException($"{source.Cell.Quoted} is a bare number, but the header says {unit}. Write it as a clock time, such as 09:00.");
        }

        plainTime ??= source;
        if (source.Column.Measure == Measure.TimeOfDay)
        {
            plainTimesOfDay.TryAdd(source.Column, source);
            latestPlain = Math.Max(latestPlain, value);
            earlyTime ??= value <= 24 ? source : null;
        }
        else if (value < 1 && source.Column.Field is not null)
        {
            briefTime ??= source;
        }

        return value;
    }

    private double Named(string unit)
    {
        var seconds = SecondsIn(unit);
        hasMinutes |= seconds == Units.Minute;
        hasOtherUnit |= seconds != Units.Minute;
        return seconds;
    }

    private void Agree(string unit, Source source)
    {
        // Each load by name has a unit of its own.
        if (Units.Physical(unit) is var (measures, symbol)
            && measures + source.Column.EntryOf?.Key is var key
            && !physical.TryAdd(key, (symbol, source))
            && physical[key] is var first
            && first.Symbol != symbol)
        {
            throw new FormatException($"This {measures} is in {symbol}, but that at {first.Source.Where} is in {first.Symbol}. Give both in the same unit.");
        }
    }
}
