using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>
/// One measure of the load on a label's open trip. Going backward, the deliveries add up to what is on board, and the pickups' slot holds
/// the peak, which each earlier pickup raises. Going forward the two swap roles, so each slot joins with its like. Shipments have a third.
/// </summary>
internal readonly struct LoadResource
{
    private readonly long[] pickups;
    private readonly int collected;
    private readonly int shipped;

    public LoadResource(ResourceList list, int dimension)
    {
        var (instance, vehicle) = (list.Network.Instance, list.Network.Vehicle);
        var (load, partner) = (instance.Loads[dimension], instance.Ties.Partner);
        var (delivered, returned, carried) = (0L, 0L, 0L);
        foreach (var customer in list.Customers)
        {
            delivered += load.Delivery[customer];
            (partner[customer] < 0 ? ref returned : ref carried) += Math.Max(0, load.Pickup[customer]);
        }

        var weighs = (dimension == 0 && vehicle.Battery is not null) || delivered + returned + carried > vehicle.Capacities[dimension];

        // Loads beyond 2^53 units are rounded as doubles.
        (pickups, Limit) = (load.Pickup, weighs ? vehicle.Capacities[dimension] * ResourceList.Rounding : double.PositiveInfinity);
        var perTrip = new Resource { Limit = Limit, ResetBy = Resets.Loading, ComparedFrom = Effort.Thorough };
        Slot = list.Declare(weighs && delivered > 0, perTrip with { AtNode = list.ByCustomer(customer => load.Delivery[customer]) });
        collected = !weighs || returned == 0 ? ResourceList.None : list.Declare(needed: true, perTrip with
        {
            AtNode = list.ByCustomer(customer => partner[customer] < 0 ? load.Pickup[customer] : 0),
            ResetBy = Resets.Loading | Resets.Night,
        });

        // The open shipments decide it, and they are compared.
        shipped = list.Declare(weighs && carried > 0, new Resource { ComparedFrom = null });
    }

    /// <summary>That of the deliveries.</summary>
    public int Slot { get; }

    public double Limit { get; }

    /// <summary>Whether the load can rise along a trip, so that adding up is not enough.</summary>
    public bool HasPeaks => collected != ResourceList.None || shipped != ResourceList.None;

    /// <summary>Of a backward label, but for what was collected before it.</summary>
    public long OnBoard(ReadOnlySpan<double> used) => (long)(Amount(used, Slot) + Amount(used, shipped));

    /// <summary>Puts a shipment on board at one of its ends, or takes it off.</summary>
    public void Ship(Span<double> used, int end, bool backward)
    {
        if (shipped != ResourceList.None)
        {
            used[shipped] += backward ? -pickups[end] : pickups[end];
        }
    }

    /// <summary>Takes the leg beyond a stop into the peak. Returns false if that leg is overloaded.</summary>
    public bool Leave(Span<double> used, bool backward)
    {
        var (sum, peak) = backward ? (Slot, collected) : (collected, Slot);
        var onBoard = Amount(used, sum) + Amount(used, shipped);
        if (peak != ResourceList.None)
        {
            used[peak] = double.MaxNative(used[peak], onBoard);
        }

        return onBoard <= Limit;
    }

    private static double Amount(ReadOnlySpan<double> used, int slot) => slot == ResourceList.None ? 0 : used[slot];
}
