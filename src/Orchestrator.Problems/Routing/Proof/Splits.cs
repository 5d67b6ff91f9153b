using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>A tally that a solution has a fractional amount of.</summary>
/// <param name="Promise">How much to expect of it before it has been tried, where an edge has 1.</param>
internal readonly record struct Split(Tally Tally, double Value, double Promise = 1)
{
    public double Fraction => Value - Math.Floor(Value);

    public Rule Side(bool up) => (up, Tally) switch
    {
        (false, _) => new TallyRule(Tally) { AtMost = Math.Floor(Value), Lasting = true },
        (true, Link link) => new TallyRule(link with { Others = true }) { AtMost = 0, Lasting = true },
        _ => new TallyRule(Tally) { AtLeast = Math.Ceiling(Value), Lasting = true },
    };
}

/// <summary>Finds what to branch on. Where it finds nothing, the solution's columns are whole.</summary>
internal sealed class Splits(Instance instance)
{
    private const double Whole = 1e-5;

    private readonly Entering[] clusters = Clusters(instance);

    public List<Split> Find(Flow flow)
    {
        Func<Flow, IEnumerable<Split>>[] kinds = [Broad, LegsByType, Links];
        return kinds.Select(kind => kind(flow).Where(split => split.Fraction is > Whole and < 1 - Whole).ToList()).FirstOrDefault(splits => splits.Count > 0) ?? [];
    }

    /// <summary>The sets that arise when the closest two are merged again and again, the last being all customers.</summary>
    private static Entering[] Clusters(Instance instance)
    {
        var count = instance.CustomerCount;
        var clusterOf = Enumerable.Range(0, count).Select(customer => new[] { customer }).ToArray();
        var pairs = Enumerable.Range(0, count).SelectMany(first => Enumerable.Range(0, first).Select(second => (first, second)))
            .OrderBy(pair => Math.Min(instance.Distance(pair.first, pair.second), instance.Distance(pair.second, pair.first)));
        var clusters = new List<Entering>();
        foreach (var (first, second) in pairs.Where(pair => clusterOf[pair.first] != clusterOf[pair.second]))
        {
            int[] merged = [.. clusterOf[first], .. clusterOf[second]];
            Array.ForEach(merged, customer => clusterOf[customer] = merged);
            if (merged.Length > 2)
            {
                clusters.Add(Entering.Set(merged, instance));
            }
        }

        return [.. clusters];
    }

    private static IEnumerable<Split> LegsByType(Flow flow) =>
        flow.Sum(route => Flow.LegsOf(route).Select(leg => (route.Vehicle, leg))).Select(used => new Split(new LegsOf(used.Key.Vehicle, [used.Key.leg]), used.Value));

    private IEnumerable<Split> Broad(Flow flow)
    {
        var networks = flow.Formulation.Networks;
        var routes = networks.Where(network => !network.ByTrip).Select(network => new RoutesOf(network.Vehicle.Index));
        var types = flow.Sum(route => route.Stops.Where(stop => networks.Length > 1 && !instance.IsDepot(stop)).Select(stop => new ServedBy(route.Vehicle, stop)));
        var edges = flow.Sum(route => Flow.LegsOf(route).Select(leg => new Edge(Math.Min(leg.From, leg.To), Math.Max(leg.From, leg.To))));
        return
        [
            .. routes.Select(tally => new Split(tally, flow.Of(tally), Promise: 100)),
            .. clusters.Select(tally => new Split(tally, flow.Of(tally), ReferenceEquals(tally, clusters[^1]) ? 100 : 2)),
            .. flow.Columns.Where(used => used.Column is Skip).Select(used => new Split(new Skipped(((Skip)used.Column).Customer), used.Value, Promise: 4)),
            .. types.Select(used => new Split(used.Key, used.Value, Promise: 2)),
            .. edges.Select(used => new Split(used.Key, used.Value)),
        ];
    }

    private IEnumerable<Split> Links(Flow flow) =>
        flow.Sum(route => Link.Along(route.Stops, instance.CustomerCount)).Select(used => new Split(new Link(used.Key.Last, used.Key.Next, instance.CustomerCount), used.Value));
}
