using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Cuts;

/// <summary>Customers that must be served, and the size of the loads in which their demand is counted.</summary>
internal sealed record LoadedSet(int[] Members, long Load, Goods Goods = default);

/// <summary>The deliveries or the pickups in one measure of the load. A vehicle has room for a full load of either between two depots.</summary>
internal readonly record struct Goods(int Dimension, bool Collected)
{
    /// <summary>The first measure's deliveries, and all others that somebody has.</summary>
    public static IEnumerable<Goods> In(Instance instance) =>
        from dimension in Enumerable.Range(0, instance.Loads.Length)
        from goods in new Goods[] { new(dimension, Collected: false), new(dimension, Collected: true) }
        where goods == default || ((instance.HasPickups || !goods.Collected) && Array.Exists(instance.Errands, errand => goods.Of(errand, instance) > 0))
        select goods;

    /// <summary>The least of any way to serve an errand. Shipments may share their room, and do not count.</summary>
    public long Of(int errand, Instance instance)
    {
        var (amounts, least) = (Collected ? instance.Loads[Dimension].Pickup : instance.Loads[Dimension].Delivery, long.MaxValue);
        foreach (var way in instance.Ways(errand))
        {
            least = Math.Min(least, instance.Ties.Partner[way] < 0 ? amounts[way] : 0);
        }

        return least;
    }
}

/// <summary>
/// Rounded capacity cuts: a set of customers is entered once for each load that it takes, and a larger vehicle counts as the
/// loads that it can hold.
/// </summary>
internal sealed class CapacityCuts
{
    private const double LeastViolation = 0.02;
    private const int MostCuts = 30;
    private const int MostSizes = 4;

    // A larger set replaces a smaller one only if it is more broken by this much.
    private const double LeastGain = 1e-6;

    // Ties are broken for the smaller set, and a set grows by the heavier customer.
    private const double CostOfMember = 1e-4;
    private const double PullOfFullLoad = 0.1;

    private readonly Instance instance;
    private readonly Goods goods;
    private readonly int[] required;
    private readonly long[] amounts;

    // A vehicle counts as the least of these that it does not pass.
    private readonly long[] sizes;

    // By size, then by customer.
    private readonly double[][] visits;
    private readonly ILookup<int, (int Size, int Other, double Value)> ties;

    private CapacityCuts(Flow flow, Goods goods)
    {
        (instance, this.goods) = (flow.Instance, goods);
        (required, sizes, amounts) = (Required(instance), Sizes(flow.Formulation, goods), new long[instance.CustomerCount]);
        Array.ForEach(required, customer => amounts[customer] = goods.Of(customer, instance));
        var legs = flow.Sum(route =>
            flow.LegsBetweenErrands(route)
                .Select(leg =>
                    (Size: Array.FindLastIndex(sizes, size => size >= instance.Vehicles[route.Vehicle].Capacities[goods.Dimension]), leg.From, leg.To)));
        visits = Array.ConvertAll(sizes, _ => new double[instance.NodeCount]);
        foreach (var (leg, value) in legs)
        {
            visits[leg.Size][leg.To] += value;
        }

        ties = legs.SelectMany(leg => new[] { (Node: leg.Key.From, Other: leg.Key.To, leg), (Node: leg.Key.To, Other: leg.Key.From, leg) })
            .ToLookup(tie => tie.Node, tie => (tie.leg.Key.Size, tie.Other, tie.leg.Value));
    }

    public static MasterRow For(LoadedSet set, Instance instance)
    {
        var loads = LoadsOf(set, instance);
        var weights = Array.ConvertAll(instance.Vehicles, vehicle => (int)Math.Min(loads, Loads(vehicle.Capacities[set.Goods.Dimension], set.Load)));
        var entering = Entering.Set(set.Members, instance) with { Weights = Array.TrueForAll(weights, weight => weight == 1) ? null : weights };
        return new CapacityCut(set, entering) { AtLeast = loads };
    }

