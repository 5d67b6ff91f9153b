using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>Makes a vehicle of each type for each home and end that it may have.</summary>
internal static class VehicleTable
{
    /// <summary>An end is null where the route ends at its last stop.</summary>
    public static IEnumerable<(string Home, string? End)> HomesAndEnds(VehicleType type)
    {
        var depots = (type.OtherDepots ?? []).Prepend(type.Depot).Distinct().ToList();
        return
            from home in depots
            from end in type.EndsElsewhere == true ? depots.Cast<string?>() : [type.EndsAtLastStop == true ? null : type.EndDepot ?? home]
            select (home, end);
    }

    public static Vehicle[] Of(Instance instance, Func<Travel, LegTable> legsOf)
    {
        var vehicles =
            from type in instance.Problem.VehicleTypes.Index()
            let common = ToVehicle(instance, type.Index, legsOf(type.Item.Travel ?? instance.Problem.Travel))
            from depots in HomesAndEnds(type.Item)
            let home = instance.NodeOf[depots.Home]
            let end = depots.End is null ? instance.OpenEnd : instance.NodeOf[depots.End]
            let roams = type.Item.EndsElsewhere == true
            let yard = common.StartsEmpty || instance.Days > 1 ? instance.YardOf(home, roams || instance.Days == 1 ? home : end) : -1
            select common with { Home = home, End = end, Yard = yard, UpsetsBalance = roams && home != end };
        return [.. vehicles.Select((vehicle, index) => vehicle with { Index = index })];
    }

    private static Vehicle ToVehicle(Instance instance, int index, LegTable legs)
    {
        var (problem, type) = (instance.Problem, instance.Problem.VehicleTypes[index]);
        var stations = type.Range is null ? [] : type.RefuelAt ?? (problem.Stations ?? []).Select(station => station.Id);
        long[] capacities = [.. instance.Loads.Select(load => load.Scale.ToUnits(LoadDimension.CapacityOf(load.Name, type)))];
        var workdays = new Workdays(problem, type);
        return new Vehicle
        {
            Index = -1,
            Home = -1,
            End = -1,
            Yard = -1,
            Type = index,
            Count = Math.Min(Math.Min(type.Count ?? int.MaxValue, problem.MaxVehicles ?? int.MaxValue), instance.CustomerCount),
            Capacity = capacities[0],
            Capacities = capacities,
            Service = instance.Customers.Any(customer => customer.ServiceTimes is not null) ? instance.ServiceBy([type]) : instance.Service,
            DeliveriesFirst = type.DeliveriesFirst == true && instance.HasPickups,
            MustDeliver = type.MustDeliver == true,
            VisitCost = instance.Adjustments.VisitCost is { } cost
                ? [.. instance.Places.Select(place => place is Customer ? cost(type.Id, place.Id) : 0)]
                : null,
            Workdays = workdays,
            HasTimetable = !workdays.IsPlain || !instance.Timing.IsPlain || instance.LongestWorkdayCost > 0,
            StartsEmpty = type.StartsEmpty ?? false,
            KeepsCargo = type.KeepsCargo ?? (type.MaxRideTime is null && type.EndDepot is null && type.EndsAtLastStop != true),
            Legs = legs,
            ReloadAt = [.. (type.ReloadAt ?? []).Select(depot => instance.NodeOf[depot]).Distinct()],
            Range = Instance.OrInfinity(type.Range),
            Stations = [.. stations.Select(station => instance.NodeOf[station]).Distinct()],
            DepotUse = type.DepotUse ?? 1,
            ShiftOpens = (double)(type.Shift?[0] ?? 0),
            ShiftCloses = Instance.OrInfinity(type.Shift?[1]),
            FixedCost = (double)type.FixedCost,
            DistanceCost = (double)type.DistanceCost,
            MaxDuration = Instance.OrInfinity(type.MaxDuration),
            MaxRideTime = Instance.OrInfinity(type.MaxRideTime),
            Battery = type.Drone is null ? null : new Battery(type.Drone, instance.LoadUnit),
            Resources = [.. instance.Rules.SelectMany(rule => rule.Resources(instance, type))],
            MayServe = instance.Ties.Admitting(instance.Customers, type),
        };
    }
}
