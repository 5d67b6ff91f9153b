using Orchestrator.Optimization;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Proof.Cuts;

/// <summary>The cuts that keep routes within their longest duration.</summary>
internal static class DurationCuts
{
    private const double LeastViolation = 0.005;

    // Routes on the links in use are listed up to so many stops, and for so many steps in all.
    private const int MostStops = 12;
    private const int MostSteps = 500;

    // Links between sites that are driven less than this do not hold a set together.
    private static readonly double[] Thresholds = [Flow.Tolerance, 0.3, 0.6];

    public static IEnumerable<MasterRow> Find(FlowView view)
    {
        if (view.Model.Network.Shift is not { } shift)
        {
            return [];
        }

        var workloads = Thresholds.SelectMany(threshold => view.Parts(view.Model.Sites, link => link.Place != Network.Depot && link.Value > threshold))
            .Append([.. view.Model.Sites])
            .DistinctBy(set => (set.Min(), set.Count))
            .Select(set => Workload(view, shift, set));
        var deviations = LongRoutes(view).Select(stops => Deviation(view, stops));
        return new[] { workloads, deviations }.SelectMany(family => Violated.Worst(family.Where(found => found.By > LeastViolation), view.MostCuts));
    }

    /// <summary>
    /// Rules out one route on its day, however slightly too long it is, where no site is visited twice a day. A link between stops counts
    /// three, since a lone stop's link to the depot may be driven twice.
    /// </summary>
    public static MasterRow Forbid(Network network, DayRoute route)
    {
        LinkTerm Term((int From, int To) link) => new(link.From, link.To, link.From == Network.Depot || link.To == Network.Depot ? 1 : 3, !network.Symmetric);
        return new MasterRow
        {
            AtMost = (3 * (route.Stops.Length - 1)) + 1,
            DriveDays = VisitPattern.Only(route.Day),
            Links = [.. network.Links(Network.RoundTrip(route.Stops)).Distinct().Select(Term)],
        };
    }

    private static List<int[]> LongRoutes(FlowView view)
    {
        var (network, routes, steps) = (view.Model.Network, new List<int[]>(), 0);
        void Extend(int[] stops)
        {
            var here = stops.LastOrDefault(Network.Depot);
            foreach (var (next, _) in view.Around[here]
                .OrderByDescending(link => link.Value)
                .Where(link => network.Symmetric || view.Driven(here, link.Place) > 0))
            {
                if (next == Network.Depot)
                {
                    routes.AddRange(network.IsTooLong(stops) ? [stops] : []);
                }
                else if (steps < MostSteps && stops.Length < MostStops && !stops.Contains(next))
                {
                    steps++;
                    Extend([.. stops, next]);
                }
            }
        }

        Extend([]);
        return routes;
    }

    /// <summary>Whoever drives the first link between the stops of a route that is too long also drives some other link at one of them.</summary>
    private static Violated Deviation(FlowView view, int[] stops)
    {
        var network = view.Model.Network;
        var first = stops.Length > 1 ? network.Link(stops[0], stops[1]) : network.Link(Network.Depot, stops[0]);

        // The links at a set are twice its entries, and those within it. A lone stop's link may be driven there and back.
        var weights = stops.SelectMany(_ => stops, network.Link).Where(link => link.From != link.To).Distinct().Select(link => (link, 0.5))
            .Concat(network.Links(Network.RoundTrip(stops)).Distinct().Select(link => (link, -0.5)))
            .Append((first, stops.Length == 1 && network.Symmetric ? -0.25 : -0.5))
            .Totals()
            .Where(entry => entry.Value != 0);
        LinkTerm[] terms = [.. weights.Select(entry => new LinkTerm(entry.Key.Item1, entry.Key.Item2, entry.Value, OneWay: !network.Symmetric))];
        var activity = view.EntriesTo([.. stops]) + terms.Sum(term => term.Weight * view.Driven(term.From, term.To));
        return new Violated(view.Enter(stops, 0) with { Links = terms }, -activity);
    }

    /// <summary>The links at a set take at most a shift for each time that it is entered. Only those in use count, which keeps the row short.</summary>
    private static Violated Workload(FlowView view, Shift shift, HashSet<int> set)
    {
        var links = view.Links.Where(link => set.Contains(link.From) || set.Contains(link.To)).ToList();
        LinkTerm OneWay(int from, int to) => new(from, to, -shift.Leg(from, to) / shift.Limit, OneWay: true);
        LinkTerm[] terms = [.. links.SelectMany(link => new[] { OneWay(link.From, link.To), OneWay(link.To, link.From) })];
        var shifts = -terms.Sum(term => term.Weight * view.Driven(term.From, term.To));
        return new Violated(view.Enter(set, 0) with { Links = terms }, shifts - view.EntriesTo(set));
    }
}
