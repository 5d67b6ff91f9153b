using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.SplitDelivery;

/// <summary>The worst-case theory of sparse routing over the routes of one split-delivery routing problem.</summary>
internal static class WorstCase
{
    // Checking the triangle inequality takes time to the third power of the places.
    private const int MostPlaces = 400;
    private const double SumError = 1e-12;

    /// <summary>The days between shipments whose routes have the best guarantee.</summary>
    public static int BestInterval(DeliveryInstance instance)
    {
        var days = instance.Days;
        var storable = instance.Sites.Min(site => instance.At(site).Limit / instance.Daily[site]);
        var preferred = HasEqualHolding(instance)
            ? (int)Math.Ceiling(Math.Sqrt(days))
            : Enumerable.Range(1, days).Where(interval => days % interval == 0).MinBy(interval => Math.Max(interval, days / interval));
        return (int)Math.Clamp(storable, 1, preferred);
    }

    /// <summary>
    /// How many times the optimum the chosen method costs at most. Null unless its pool holds those routes, the fleet
    /// is unlimited and has neither fixed cost nor longest duration,
    /// the roads are symmetric and metric, and at most one extension is in use.
    /// </summary>
    public static double? Ratio(DeliveryInstance instance)
    {
        bool[] extensions = [!HasEqualHolding(instance), instance.Sites.Any(site => double.IsFinite(instance.At(site).Limit)), !instance.Rotatable];
        if (instance.Problem is { Method: null or 2 } or { Vehicles: { Count: not null } or { FixedCost: > 0 } or { MaxDuration: not null } }
            || instance.Size == 1
            || extensions.Count(used => used) > 1
            || !IsMetric(instance.Network))
        {
            return null;
        }

        var interval = BestInterval(instance);
        return instance.Rotatable ? Math.Max(interval, (double)instance.Days / interval) : instance.Days;
    }

    private static bool HasEqualHolding(DeliveryInstance instance) => instance.Sites.All(site => instance.At(site).HoldingCost == instance.SupplierHoldingCost);

    private static bool IsMetric(Network network)
    {
        var places = Enumerable.Range(0, network.Size);
        return network is { Symmetric: true, HasMissingRoads: false, Size: <= MostPlaces }
            && places.All(from => places.All(via => places.All(to =>
                network.Leg(from, to) <= (network.Leg(from, via) + network.Leg(via, to)) * (1 + SumError))));
    }
}
