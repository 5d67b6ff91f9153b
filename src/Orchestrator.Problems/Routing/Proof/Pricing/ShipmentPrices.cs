using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>
/// Moves each shipment's reward between its two ends, which changes no route's cost. The end that a direction meets second is left with
/// just too little to pay for any detour: the delivery triangle inequality of Ropke and Cordeau (2009). A label then gains nothing
/// from an open shipment, so that dominance by one with fewer loses nothing.
/// </summary>
internal static class ShipmentPrices
{
    /// <returns>By node, the reward for a visit.</returns>
    public static double[] Shifted(Network network, Prices prices, bool backward)
    {
        var (instance, nodes) = (network.Instance, network.Instance.NodeCount);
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

        double[] visits = [.. prices.Visits];
        foreach (var second in Enumerable.Range(0, instance.CustomerCount).Where(backward ? instance.Ties.IsOrigin : instance.Ties.IsDestination))
        {
            var (least, first) = (double.PositiveInfinity, instance.Ties.Partner[second]);
            foreach (var from in before[second])
            {
                foreach (var to in after[second])
                {
                    var detour = costs[from][second] + costs[second][to] - costs[from][to];
                    least = detour < least && double.IsFinite(detour) ? detour : least;
                }
            }

            least = double.IsFinite(least) ? least : 0;
            (visits[first], visits[second]) = (visits[first] + visits[second] - least, least);
        }

        return visits;
    }
}
