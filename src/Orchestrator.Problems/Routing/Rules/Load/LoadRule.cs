using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>No leg carries more than the vehicle's capacity. The search measures it with <see cref="LoadSegment"/>.</summary>
internal sealed class LoadRule : RoutingRule
{
    private const int MostLoads = 32;
    private const double LegsPerOrderOver = 5;

    /// <summary>What follows an amount of a load in a message.</summary>
    public static string Unit(string load) => load == LoadDimension.Unnamed ? "" : $" {load}";

    public override void Validate(VehicleType type, string path, RequestValidation request)
    {
        request.Issues.NotNegative($"{path}.capacity", type.StatedCapacity);
        request.Loads($"{path}.capacities", type.Capacities);
    }

    public override void Validate(Customer customer, string path, RequestValidation request)
    {
        request.Issues.NotNegative($"{path}.demand", customer.Demand);
        request.Issues.NotNegative($"{path}.pickup", customer.Pickup);
        request.Loads($"{path}.demands", customer.Demands);
        request.Loads($"{path}.pickups", customer.Pickups);
    }

    public override void Validate(Shipment shipment, string path, RequestValidation request)
    {
        request.Issues.NotNegative($"{path}.demand", shipment.Demand);
        request.Loads($"{path}.demands", shipment.Demands);
    }

    public override void Validate(RoutingProblem problem, RequestValidation request)
    {
        var names = LoadDimension.NamesIn(request.Stops)
            .Union(problem.VehicleTypes.SelectMany(type => type.Capacities?.Keys ?? []))
            .Take(MostLoads + 2)
            .ToList();
        if (names.Count > MostLoads + 1)
        {
            request.Issues.Add("problem", $"The orders and types name more than {MostLoads} loads. Use skills for what a vehicle only has or lacks.");
            return;
        }

        names.ForEach(name => ValidateCapacities(problem, name, request));
        foreach (var name in names.TakeWhile(_ => request.Issues.IsEmpty))
        {
            if (LoadDimension.ScaleOf(name, request.Stops) is { IsFineEnough: false } scale)
            {
                request.Issues.Add(
                    problem.Customers.Count > 0 ? "problem.customers" : "problem.shipments",
                    $"The demands{(name == LoadDimension.Unnamed ? "" : $" in{Unit(name)}")} are too large to be added up with all their "
                        + $"decimals. Round them to {scale.Decimals} decimals.");
            }
        }
    }

    /// <summary>In units of the first load, whichever way it travels.</summary>
    public override Excess Weights(Instance instance, TypicalLeg leg) => new(Load: LegsPerOrderOver * leg.Cost / FurtherLoad.MeanOrder(instance.Loads[0]));

    public override IEnumerable<ITripCharge> Charges(Instance instance, Vehicle vehicle) =>
        instance.Loads.Zip(vehicle.Capacities).Skip(1).Select(load => new FurtherLoad(instance, load.First, load.Second));

