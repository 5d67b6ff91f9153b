using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>
/// The least that a route's timetable costs if no workday is longer than some limit. It is a lower bound, since each day stands alone
/// and rides are kept only by their floors; it is exact where neither matters.
/// </summary>
internal sealed class DurationCurve
{
    private readonly Segment[][] days;

    public DurationCurve(Itinerary route)
    {
        var terms = Timetabler.Relaxations(route)[0] with { IgnoresNights = true };
        var sweep = new Sweep(route, terms, traces: false);
        for (var round = 0; round < route.Rides.Count && !sweep.GaveUp; round++)
        {
            sweep = new Sweep(route, terms, traces: false, sweep.Floors);
        }

        days = sweep.GaveUp ? [[default]] : [.. sweep.Evenings.Select(evening => evening.Select(Segment.Of).ToArray())];
        Shortest = days.Max(day => day.Select(segment => segment.Short).DefaultIfEmpty(double.PositiveInfinity).Min());
    }

    /// <summary>The least limit that it can keep.</summary>
    public double Shortest { get; }

    /// <summary>Between two of these limits the cost is concave.</summary>
    public IEnumerable<double> Corners => days.SelectMany(day => day).SelectMany(segment => new[] { segment.Short, segment.Long });

    public double Cost(double limit)
    {
        double cost = 0;
        foreach (var day in days)
        {
            var least = double.PositiveInfinity;
            foreach (var segment in day)
            {
                least = Math.Min(least, segment.Cost(limit));
            }

            cost += least;
        }

        return cost;
    }

    private readonly record struct Segment(double Short, double ShortCost, double Long, double LongCost)
    {
        public static Segment Of(Label label)
        {
            var duration = label.Time - Line.Outset;
            var (first, second) = duration.Slope < 0 ? (label.To, label.From) : (label.From, label.To);
            return new(duration.At(first), label.Cost.At(first), duration.At(second), label.Cost.At(second));
        }

        public double Cost(double limit) => Short > limit + Instance.TimeTolerance ? double.PositiveInfinity
            : Long <= Math.Max(limit, Short) + Label.Noise ? Math.Min(ShortCost, LongCost)
            : Math.Min(ShortCost, double.Lerp(ShortCost, LongCost, Math.Max(0, limit - Short) / (Long - Short)));
    }
}
