using System.Collections;
using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds;

/// <summary>The legs between a group's customers that are left by shipments, pins, backhauls, bulky loads and goods that only some depots have.</summary>
internal sealed class AllowedLegs
{
    private readonly VehicleGroup group;
    private readonly Instance instance;
    private readonly int[] bulky;

    // By customer, a bit for each vehicle and start that may serve it. Beyond 64 they share bits, which only allows more.
    private readonly ulong[] servers;

    private AllowedLegs(VehicleGroup group, Vehicle[] vehicles, int[] bulky)
    {
        (this.group, instance, this.bulky) = (group, group.Instance, bulky);
        var choices = vehicles.SelectMany(
            vehicle => group.Starts.Where(start => start.Node == vehicle.Home || vehicle.ReloadAt.Contains(start.Node)),
            (vehicle, start) => (Vehicle: vehicle, Start: start)).Index().ToList();
        ulong ServersOf(int stop) => choices
            .Where(choice => choice.Item.Vehicle.MayServe[stop] && group.MayLoad(choice.Item.Start, stop))
            .Aggregate(0ul, (mask, choice) => mask | (1ul << choice.Index));
        servers = [.. Enumerable.Range(0, instance.CustomerCount).Select(ServersOf)];
    }

    /// <summary>At <c>to * customers + from</c>. Null where no such rule applies, or time ran out.</summary>
    public static BitArray? Of(VehicleGroup group, Vehicle[] vehicles, Deadline deadline)
    {
        var (instance, count) = (group.Instance, group.Instance.CustomerCount);
        int[] stops = [.. Enumerable.Range(0, count).Where(stop => group.Serves[stop])];
        bool IsBulky(LoadDimension load, long capacity) => stops.Any(stop => 2 * Math.Max(Before(load, stop), After(load, stop)) > capacity);
        int[] bulky = [.. Enumerable.Range(0, instance.Loads.Length).Where(index => IsBulky(instance.Loads[index], group.Capacities[index]))];
        var applies = group.Shipments is not null || group.DeliveriesFirst || instance.LimitsLoading || instance.Ties.Pins.Length > 0
            || (bulky.Length > 0 && (instance.Loads.Length > 1 || instance.HasPickups));
        if (!applies || (long)count * count > int.MaxValue)
        {
            return null;
        }

        var (rules, legs) = (new AllowedLegs(group, vehicles, bulky), new BitArray(count * count, defaultValue: group.Shipments is null));
        var orders = group.Shipments is null ? [] : Array.FindAll(stops, stop => !instance.Ties.IsDestination(stop));
        for (var at = 0; at < orders.Length && !deadline.Passed; at++)
        {
            if (instance.Ties.Partner[orders[at]] is >= 0 and var destination)
            {
                legs[(destination * count) + orders[at]] = true;
            }

            for (var other = 0; other < at; other++)
            {
                group.Shipments!.MayShare(orders[at], orders[other], legs);
            }
        }

        foreach (var to in stops.TakeWhile(_ => !deadline.Passed))
        {
            foreach (var from in stops)
            {
                legs[(to * count) + from] = legs[(to * count) + from] && rules.Allow(from, to);
            }
        }

        return deadline.Passed ? null : legs;
    }

    /// <summary>What is on board for a stop on the way to it.</summary>
    private static long Before(LoadDimension load, int stop) => load.Delivery[stop] + Math.Max(0, -load.Pickup[stop]);

    /// <summary>What is on board from a stop on the way from it.</summary>
    private static long After(LoadDimension load, int stop) => Math.Max(0, load.Pickup[stop]);

    private bool Allow(int from, int to)
    {
        var isAllowed = (servers[from] & servers[to]) != 0 && !(group.DeliveriesFirst && instance.Collects[from] && instance.Delivers[to]);
        if (instance.Ties.PinOf[from] is { IsSequence: true } pin && instance.Ties.PinOf[to] == (object)pin)
        {
            isAllowed &= Array.IndexOf(pin.Stops, to) == Array.IndexOf(pin.Stops, from) + 1;
        }

        foreach (var index in instance.Ties.Partner[from] == to ? [] : bulky)
        {
            var load = instance.Loads[index];
            var most = Math.Max(Before(load, to) + Math.Max(Before(load, from), After(load, from)), After(load, from) + After(load, to));
            isAllowed &= most <= group.Capacities[index];
        }

        return isAllowed;
    }
}
