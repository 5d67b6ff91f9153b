using Orchestrator.Optimization;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Search;

/// <summary>
/// A quick first plan for many sites, cluster first and route second. The farthest site that is left and its nearest neighbours fill a vehicle, and that
/// route is driven at even gaps. Inserting sites one by one would fill the last room of every route from afar.
/// </summary>
internal sealed class ClusterPlan(VisitModel model, SearchRoads roads)
{
    private const int MostStops = 300;
    private const int LongestGap = 7;
    private const int MostPassedOver = 3;
    private const double SecondsPerSite = 1e-7;

    private readonly int[] routesOn = new int[model.Days];

    /// <returns>Null if the vehicles, the sites' rules or the time do not allow it.</returns>
    public List<DayRoute>? Build(Deadline deadline)
    {
        var routes = new List<DayRoute>();
        var left = model.Sites.OrderBy(RoundTrip).ToList();
        while (left is [.., var farthest])
        {
            int[] nearest = [farthest, .. left.SkipLast(1).OrderBy(site => roads.From(farthest)[site]).Take(MostStops - 1)];
            if (deadline.PassedAfter(SecondsPerSite * left.Count)
                || PatternsFor(farthest).Select(pattern => Fill(nearest, pattern)).MinBy(cluster => cluster.Waste) is not { } best)
            {
                return null;
            }

            foreach (var day in DaysOf(best.Pattern))
            {
                routesOn[day]++;
                routes.Add(new DayRoute(day, best.Stops));
            }

            left.RemoveAll(best.Stops.Contains);
        }

        return routes;
    }

    private double RoundTrip(int site) => roads.From(Network.Depot)[site] + roads.To(Network.Depot)[site];

    private IEnumerable<int> DaysOf(uint pattern) => Enumerable.Range(0, model.Days).Where(day => VisitPattern.Has(pattern, day));

    private double Largest(int site, uint pattern) => DaysOf(pattern).Max(day => model.Quantity(site, day, VisitPattern.Gap(pattern, day, model.Days)));

    private bool Allows(int site, uint pattern) =>
        VisitPattern.LongestGap(pattern, model.Days) <= model.MostGap[site] && double.IsFinite(model.HoldingCost(site, pattern));

    /// <summary>For each number of visits, the shift of even gaps that falls on the quietest days.</summary>
    private IEnumerable<uint> PatternsFor(int site) =>
        from visits in Enumerable.Range(1, LongestGap).Select(gap => (model.Days + gap - 1) / gap).Distinct()
        let even = Enumerable.Range(0, visits).Aggregate(0u, (days, visit) => days | VisitPattern.Only(visit * model.Days / visits))
        from pattern in Enumerable.Range(0, model.Days)
            .Select(shift => VisitPattern.Rotate(even, shift, model.Days))
            .Distinct()
            .OrderBy(shifted => DaysOf(shifted).Sum(day => routesOn[day]))
            .Where(shifted => Allows(site, shifted) && Largest(site, shifted) <= model.Capacity && DaysOf(shifted).All(day => routesOn[day] < model.Vehicles))
            .Take(1)
        select pattern;

    private Cluster Fill(int[] nearest, uint pattern)
    {
        var (tour, cost, passedOver) = (new Tour(roads), 0.0, 0);
        foreach (var site in nearest.TakeWhile(_ => passedOver < MostPassedOver).Where(site => Allows(site, pattern)))
        {
            var quantity = Largest(site, pattern);
            var position = tour.CheapestInsertion(site).Position;
            if (tour.Load + quantity > model.Capacity || (tour.StopCount > 0 && tour.Time + tour.Delay(position, site) > roads.Shift?.Limit))
            {
                passedOver++;
                continue;
            }

            tour.Insert(position, site);
            tour.Load += quantity;
            cost += model.HoldingCost(site, pattern) - (RoundTrip(site) * model.Days * model.Daily[site] / model.Capacity);
        }

        return new Cluster(pattern, [.. tour.Stops], (cost + (VisitPattern.Count(pattern) * tour.Length)) / tour.StopCount);
    }

    /// <param name="Waste">What a site costs beyond carrying its goods straight in full vehicles, which every plan pays.</param>
    private sealed record Cluster(uint Pattern, int[] Stops, double Waste);
}
