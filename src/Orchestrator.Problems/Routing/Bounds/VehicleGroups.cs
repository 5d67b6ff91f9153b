using System.Runtime.CompilerServices;
using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds;

/// <summary>Divides a fleet into the groups that the bounds tell apart.</summary>
internal static class VehicleGroups
{
    // Each group takes passes over every leg, and tables of them. Beyond these limits, types of like size are merged.
    private const int MostGroups = 12;
    private const double MostLegs = 2.5e7;

    private static readonly ConditionalWeakTable<Instance, VehicleGroup[]> Built = [];

    /// <summary>How many groups, or classes of trips, an instance of this size can afford.</summary>
    public static int Affordable(Instance instance) => (int)Math.Clamp(MostLegs / Math.Pow(instance.CustomerCount, 2), 1, MostGroups);

    /// <summary>A group for each type that can serve someone, as far as that is affordable. Null if time ran out.</summary>
    /// <remarks>Phases in one process share them. Building spends no counted work, so a run under a work limit is the same either way.</remarks>
    public static VehicleGroup[]? Of(Instance instance, Deadline deadline)
    {
        if (Built.TryGetValue(instance, out var known))
        {
            return known;
        }

        // Groups that the deadline cut short are true, but weak.
        var groups = Build(instance, deadline);
        return groups is null || deadline.Passed ? groups : Built.GetOrAdd(instance, groups);
    }

    /// <summary>What leaving a customer out costs. A shipment's ends are left out together, so each bears half.</summary>
    public static double PenaltyOf(Instance instance, int errand) =>
        instance.Ties.Partner[errand] is >= 0 and var partner ? (instance.Penalty[errand] + instance.Penalty[partner]) / 2 : instance.Penalty[errand];

    /// <summary>Every plan has a workday that is this long: the one that serves the remotest required customer.</summary>
    public static double LongestWorkday(Instance instance, VehicleGroup[] groups) => instance.Errands
        .Where(errand => !instance.IsOptional(errand))
        .Select(errand => groups
            .SelectMany(group => instance.Ways(errand).Where(way => group.Serves[way]), (group, way) => group.Away(way) + group.Service[way])
            .DefaultIfEmpty()
            .Min())
        .DefaultIfEmpty()
        .Max();

    private static VehicleGroup[]? Build(Instance instance, Deadline deadline)
    {
        List<Vehicle[]> groups = [.. instance.Vehicles.Where(vehicle => vehicle.Count > 0).GroupBy(vehicle => vehicle.Type, (_, type) => type.ToArray())];
        var most = Affordable(instance);
        if (groups.Count > most)
        {
            var alike = groups
                .OrderBy(type => (type[0].Capacity, type[0].Home))
                .GroupBy(type => (type[0].Capacity, type[0].Home, type[0].FixedCost, type[0].DistanceCost, type[0].MaxDuration, type[0].ShiftOpens))
                .ToList();
            groups = [.. alike.Chunk((alike.Count + most - 1) / most).Select(chunk => chunk.SelectMany(types => types).SelectMany(type => type).ToArray())];
        }

        var parts = groups.SelectMany(vehicles => 2 * groups.Count <= most ? FuelLegs.Divide(instance, vehicles) : [(vehicles, 0)]);
        List<VehicleGroup> found = [];
        foreach (var sharing in parts.GroupBy(
            part => (Legs: LegsOf(instance, part.Vehicles), part.Saved, Tank: FuelLegs.TankOf(part.Vehicles)),
            part => part.Vehicles))
        {
            var withSetups = SetupLegs.Of(instance, sharing.Key.Legs);
            if (FuelLegs.Of(instance, [.. sharing.SelectMany(vehicles => vehicles)], withSetups, sharing.Key.Saved, deadline) is not { } legs)
            {
                return null;
            }

            found.AddRange(sharing.Select(vehicles => new VehicleGroup(instance, vehicles, legs, deadline)));
        }

        return [.. found.Where(group => group.Serves.Contains(true))];
    }

    private static LegTable LegsOf(Instance instance, Vehicle[] vehicles) =>
        Array.TrueForAll(vehicles, vehicle => vehicle.Legs == vehicles[0].Legs) ? vehicles[0].Legs : instance.BestLegs;
}
