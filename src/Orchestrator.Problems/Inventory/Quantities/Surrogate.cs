using Orchestrator.Optimization;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;
using Orchestrator.Problems.Inventory.Search;

namespace Orchestrator.Problems.Inventory.Quantities;

/// <summary>
/// Lets the search, which never splits a visit, stand in for a model that may: each site becomes some equal parts
/// at the same place, or none if it needs no visit. It keeps the best plan that was found for it.
/// </summary>
internal sealed class Surrogate : VisitModel, IIncumbent
{
    private readonly VisitModel whole;
    private readonly int[] siteOf;
    private readonly double[] share;

    private Surrogate(VisitModel whole, int[] siteOf, Func<int, int> parts, double capacity)
        : base(NetworkOf(whole.Network, siteOf), whole.Days)
    {
        (this.whole, this.siteOf, Capacity) = (whole, siteOf, capacity);
        share = [.. siteOf.Select(site => site == Network.Depot ? 0 : 1.0 / parts(site))];
        Daily = [.. siteOf.Select((site, part) => share[part] * whole.Daily[site])];
        MostGap = [.. siteOf.Select(site => whole.MostGap[site])];

        // Routes that are half empty can be merged, so more vehicles would only slow the search.
        Vehicles = (int)Math.Min(
            Math.Min(whole.Vehicles, Size),
            (2 * Days * Daily.Sum() / capacity) + (Network.HasMissingRoads || Network.Shift is not null ? Size : 2));
        CostCeiling = whole.CostCeiling + CeilingOver(0);
    }

    public override int Vehicles { get; }

    public override double Capacity { get; }

    public override double CostCeiling { get; }

    public override double[] Daily { get; }

    public override int[] MostGap { get; }

    public double Cost { get; private set; } = double.PositiveInfinity;

    public List<DayRoute>? Routes { get; private set; }

    public bool HasSplitSites => share.Any(part => part is > 0 and < 1);

    /// <returns>Null if there would be no parts, or too many to search.</returns>
    public static Surrogate? Of(VisitModel whole, Func<int, int> parts, double capacity)
    {
        const int MostAddedParts = 2000;
        int[] siteOf = [Network.Depot, .. whole.Sites.SelectMany(site => Enumerable.Repeat(site, parts(site)))];
        return siteOf.Length > 1 && siteOf.Length <= whole.Size + MostAddedParts ? new Surrogate(whole, siteOf, parts, capacity) : null;
    }

    public override double Quantity(int site, int day, int gap) => share[site] * whole.Quantity(siteOf[site], day, gap);

    public override double VisitCost(int site, int day, int gap) => share[site] * whole.VisitCost(siteOf[site], day, gap);

    public override double LongestGapCost(int site, int gap) => share[site] * whole.LongestGapCost(siteOf[site], gap);

    public override double DayTotalsCost(ReadOnlySpan<double> totals) => whole.DayTotalsCost(totals);

    public void Offer(List<DayRoute> routes, double cost) => (Routes, Cost) = (routes, cost);

    /// <summary>What is given by site, by part.</summary>
    public T[] ByPart<T>(T[] bySite) => Array.ConvertAll(siteOf, site => bySite[site]);

    /// <summary>Runs the search, and returns its best routes or, failing any, its last, with the parts of each site joined.</summary>
    public List<LoadedRoute> Search(int seed, long moves, Func<double, decimal> tidy, Action<VisitSearch> run, Deadline deadline)
    {
        var search = new VisitSearch(this, new SearchRoads(this), this, seed) { FullRun = moves };
        if (!deadline.Passed)
        {
            run(search);
        }

        var routes = Routes ?? search.LastRoutes;
        var patterns = PatternsOf(routes);
        return routes.ConvertAll(route =>
        {
            var stops = route.Stops
                .GroupBy(part => siteOf[part], part => Quantity(part, route.Day, VisitPattern.Gap(patterns[part], route.Day, Days)))
                .ToList();
            return new LoadedRoute(route.Day, [.. stops.Select(stop => stop.Key)], [.. stops.Select(stop => tidy(stop.Sum()))]);
        });
    }

    private static Network NetworkOf(Network network, int[] siteOf) => siteOf.SequenceEqual(Enumerable.Range(0, network.Size))
        ? network
        : new Network(
            siteOf.Length,
            [.. siteOf.SelectMany(_ => siteOf, network.Leg)],
            network.Shift is { } shift ? new Shift(siteOf.Length, shift.MaxDuration, (from, to) => shift.Leg(siteOf[from], siteOf[to])) : null);
}
