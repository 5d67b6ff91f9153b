using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>A vehicle type's breaks, with the few times at which it can be best to stop for one in the middle of a leg.</summary>
internal sealed class PauseRules
{
    /// <summary>The bit of a rest, beside those of the breaks.</summary>
    public const ulong Rest = 1UL << MostBreaks;

    public const int MostBreaks = 63;

    // A break that starts this long before a window opens is not taken for the break of that window.
    private const double Clearance = 4 * Instance.TimeTolerance;
    private const int MostAnchors = 200;

    private static readonly ConditionalWeakTable<Workdays, PauseRules> Known = [];

    private readonly (double Opens, double Closes, double Duration)[] breaks;

    private PauseRules(Workdays workdays)
    {
        (breaks, Speeds) = (workdays.Breaks, workdays.Traffic is { } traffic ? new SpeedProfile(traffic) : null);
        Lengths = Array.ConvertAll(
            breaks, pause => pause.Duration < workdays.RestDuration ? [pause.Duration, workdays.RestDuration] : new[] { pause.Duration });
        Anchors = [.. Enumerable.Range(0, breaks.Length).Select(OwnAnchors)];

        // Breaks that follow each other at once are held by the anchor of any of them.
        for (var chain = 1; chain < breaks.Length && IsComplete; chain++)
        {
            Anchors = [.. Anchors.Select((own, index) => Within(index, own.Concat(Before(index, Anchors.Where((_, next) => next != index)))))];
        }
    }

    public SpeedProfile? Speeds { get; }

    /// <summary>By break: its duration, and that of a rest if that is longer, since one pause may be both.</summary>
    public double[][] Lengths { get; }

    /// <summary>By break.</summary>
    public double[][] Anchors { get; }

    /// <summary>False if so many windows overlap that not all anchors are listed.</summary>
    public bool IsComplete => Array.TrueForAll(Anchors, anchors => anchors.Length <= MostAnchors);

    public static PauseRules Of(Workdays workdays) => Known.GetValue(workdays, static workdays => new PauseRules(workdays));

    /// <summary>
    /// The latest start of a break. Each due break, by the close of its window, claims the first pause that fits it,
    /// so one that is taken out of turn must not fit those that it passes.
    /// </summary>
    public double Latest(int index, double length, ulong pending)
    {
        var latest = breaks[index].Closes;
        for (var passed = 0; passed < index; passed++)
        {
            var isClaimed = (pending & (1UL << passed)) != 0 && length >= breaks[passed].Duration;
            latest = isClaimed ? Math.Min(latest, breaks[passed].Opens - Clearance) : latest;
        }

        return latest;
    }

    // On free roads a later break is never worse. In traffic, what it costs changes its slope only where one of its ends meets a change of speed.
    private double[] OwnAnchors(int index)
    {
        IEnumerable<double> changes = Speeds?.Changes ?? [];
        var latest = breaks.Take(index).Select(passed => passed.Opens - Clearance).Append(breaks[index].Closes);
        return Within(index, Speeds is null ? latest : [.. latest, breaks[index].Opens, .. changes, .. Before(index, [changes])]);
    }

    private IEnumerable<double> Before(int index, IEnumerable<IEnumerable<double>> ends) =>
        ends.SelectMany(times => times).SelectMany(end => Lengths[index].Select(length => end - length));

    private double[] Within(int index, IEnumerable<double> times) =>
        [.. times.Where(time => time >= breaks[index].Opens && time <= breaks[index].Closes).Distinct()];
}
