using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>Times the routes of a plan together, where its longest workday has a price: a shorter one may be worth some lateness.</summary>
internal sealed class LongestWorkday
{
    private const int Halvings = 44;

    private readonly IReadOnlyList<Itinerary> routes;
    private readonly double price;
    private readonly double limit;
    private readonly double bound = double.PositiveInfinity;

    public LongestWorkday(IReadOnlyList<Itinerary> routes, double price)
    {
        (this.routes, this.price) = (routes, price);
        var curves = routes.Select(route => new DurationCurve(route)).ToList();
        var shortest = limit = curves.Select(curve => curve.Shortest).DefaultIfEmpty().Max();
        var unlimited = curves.Sum(curve => curve.Cost(double.PositiveInfinity));
        foreach (var corner in curves.SelectMany(curve => curve.Corners).Where(corner => corner > shortest).Append(shortest).Order())
        {
            if (unlimited + (price * corner) >= bound)
            {
                break;
            }

            var cost = curves.Sum(curve => curve.Cost(corner)) + (price * corner);
            (bound, limit) = cost < bound ? (cost, corner) : (bound, limit);
        }
    }

    /// <summary>No timetable of the route has a shorter longest workday. Infinite if it has none.</summary>
    public static double Shortest(Itinerary route)
    {
        bool MayKeep(double? limit) => double.IsFinite(Timetabler.LeastCost(route, limit));
        var low = new DurationCurve(route).Shortest;
        if (double.IsInfinity(low) || MayKeep(low))
        {
            return low;
        }

        if (Timetabler.Best(route, traces: true)?.LongestWorkday is not { } high)
        {
            return MayKeep(null) ? low : double.PositiveInfinity;
        }

        for (var halving = 0; halving < Halvings && high - low > Label.Noise; halving++)
        {
            var middle = (low + high) / 2;
            (low, high) = MayKeep(middle) ? (low, middle) : (middle, high);
        }

        // The limit that was just missed had the tolerance on top.
        return low + Instance.TimeTolerance;
    }

    /// <summary>The best timetables that are found, and their cost with the price; null if some route has none.</summary>
    public (Timetable[] Timetables, double Cost)? Best()
    {
        var best = double.IsFinite(bound) ? Within(limit) : null;
        return double.IsInfinity(bound) || (best is { Cost: var cost } && !Merit.IsLess(bound, cost))
            ? best
            : new[] { best, Within(routes.Max(Shortest)), Within(null) }.MinBy(found => found?.Cost ?? double.PositiveInfinity);
    }

    /// <summary>No timetables cost less.</summary>
    public double LeastCost()
    {
        var found = Best()?.Cost ?? double.PositiveInfinity;
        var least = Merit.IsLess(bound, found) ? Math.Max(bound, routes.Sum(route => Timetabler.LeastCost(route)) + (price * routes.Max(Shortest))) : bound;
        return Merit.IsLess(least, found) ? least : found;
    }

    private (Timetable[] Timetables, double Cost)? Within(double? longest)
    {
        Timetable[] timetables = [.. routes.Select(route => Timetabler.Best(route, traces: true, longest)).OfType<Timetable>()];
        var paid = price * timetables.Select(timetable => timetable.LongestWorkday).DefaultIfEmpty().Max();
        return timetables.Length < routes.Count ? null : (timetables, timetables.Sum(timetable => timetable.Merit.Cost) + paid);
    }
}