    /// <summary>What the two stops alone put on board must fit before the first, between them, and after the second.</summary>
    public override bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to) => instance.Loads.Index().Any(entry =>
    {
        var (load, arePartners) = (entry.Item, instance.Ties.Partner[from] == to);
        var (taken, toDrop) = (Math.Max(0, load.Pickup[from]), load.Delivery[to] + (arePartners ? 0 : Math.Max(0, -load.Pickup[to])));
        var (before, after) = (load.Delivery[from] + Math.Max(0, -load.Pickup[from]) + toDrop, arePartners ? 0 : taken + Math.Max(0, load.Pickup[to]));
        return Math.Max(before, Math.Max(taken + toDrop, after)) > vehicle.Capacities[entry.Index];
    });

    public override string? Obstacle(Reach reach)
    {
        foreach (var (index, load) in reach.Instance.Loads.Index())
        {
            var (delivery, pickup) = (load.Delivery[reach.Customer], load.Pickup[reach.Customer]);
            if (Math.Max(delivery, pickup) > reach.Vehicle.Capacities[index])
            {
                var (field, amount) = delivery >= pickup
                    ? ("demand", LoadDimension.DeliveryOf(load.Name, reach.Stop))
                    : (reach.Instance.Ties.IsOrigin(reach.Customer) ? "demand" : "pickup", LoadDimension.PickupOf(load.Name, reach.Stop));
                return $"its {field} of {amount}{Unit(load.Name)} is over the capacity of {LoadDimension.CapacityOf(load.Name, reach.Type)}: "
                    + $"{(reach.Stop.Group is null && reach.Terms.Stop(reach.Customer)?.Split != true ? "set split on the order, or " : "")}use "
                    + $"a larger vehicle.";
            }
        }

        return null;
    }

    /// <summary>What comes from the depots, and what goes back to them, must each fit in all trips together.</summary>
    public override Issue? Shortage(Workload work) =>
        work.Fleet.All(vehicle => vehicle.ReloadAt.Length == 0 || work.Instance.TypeOf(vehicle).MaxTrips is not null)
            ? Enumerable.Range(0, work.Instance.Loads.Length)
                .Select(load => Shortage(work, load, collecting: false) ?? Shortage(work, load, collecting: true))
                .FirstOrDefault(issue => issue is not null)
            : null;

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) =>
    [
        .. loosen.EachType("capacity", type => $"with twice the capacity of '{type.Id}'", type => type with { StatedCapacity = 2 * type.StatedCapacity }),
        .. from type in loosen.Types
           from name in type.Item.Capacities?.Keys ?? []
           let doubled = type.Item.Capacities!.ToDictionary(load => load.Key, load => load.Key == name ? 2 * load.Value : load.Value)
           select new[]
           {
               loosen.Type(
                   type.Index,
                   $"capacities.{name}",
                   $"with twice the capacity of '{type.Item.Id}' for '{name}'",
                   type.Item with { Capacities = doubled }),
           },
    ];

    private static Issue? Shortage(Workload work, int index, bool collecting)
    {
        var (instance, problem, load) = (work.Instance, work.Terms.Request, work.Instance.Loads[index]);

        // A morning that goes on with yesterday's trip has room for pickups, and loads nothing.
        decimal Trips(Vehicle vehicle) =>
            vehicle.ReloadAt.Length == 0
                ? 1
                : Math.Min(instance.TypeOf(vehicle).MaxTrips!.Value, instance.CustomerCount) + (collecting && instance.Days > 1 ? 1 : 0);
        decimal Need(Func<int, decimal> delivery, Func<int, decimal> pickup) =>
            work.Least(customer => !collecting ? delivery(customer) : instance.Collects[customer] ? pickup(customer) : 0);
        decimal Daily(Vehicle vehicle) => Trips(vehicle) * LoadDimension.CapacityOf(load.Name, instance.TypeOf(vehicle));

        if (Need(customer => load.Delivery[customer], customer => load.Pickup[customer])
            <= work.MostOverAllDays(vehicle => Trips(vehicle) * vehicle.Capacities[index]))
        {
            return null;
        }

        var need = Need(
            customer => LoadDimension.DeliveryOf(load.Name, instance.Customers[customer]),
            customer => LoadDimension.PickupOf(load.Name, instance.Customers[customer]));
        var (room, largest) = (work.MostOverAllDays(Daily), work.Fleet.MaxBy(Daily)!);
        var (path, limit) = problem.MaxVehicles <= work.Types.Sum(type => type.Count)
            ? ("problem.maxVehicles", "maxVehicles")
            : ("problem.vehicleTypes", $"the count of '{work.Terms.Id(largest)}'");
        var more = Daily(largest) > 0 ? $" by at least {Math.Ceiling((need - room) / (instance.Days * Daily(largest)))}" : "";
        return new Issue(
            path,
            $"The customers {(collecting ? "hand over" : "need")} {need}{Unit(load.Name)}, and the capacity of all vehicles together is {room}"
                + $"{(instance.Days > 1 ? $" over {instance.Days} days" : "")}. "
                + $"Raise {limit}{more}, or {(largest.ReloadAt.Length == 0 ? "set reloadAt" : "raise maxTrips")}.");
    }

    private static void ValidateCapacities(RoutingProblem problem, string name, RequestValidation request)
    {
        if (request.Stops.FirstOrDefault(stop => LoadDimension.DeliveryOf(name, stop) > 0 || LoadDimension.PickupOf(name, stop) > 0) is not { } user)
        {
            return;
        }

        foreach (var (path, type) in problem.VehicleTypes.At("problem.vehicleTypes"))
        {
            if (name == LoadDimension.Unnamed && type.StatedCapacity is null)
            {
                request.Issues.Add($"{path}.capacity", $"capacity is missing, and '{user.Id}' has a load. Add it.");
            }
            else if (name != LoadDimension.Unnamed && type.Capacities?.ContainsKey(name) != true)
            {
                var stated = type.Capacities is { Count: > 0 } others ? $" It states '{string.Join("', '", others.Keys.Take(MostLoads))}'." : "";
                request.Issues.Add(
                    $"{path}.capacities",
                    $"'{type.Id}' has no capacity for '{name}', which '{user.Id}' has.{stated} Add it, as 0 if the type carries none.");
            }
        }
    }
}
