using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>Flags for what a label's open trip has served: they decide which stops may come next, and where it may have been loaded.</summary>
internal readonly struct TripMixResource
{
    private readonly Instance instance;

    // Backward, that something is delivered. Forward, that something has been collected.
    private readonly int hasTurned;
    private readonly int lacksDelivery;

    // By depot: that one of its customers may not be loaded there.
    private readonly int[] bars;

    public TripMixResource(ResourceList list)
    {
        var (problem, vehicle) = (list.Network.Instance, list.Network.Vehicle);
        var flag = new Resource { ResetBy = Resets.Loading, ComparedFrom = Effort.Quick };
        instance = problem;
        hasTurned = list.Declare(vehicle.DeliveriesFirst, flag with { JoinLimit = 1, ResetBy = Resets.Loading | Resets.Night });
        lacksDelivery = list.DeclareBackward(vehicle.MustDeliver, flag with { Start = 1 });
        bars =
        [
            .. Enumerable.Range(problem.CustomerCount, problem.LimitsLoading ? problem.DepotCount : 0).Select(depot => list.DeclareBackward(
                list.Network.Windows.Docks.Contains(depot) && !list.Customers.All(customer => problem.MayLoad(customer, depot)), flag)),
        ];
    }

    public bool Serve(Span<double> used, int customer, bool backward)
    {
        if (hasTurned != ResourceList.None)
        {
            var (turns, isBarred) = backward ? (instance.Delivers, instance.Collects) : (instance.Collects, instance.Delivers);
            if (used[hasTurned] > 0 && isBarred[customer])
            {
                return false;
            }

            used[hasTurned] = turns[customer] ? 1 : used[hasTurned];
        }

        if (backward && lacksDelivery != ResourceList.None && instance.Delivers[customer])
        {
            used[lacksDelivery] = 0;
        }

        for (var depot = 0; backward && depot < bars.Length; depot++)
        {
            if (bars[depot] != ResourceList.None && !instance.MayLoad(customer, instance.CustomerCount + depot))
            {
                used[bars[depot]] = 1;
            }
        }

        return true;
    }

    /// <summary>Whether a backward label's trip may be loaded at a depot.</summary>
    public bool MayLoad(ReadOnlySpan<double> used, int depot) =>
        !IsSet(used, lacksDelivery) && (bars.Length == 0 || !IsSet(used, bars[depot - instance.CustomerCount]));

    private static bool IsSet(ReadOnlySpan<double> used, int slot) => slot != ResourceList.None && used[slot] > 0;
}
