using Orchestrator.Optimization.Cuts;
using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Proof.Cuts;

/// <summary>Subtour and capacity cuts of a day, both found exactly by minimum cuts.</summary>
internal static class ConnectionCuts
{
    /// <summary>A set is entered at least as often as any supplier in it is visited.</summary>
    public static IEnumerable<Violated> Subtours(FlowView day, double least)
    {
        var network = Network(day);

        // Once a supplier is dealt with, so is every set that holds it, as later ones are visited less.
        foreach (var supplier in day.Instance.Suppliers.Where(supplier => day.Entries[supplier] > least).OrderByDescending(supplier => day.Entries[supplier]))
        {
            if (network.CutBelow(supplier, day.Entries[supplier] - least) is { } set)
            {
                yield return new Violated(day.EnterAtLeast(set, [supplier], (_, gap) => gap > 0 ? 1 : 0), day.Entries[supplier] - day.EntriesTo(set));
            }

            network.AddSource(supplier);
        }
    }

    /// <summary>A set is entered at least as often as it has vehicle loads to collect.</summary>
    public static IEnumerable<Violated> Capacity(FlowView day, double least)
    {
        var network = Network(day);
        var sink = day.Instance.Size;
        foreach (var supplier in day.Instance.Suppliers)
        {
            network.Connect(supplier, sink, day.Loads[supplier], 0);
        }

        if (network.CutBelow(sink, day.Loads.Sum() - least) is { } side)
        {
            int[] set = [.. side.Where(place => place != sink)];
            yield return new Violated(day.EnterAtLeast(set, set, day.Load), set.Sum(supplier => day.Loads[supplier]) - day.EntriesTo(set));
        }
    }

    /// <summary>Suppliers that overload a vehicle need two if each has as much again. This holds however slight the overload.</summary>
    public static Rule Overload(FlowView day, int[] stops, Func<int, int> gapOf) =>
        day.EnterAtLeast(stops, stops, (supplier, gap) => (supplier == stops[0] ? 2 : 0) - (gap < gapOf(supplier) ? 1 : 0));

    private static MinCut Network(FlowView day)
    {
        var network = new MinCut(day.Instance.Size + 1);
        network.AddSource(CyclicInstance.Plant);
        foreach (var (from, to, value) in day.Links)
        {
            network.Connect(from, to, value / 2, value / 2);
        }

        return network;
    }
}
