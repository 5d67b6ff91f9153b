using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>No leg carries more than the vehicle's capacity. The search measures it with <see cref="LoadSegment"/>.</summary>
internal sealed class LoadRule : RoutingRule
{
    private const int MostLoads = 32;
    private const double LegsPerOrderOver = 5;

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
        var names = LoadDimension.NamesIn(request.Stops).Take(MostLoads + 2).ToList();
        if (names.Count > MostLoads + 1)
        {
            request.Issues.Add("problem.customers", $"The orders name more than {MostLoads} loads. Use skills for what a vehicle only has or lacks.");
            return;
        }

        names.ForEach(name => ValidateCapacities(problem, name, request));
        foreach (var name in names.TakeWhile(_ => request.Issues.IsEmpty))
        {
            if (LoadDimension.ScaleOf(name, request.Stops) is { IsFineEnough: false } scale)
            {
                request.Issues.Add(
                    problem.Customers.Count > 0 ? "problem.customers" : "problem.shipments",
                    $"The demands{Of(name)} are too large to be added up with all their decimals. Round them to {scale.Decimals} decimals.");
            }
        }
    }

    /// <summary>In units of the first load, whichever way it travels.</summary>
    public override Excess Weights(Instance instance, TypicalLeg leg) => new(Load: LegsPerOrderOver * leg.Cost
        / TypicalLeg.OrOne(
            instance.Loads[0].Delivery.Zip(instance.Loads[0].Pickup, (delivery, pickup) => (double)Math.Max(delivery, Math.Abs(pickup))).Average()));

    public override bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to) => instance.Demand[from] + instance.Demand[to] > vehicle.Capacity;

    public override string? Obstacle(Reach reach) => reach.Instance.Demand[reach.Customer] > reach.Vehicle.Capacity
        ? $"its demand of {reach.Instance.Problem.Customers[reach.Customer].Demand} is over the capacity of {reach.Type.Capacity}: "
            + "split the order or use a larger vehicle."
        : null;

    /// <summary>A vehicle that cannot reload is loaded once a day.</summary>
    public override Issue? Shortage(Workload work)
    {
        var (instance, problem) = (work.Instance, work.Instance.Problem);
        if (work.Fleet.Any(vehicle => vehicle.ReloadAt.Length > 0)
            || work.Required.Sum(customer => (decimal)instance.Demand[customer]) <= work.MostOverAllDays(vehicle => (decimal)vehicle.Capacity))
        {
            return null;
        }

        var room = work.MostOverAllDays(vehicle => instance.TypeOf(vehicle).Capacity);
        var largest = work.Fleet.Select(instance.TypeOf).MaxBy(type => type.Capacity)!;
        var (path, limit) = problem.MaxVehicles <= work.Types.Sum(type => type.Count)
            ? ("problem.maxVehicles", "maxVehicles")
            : ("problem.vehicleTypes", $"the count of '{largest.Id}'");
        return new Issue(
            path,
            $"The customers need {work.Demand}, and the capacity of all vehicles together is {room}{(instance.Days > 1 ? $" over {instance.Days} days" : "")}. "
                + $"Raise {limit} by at least {Math.Ceiling((work.Demand - room) / (instance.Days * largest.Capacity))}, or set reloadAt.");
    }

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) =>
        loosen.EachType("capacity", type => $"with twice the capacity of '{type.Id}'", type => type with { Capacity = 2 * type.Capacity });

    private static string Of(string load) => load == LoadDimension.Unnamed ? "" : $" in '{load}'";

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
