using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Proof;

/// <summary>Bounds that need no LP, for when there is no time for one.</summary>
internal static class QuickBound
{
    public static double Of(CyclicInstance instance, PlantDistances distances)
    {
        // A route is as long as the round trip to any of its suppliers, and so as their mean weighted by load.
        var byLoad = instance.Suppliers.Sum(supplier => (distances.Out[supplier] + distances.Back[supplier]) * instance.Days * instance.Daily[supplier] / instance.Capacity);

        // Each visit is followed by a leg, and needs holding costs that only more visits avoid.
        var byVisits = instance.Suppliers.Sum(supplier =>
        {
            var shortest = Enumerable.Range(0, instance.Size).Min(other => other == supplier ? double.PositiveInfinity : instance.Leg(supplier, other));
            return Enumerable.Range(1, instance.MostGap[supplier]).Min(gap => (shortest * Math.Ceiling((double)instance.Days / gap)) + LeastHolding(instance, supplier, gap));
        });
        return Math.Max(byLoad, byVisits);
    }

    /// <summary>Where gaps save holding cost, they save most if all are the longest. Else that one costs, and the others may not.</summary>
    private static double LeastHolding(CyclicInstance instance, int supplier, int longest) =>
        instance.LongestGapCost(supplier, longest) + (instance.GapCost(supplier, longest) is var cost && cost < 0 ? cost * instance.Days / longest : cost);
}
