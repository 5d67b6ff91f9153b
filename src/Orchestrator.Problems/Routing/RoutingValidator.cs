using Orchestrator.Contracts;
using Orchestrator.Optimization.Input;
using Orchestrator.Optimization.Roads;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing;

/// <summary>Finds the faults of a routing request. The initial plan has none: what does not fit in it is repaired.</summary>
internal static class RoutingValidator
{
    private const int MostVehicleTypes = 1_000;

    // Keeps the power model's products and quotients well inside a double.
    private const double LeastConstant = 1e-9;

    public static void Validate(RoutingProblem problem, IssueList issues)
    {
        List<(string Path, Place Place)> places =
        [
            .. problem.Depots.Select((depot, index) => ($"problem.depots[{index}]", (Place)depot)),
            .. problem.Customers.Select((customer, index) => ($"problem.customers[{index}]", (Place)customer)),
        ];
        TravelValidator.ValidatePlaces(places, issues);
        TravelValidator.Validate(problem.Travel, "problem.travel", places, issues);
        ValidateDepots(problem.Depots, issues);
        ValidateFleet(problem, issues);
        ValidateCustomers(problem, issues);
    }

    private static void ValidateDepots(IReadOnlyList<Depot> depots, IssueList issues)
    {
        if (depots.Count == 0)
        {
            issues.Add("problem.depots", "There is no depot. Add one.");
        }

        foreach (var (index, depot) in depots.Index())
        {
            issues.Window($"problem.depots[{index}].window", depot.Id, depot.Window);
            issues.NotNegative($"problem.depots[{index}].dockingTime", depot.DockingTime);
        }
    }

    private static void ValidateFleet(RoutingProblem problem, IssueList issues)
    {
        if (problem.VehicleTypes.Count is 0 or > MostVehicleTypes)
        {
            issues.Add("problem.vehicleTypes", $"There are {problem.VehicleTypes.Count} vehicle types. Give between 1 and {MostVehicleTypes}, with a count for vehicles that are alike.");
        }

        issues.UniqueIds(problem.VehicleTypes.Select((type, index) => ($"problem.vehicleTypes[{index}].id", type.Id)));
        var depots = problem.Depots.Select(depot => depot.Id).ToHashSet();
        foreach (var (index, type) in problem.VehicleTypes.Index())
        {
            var path = $"problem.vehicleTypes[{index}]";
            issues.NotNegative($"{path}.count", type.Count);
            issues.NotNegative($"{path}.capacity", type.Capacity);
            issues.NotNegative($"{path}.fixedCost", type.FixedCost);
            issues.NotNegative($"{path}.distanceCost", type.DistanceCost);
            issues.NotNegative($"{path}.maxDuration", type.MaxDuration);
            issues.NotNegative($"{path}.maxRideTime", type.MaxRideTime);
            issues.Reference($"{path}.depot", type.Depot, depots, "depot");
            foreach (var (position, depot) in (type.ReloadAt ?? []).Index())
            {
                issues.Reference($"{path}.reloadAt[{position}]", depot, depots, "depot");
            }

            if (type.Drone is { } drone)
            {
                ValidateDrone($"{path}.drone", drone, issues);
            }
        }
    }

    private static void ValidateDrone(string path, Drone drone, IssueList issues)
    {
        issues.Positive($"{path}.batteryCapacity", drone.BatteryCapacity);
        issues.NotNegative($"{path}.energyCost", drone.EnergyCost);
        issues.NotNegative($"{path}.frameWeight", drone.FrameWeight);
        issues.NotNegative($"{path}.batteryWeight", drone.BatteryWeight);
        issues.Positive($"{path}.rotors", drone.Rotors);
        issues.Between($"{path}.rotorArea", drone.RotorArea, LeastConstant, Limits.Magnitude);
        issues.Between($"{path}.airDensity", drone.AirDensity, LeastConstant, Limits.Magnitude);
        issues.Positive($"{path}.gravity", drone.Gravity);
        issues.Positive($"{path}.secondsPerTimeUnit", drone.SecondsPerTimeUnit);
    }

    private static void ValidateCustomers(RoutingProblem problem, IssueList issues)
    {
        var types = problem.VehicleTypes.Select(type => type.Id).ToHashSet();
        foreach (var (index, customer) in problem.Customers.Index())
        {
            var path = $"problem.customers[{index}]";
            issues.NotNegative($"{path}.demand", customer.Demand);
            issues.NotNegative($"{path}.serviceTime", customer.ServiceTime);
            issues.NotNegative($"{path}.releaseTime", customer.ReleaseTime);
            issues.NotNegative($"{path}.loadingTime", customer.LoadingTime);
            issues.NotNegative($"{path}.penalty", customer.Penalty);
            issues.Window($"{path}.window", customer.Id, customer.Window);
            foreach (var (position, type) in (customer.VehicleTypes ?? []).Index())
            {
                issues.Reference($"{path}.vehicleTypes[{position}]", type, types, "vehicle type");
            }
        }

        if (issues.IsEmpty && new LoadScale(problem.Customers) is { IsFineEnough: false } scale)
        {
            issues.Add("problem.customers", $"The demands are too large to be added up with all their decimals. Round them to {scale.Decimals} decimals.");
        }
    }
}
