using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Cuts;

/// <summary>Rounded capacity cuts: a set of customers that must be served is entered once for each load that it takes.</summary>
internal static class CapacityCuts
{
    private const double LeastViolation = 0.02;
    private const int MostCuts = 30;

    public static TallyRule For(IReadOnlyCollection<int> customers, Instance instance) =>
        new(Entering.Set(customers, instance)) { AtLeast = Loads(customers.Sum(customer => instance.Demand[customer]), LargestCapacity(instance)) };

    /// <summary>Grows a set from each customer, always by the one that the solution ties most closely to it.</summary>
    public static IEnumerable<Rule> Separate(Flow flow)
    {
        var instance = flow.Instance;
        int[] required = [.. instance.Errands.Where(customer => !instance.IsOptional(customer))];
        var ties = flow.Sum(flow.LegsBetweenErrands)
            .SelectMany(leg => new (int Node, int Other, double Value)[] { (leg.Key.From, leg.Key.To, leg.Value), (leg.Key.To, leg.Key.From, leg.Value) })
            .ToLookup(tie => tie.Node, tie => (tie.Other, tie.Value));
        return required.SelectMany(seed => Grow(seed, required, ties, instance))
            .OrderByDescending(cut => cut.Violation - (1e-4 * cut.Members.Length))
            .DistinctBy(cut => string.Join(' ', cut.Members.Order()))
            .Take(MostCuts)
            .Select(cut => For(cut.Members, instance));
    }

    private static long LargestCapacity(Instance instance) => instance.Vehicles.Where(vehicle => vehicle.Count > 0).Select(vehicle => vehicle.Capacity).Append(1).Max();

    private static long Loads(long demand, long capacity) => Math.Max(1, (demand + capacity - 1) / capacity);

    /// <returns>The most broken set for each number of loads.</returns>
    private static IEnumerable<(int[] Members, double Violation)> Grow(int seed, int[] required, ILookup<int, (int Other, double Value)> ties, Instance instance)
    {
        var capacity = LargestCapacity(instance);
        var tie = new double[instance.NodeCount];
        var members = new List<int>();
        var best = new Dictionary<long, (int Size, double Violation)>();
        var (demand, entries) = (0L, 0.0);
        for (var next = seed; members.Count < required.Length; next = Closest(required, tie, instance.Demand, capacity))
        {
            members.Add(next);
            (demand, entries, tie[next]) = (demand + instance.Demand[next], entries + 1 - tie[next], double.NegativeInfinity);
            foreach (var (other, value) in ties[next])
            {
                tie[other] += value;
            }

            var loads = Loads(demand, capacity);
            if (loads - entries > Math.Max(LeastViolation, best.GetValueOrDefault(loads).Violation + 1e-6))
            {
                best[loads] = (members.Count, loads - entries);
            }
        }

        return best.Values.Select(set => (members[..set.Size].ToArray(), set.Violation));
    }

    private static int Closest(int[] customers, double[] tie, long[] demand, long capacity)
    {
        var (closest, highest) = (customers[0], double.NegativeInfinity);
        foreach (var customer in customers)
        {
            if (tie[customer] + (0.1 * Math.Min(1, (double)demand[customer] / capacity)) is var score && score > highest)
            {
                (closest, highest) = (customer, score);
            }
        }

        return closest;
    }
}