    /// <summary>The sets of all customers, whose cuts are worth having from the start.</summary>
    public static IEnumerable<LoadedSet> Everyone(Formulation formulation) =>
        Goods.In(formulation.Instance)
            .SelectMany(goods => Sizes(formulation, goods), (goods, size) => new LoadedSet(Required(formulation.Instance), size, goods))
            .Where(set => LoadsOf(set, formulation.Instance) <= set.Members.Length);

    /// <summary>Grows a set from each customer, always by the one that the solution ties most closely to it.</summary>
    public static IEnumerable<MasterRow> Separate(Flow flow) =>
        Goods.In(flow.Instance).Select(goods => new CapacityCuts(flow, goods))
            .SelectMany(cuts => cuts.required.SelectMany(cuts.Grow))
            .OrderByDescending(cut => cut.Violation - (CostOfMember * cut.Set.Members.Length))
            .DistinctBy(cut => (cut.Set.Load, string.Join(' ', cut.Set.Members.Order())))
            .Take(MostCuts)
            .Select(cut => For(cut.Set, flow.Instance));

    private static int[] Required(Instance instance) => Array.FindAll(instance.Errands, customer => !instance.IsOptional(customer));

    /// <summary>The largest capacities, falling.</summary>
    private static long[] Sizes(Formulation formulation, Goods goods) =>
    [
        .. formulation.Networks.Select(network => Math.Max(1, network.Vehicle.Capacities[goods.Dimension]))
            .DefaultIfEmpty(1).Distinct().OrderDescending().Take(MostSizes),
    ];

    private static long LoadsOf(LoadedSet set, Instance instance) => Loads(set.Members.Sum(customer => set.Goods.Of(customer, instance)), set.Load);

    private static long Loads(long demand, long capacity) => Math.Max(1, (demand + capacity - 1) / capacity);

    /// <returns>The most broken set for each size and number of loads.</returns>
    private IEnumerable<(LoadedSet Set, double Violation)> Grow(int seed)
    {
        var (tie, entries) = (new double[instance.NodeCount], new double[sizes.Length]);
        var members = new List<int>();
        var best = new Dictionary<(long Size, long Loads), (int Members, double Violation)>();
        var demand = 0L;
        for (var next = seed; members.Count < required.Length; next = Closest(tie))
        {
            members.Add(next);
            (demand, tie[next]) = (demand + amounts[next], double.NegativeInfinity);
            foreach (var (size, other, value) in ties[next])
            {
                tie[other] += value;
                entries[size] -= double.IsNegativeInfinity(tie[other]) ? value : 0;
            }

            for (var size = 0; size < sizes.Length; size++)
            {
                entries[size] += visits[size][next];
            }

            foreach (var unit in sizes)
            {
                var loads = Loads(demand, unit);
                var violation = (double)loads;
                for (var size = 0; size < sizes.Length; size++)
                {
                    violation -= entries[size] * Math.Min(loads, Loads(sizes[size], unit));
                }

                // Many small loads would give a cut of huge numbers that says little.
                if (loads <= required.Length && violation > Math.Max(LeastViolation, best.GetValueOrDefault((unit, loads)).Violation + LeastGain))
                {
                    best[(unit, loads)] = (members.Count, violation);
                }
            }
        }

        return best.Select(set => (new LoadedSet([.. members[..set.Value.Members]], set.Key.Size, goods), set.Value.Violation));
    }

    private int Closest(double[] tie)
    {
        var (closest, highest) = (required[0], double.NegativeInfinity);
        foreach (var customer in required)
        {
            if (tie[customer] + (PullOfFullLoad * Math.Min(1, (double)amounts[customer] / sizes[0])) is var score && score > highest)
            {
                (closest, highest) = (customer, score);
            }
        }

        return closest;
    }
}

internal sealed class CapacityCut(LoadedSet set, Entering entering) : ExpressionRow(entering)
{
    public LoadedSet Set => set;
}
