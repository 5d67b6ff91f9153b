namespace Orchestrator.Problems.Routing.Model;

/// <summary>The rules on what a well-formed route carries and whom it serves together, beyond one load that is only delivered.</summary>
internal static class CargoRules
{
    public static bool KeepsCargoRules(this Instance instance, Vehicle vehicle, ReadOnlySpan<int> stops) =>
        (!(instance.Loads.Length > 1 || instance.HasPickups || instance.Ties.HasShipments) || KeepsLoads(instance, vehicle, stops))
        && (!instance.Ties.HasShipments || KeepsShipments(instance, stops))
        && (!(vehicle.DeliveriesFirst || vehicle.MustDeliver || instance.LimitsLoading) || KeepsTrips(instance, vehicle, stops))
        && (instance.Ties.Pins.Length == 0 || KeepsPins(instance, stops));

    /// <summary>What has been collected and is still on board on arrival at a position.</summary>
    public static long Collected(this Instance instance, LoadDimension load, ReadOnlySpan<int> stops, int position)
    {
        long collected = 0;
        for (var at = position - 1; !Unloads(instance, stops[at]); at--)
        {
            collected += load.Pickup[stops[at]];
        }

        return collected;
    }

    /// <summary>Whether what was collected leaves the vehicle here.</summary>
    public static bool Unloads(this Instance instance, int node) => instance.IsDepot(node) || instance.IsYard(node);

    private static bool KeepsLoads(Instance instance, Vehicle vehicle, ReadOnlySpan<int> stops)
    {
        for (var dimension = 0; dimension < instance.Loads.Length; dimension++)
        {
            var load = instance.Loads[dimension];
            long toDeliver = 0, collected = 0;
            for (var at = stops.Length - 1; at > 0; at--)
            {
                var node = stops[at];
                toDeliver = instance.IsDepot(node) ? 0 : toDeliver + load.Delivery[node];
                collected = instance.Unloads(node) ? instance.Collected(load, stops, at) : collected - load.Pickup[node];
                if (toDeliver + collected > vehicle.Capacities[dimension])
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static bool KeepsShipments(Instance instance, ReadOnlySpan<int> stops)
    {
        List<int> awaited = [];
        foreach (var node in stops)
        {
            if (instance.Ties.IsOrigin(node))
            {
                awaited.Add(instance.Ties.Partner[node]);
            }

            var isMisplaced = instance.Ties.IsDestination(node) ? !awaited.Remove(node) : instance.Unloads(node) && awaited.Count > 0;
            if (isMisplaced)
            {
                return false;
            }
        }

        return true;
    }

    private static bool KeepsTrips(Instance instance, Vehicle vehicle, ReadOnlySpan<int> stops)
    {
        var (dock, hasDelivered, hasCollected) = (-1, true, false);
        foreach (var node in stops)
        {
            var isBroken = instance.IsCustomer(node)
                ? !instance.MayLoad(node, dock) || (vehicle.DeliveriesFirst && hasCollected && instance.Delivers[node])
                : instance.IsDepot(node) && vehicle.MustDeliver && !hasDelivered;
            if (isBroken)
            {
                return false;
            }

            (dock, hasDelivered) = instance.IsDepot(node) ? (node, false) : (dock, hasDelivered || instance.Delivers[node]);
            hasCollected = !instance.Unloads(node) && (hasCollected || instance.Collects[node]);
        }

        return true;
    }

    private static bool KeepsPins(Instance instance, ReadOnlySpan<int> stops)
    {
        foreach (var node in stops)
        {
            // Each stop asks for the next of its pin, and the last for the first.
            if (instance.Ties.PinOf[node] is { Stops: var pinned } pin)
            {
                var next = (Array.IndexOf(pinned, node) + 1) % pinned.Length;
                if (stops.IndexOf(pinned[next]) is var at && (at < 0 || (pin.IsSequence && next > 0 && at < stops.IndexOf(node))))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
