using Orchestrator.Optimization;
using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Proof;

/// <summary>Finds the cheapest link into each place. A day's driving enters a supplier at most once, and the plant once a vehicle.</summary>
internal sealed class LinkPricer(CyclicInstance instance) : IDrivePricer
{
    private readonly (double Cost, int From)[] cheapest = new (double, int)[instance.Size];

    public double Price(Prices prices, int day, double threshold, bool quick, List<Variable> found, Deadline deadline)
    {
        var size = instance.Size;
        Array.Clear(cheapest);
        for (var from = 0; from < size; from++)
        {
            var row = prices.Links.Slice(from * size, size);
            for (var to = 0; to < size; to++)
            {
                if (row[to] < cheapest[to].Cost)
                {
                    cheapest[to] = (row[to], from);
                }
            }
        }

        var least = 0.0;
        foreach (var (to, (cost, from)) in cheapest.Index())
        {
            least += cost * (to == CyclicInstance.Plant ? instance.Vehicles : 1);
            if (cost < threshold)
            {
                found.Add(new Drive(instance, day, [from, to], []));
            }
        }

        return least;
    }
}
