using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Reports.Drawing;

/// <summary>A range of values, with marks at round ones.</summary>
internal sealed record Axis(double From, double To, IReadOnlyList<(double At, string Label)> Ticks)
{
    private static readonly double[] RoundSteps = [1, 2, 5, 10];
    private static readonly double[] ClockSteps = [60, 300, 600, 900, 1800, 3600, 7200, 10_800, 14_400, 21_600, 43_200, 86_400];

    /// <param name="most">The most steps between marks.</param>
    public static Axis Of(double from, double to, int most = 5, double leastStep = 0, string unit = "")
    {
        to = to > from ? to : from + Math.Max(1, Math.Abs(from) / 100);
        var step = Math.Max(leastStep, Step((to - from) / most));
        var decimals = Math.Clamp(-(int)Math.Floor(Math.Log10(step) + 1e-9), 0, 15);
        return Marked(from, to, step, at => Words.Fixed(at, decimals) + unit);
    }

    /// <param name="clock">If it knows the unit, the marks are clock times.</param>
    public static Axis OfTimes(double from, double to, WallClock clock, int day = 1) =>
        clock.SecondsPerUnit is { } seconds && to > from
        && ClockSteps.FirstOrDefault(step => step >= (to - from) * seconds / 6) is > 0 and var step
            ? Marked(from, to, step / seconds, at => clock.Time(at, day))
            : Of(from, to, most: 6);

    /// <summary>How far along a value lies, from 0 to 100.</summary>
    public double Percent(double value) => 100 * (value - From) / (To - From);

    private static double Step(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * RoundSteps.FirstOrDefault(step => step * power >= least, 10);
    }

    private static Axis Marked(double from, double to, double step, Func<double, string> label)
    {
        var first = Math.Ceiling((from / step) - 1e-9);
        var count = (int)(Math.Floor((to / step) + 1e-9) - first) + 1;
        return new(from, to, [.. Enumerable.Range(0, count).Select(index => (first + index) * step).Select(at => (at, label(at)))]);
    }
}
