using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>Converts between the clock and the driving on free roads that fits in up to then, on which legs simply add up.</summary>
internal sealed class SpeedProfile
{
    private readonly double[] clock;
    private readonly double[] covered;

    public SpeedProfile(Traffic traffic)
    {
        clock = [.. traffic.Periods.SelectMany(period => new[] { period.From, period.To }).Distinct()];
        covered = Array.ConvertAll(clock, time => clock[0] + traffic.Covered(clock[0], time));
        WorstFactor = traffic.Periods.Max(period => period.Factor);
    }

    /// <summary>The times at which the speed changes.</summary>
    public IReadOnlyList<double> Changes => clock;

    public double WorstFactor { get; }

    public IEnumerable<(Label Part, Line Value)> Covered(Label label, Line time) => Map(label, time, clock, covered);

    public IEnumerable<(Label Part, Line Value)> Clock(Label label, Line driving) => Map(label, driving, covered, clock);

    private static IEnumerable<(Label, Line)> Map(Label label, Line line, double[] from, double[] to)
    {
        var (least, most) = (Math.Min(line.At(label.From), line.At(label.To)), Math.Max(line.At(label.From), line.At(label.To)));
        for (var next = 0; next <= from.Length && (next == 0 || from[next - 1] < most); next++)
        {
            if (next < from.Length && from[next] <= least && from[next] < most)
            {
                continue;
            }

            var (part, knot) = (label, Math.Max(0, next - 1));
            if ((next == 0 || part.Keep(from[knot] - line)) && (next == from.Length || part.Keep(line - from[next])))
            {
                var rate = next == 0 || next == from.Length ? 1 : (to[next] - to[knot]) / (from[next] - from[knot]);
                yield return (part, ((line - from[knot]) * rate) + to[knot]);
            }
        }
    }
}
