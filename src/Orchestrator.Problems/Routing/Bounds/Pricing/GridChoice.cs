using Orchestrator.Problems.Routing.Bounds.Master;

namespace Orchestrator.Problems.Routing.Bounds.Pricing;

/// <summary>Which grids to price a class of trips on. Any choice gives a valid bound.</summary>
internal static class GridChoice
{
    // The share of the day that windows leave out, above which the clock says more than the load, and more than the elapsed time.
    private const double TighterThanLoad = 0.15;
    private const double TighterThanElapsed = 0.3;

    // Windows count for the stops that fit in their share of a workday, times this.
    private const double WindowWeight = 0.7;

    // Legs of less than a vector of steps must be relaxed repeatedly, so steps are fine enough that only this share is that short.
    private const double ShortShare = 0.1;

    // But the mean leg has no more steps than this, nor the axis more than that, nor a table more labels.
    private const double MostStepsPerLeg = 56;
    private const int MostSteps = 16_000;
    public const double MostLabels = 2e7;

    // Grids with levels, coarse to fine: the steps of a mean leg and the levels of a mean demand. The resource that
    // limits the trips most must not get coarse, or the bound falls.
    private static readonly (double Steps, double Levels)[] AfterTime = [(12, 4), (24, 12)];
    private static readonly (double Steps, double Levels)[] AfterLoad = [(6, 14), (16, 24)];

    /// <summary>The one resource that limits the trips most.</summary>
    public static GridShape First(TripClass trips)
    {
        var (group, stops) = (trips.Group, trips.Stops);
        var workday = group.Workday - group.LeastDocking - stops.Average(stop => group.Lead[stop] + group.Return[stop]);
        var (stopsByTime, tightness) = (Math.Min(workday, group.MaxRideTime) / MeanGap(trips), Tightness(trips));
        var windowsBind = tightness > TighterThanLoad && stopsByTime * (1 - tightness) * WindowWeight < StopsByLoad(trips);
        double AmountOf(int stop) => group.DeliveriesFirst ? group.Loads.Max(load => load.Share(stop)) * group.Load.Capacity : group.Load.Amounts[stop];
        return TimeAxis(trips) is { } axis && (stopsByTime < StopsByLoad(trips) || (axis == Axis.Clock && windowsBind))
            ? Alone(trips, axis, TripGrid.SpanOf(group, stops, axis), stop => trips.LeastGap[stop])
            : Alone(trips, Axis.Load, Math.Min(group.Load.Capacity, stops.Sum(stop => (double)group.Load.Amounts[stop])), AmountOf);
    }

    /// <summary>The grids that keep both time and load, from coarse to fine.</summary>
    public static IEnumerable<TripGrid> Refined(TripClass trips)
    {
        if (TimeAxis(trips) is not { } axis || StopsByLoad(trips) >= trips.Stops.Length)
        {
            return [];
        }

        var legs = TripGrid.SpanOf(trips.Group, trips.Stops, axis) / MeanGap(trips);
        return (First(trips).Axis == Axis.Load ? AfterLoad : AfterTime)
            .Select(fineness =>
                new GridShape(axis, (int)Math.Clamp(fineness.Steps * legs, LabelTable.Lanes, MostSteps), (int)(fineness.Levels * StopsByLoad(trips)) + 1))
            .Select(trips.GridOf);
    }

    private static GridShape Alone(TripClass trips, Axis axis, double span, Func<int, double> leg)
    {
        double[] legs = [.. trips.Stops.Select(stop => Math.Min(leg(stop), span)).Order()];
        var step = Math.Max(legs[(int)(ShortShare * legs.Length)] / LabelTable.Lanes, legs.Average() / MostStepsPerLeg);
        var wanted = step > 0 ? Math.Ceiling(span / step) : LabelTable.Lanes * legs.Length;
        return new GridShape(axis, (int)Math.Max(LabelTable.Lanes, Math.Min(wanted, Math.Min(MostSteps, MostLabels / legs.Length))), 0);
    }

    private static Axis? TimeAxis(TripClass trips)
    {
        var (clock, elapsed) = (TripGrid.SpanOf(trips.Group, trips.Stops, Axis.Clock), TripGrid.SpanOf(trips.Group, trips.Stops, Axis.Elapsed));
        var keepsDuration = elapsed + trips.Group.LeastDocking >= (1 - TighterThanLoad) * clock;
        return MeanGap(trips) == 0 ? null
            : double.IsNormal(clock) && clock > 0 && (keepsDuration || Tightness(trips) > TighterThanElapsed) ? Axis.Clock
            : double.IsNormal(elapsed) && elapsed > 0 ? Axis.Elapsed
            : null;
    }

    private static double MeanGap(TripClass trips) => trips.Stops.Average(stop => trips.NearGap[stop]);

    private static double StopsByLoad(TripClass trips) => trips.Stops.Length / trips.Group.Load.Share(trips.Stops);

    private static double Tightness(TripClass trips)
    {
        var (group, stops) = (trips.Group, trips.Stops);
        var (opens, closes) = (stops.Min(stop => group.Opens[stop]), stops.Max(stop => group.Closes[stop]));
        double Width(double from, double to, int stop) =>
            Math.Min(to, group.DayCloses - group.Return[stop]) - Math.Max(from, group.DayOpens + group.Lead[stop]);
        double Due(int stop) => group.LateCost[stop] > 0 ? Math.Max(group.Opens[stop], group.Instance.Timing.Due[stop]) : double.PositiveInfinity;
        double Open(int stop) => (group.Instance.Timing.Windows[stop] ?? [(0, double.PositiveInfinity)]).Sum(window =>
            Math.Max(0, Width(Math.Max(window.Opens, group.Opens[stop]), Math.Min(window.Closes, Math.Min(group.Closes[stop], Due(stop))), stop)));
        return 1 - (stops.Sum(Open) / stops.Sum(stop => Width(opens, closes, stop)));
    }
}
