using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>
/// Moves each shipment's reward between its two ends, which changes no route's cost. The end that a direction meets second is left with
/// just too little to pay for any detour: the delivery triangle inequality of Ropke and Cordeau (2009). A label then gains nothing
/// from an open shipment, so that dominance by one with fewer loses nothing.
/// </summary>
internal sealed class ShipmentPrices
{
    public ShipmentPrices(Network network, Prices prices, bool backward)
    {
        var (ties, detours) = (network.Instance.Ties, LeastDetours(network, prices));
        (Visits, IsFruitless) = ([.. prices.Visits], new bool[detours.Length]);
        foreach (var second in Enumerable.Range(0, network.Instance.CustomerCount).Where(backward ? ties.IsOrigin : ties.IsDestination))
        {
            var first = ties.Partner[second];
            (Visits[first], Visits[second]) = (Visits[first] + Visits[second] - detours[second], detours[second]);
            IsFruitless[first] = Visits[first] <= detours[first];
        }
    }

    /// <summary>By node, the reward for a visit.</summary>
    public double[] Visits { get; }

    /// <summary>By node: whether it is the first end of a shipment whose reward is no more than the detours to its ends on any route.</summary>
    public bool[] IsFruitless { get; }

    /// <summary>By node, the least that stopping there adds to the cost of the leg between its neighbours; 0 where there is no such leg.</summary>
    private static double[] LeastDetours(Network network, Prices prices)
    {
        var nodes = network.Instance.NodeCount;
        double[][] costs =
        [
            .. Enumerable.Range(0, nodes).Select(from => Enumerable.Range(0, nodes)
                .Select(to => from == to ? 0 : network.Cost(from, to, power: 0) - prices.Leg(network.Vehicle.Index, from, to))
                .ToArray()),
        ];
        var (before, after) = (Array.ConvertAll(costs, _ => new List<int>()), Array.ConvertAll(costs, _ => new List<int>()));
        foreach (var (from, onward) in network.Vertices.Zip(network.Successors))
        {
            foreach (var to in onward)
            {
                after[from.Node].Add(network.Vertices[to].Node);
                before[network.Vertices[to].Node].Add(from.Node);
            }
        }

        double LeastDetour(int via)
        {
            var least = double.PositiveInfinity;
            foreach (var from in before[via])
            {
                foreach (var to in after[via])
                {
                    var detour = costs[from][via] + costs[via][to] - costs[from][to];
                    least = detour < least && double.IsFinite(detour) ? detour : least;
                }
            }

            return double.IsFinite(least) ? least : 0;
        }

        return [.. Enumerable.Range(0, nodes).Select(LeastDetour)];
    }
}
