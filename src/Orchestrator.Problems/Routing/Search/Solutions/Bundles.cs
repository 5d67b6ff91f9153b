using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search.Solutions;

/// <summary>The stops that share a route because of pins: a pin's own, the other ends of its shipments, and the pins of those.</summary>
internal static class Bundles
{
    /// <summary>By customer: the members of its bundle, or null.</summary>
    public static int[]?[] Of(Instance instance)
    {
        var (ties, bundles) = (instance.Ties, new int[]?[instance.CustomerCount]);
        foreach (var pin in ties.Pins.Where(pin => pin.Stops.Length > 1 && bundles[pin.Stops[0]] is null))
        {
            List<int> members = [.. pin.Stops];
            for (var at = 0; at < members.Count; at++)
            {
                if (ties.Partner[members[at]] is >= 0 and var partner && !members.Contains(partner))
                {
                    members.AddRange(ties.PinOf[partner]?.Stops ?? [partner]);
                }
            }

            int[] bundle = [.. members];
            members.ForEach(member => bundles[member] = bundle);
        }

        return bundles;
    }
}
