using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A depot's capacity: what the trips that load there may use up in a day.</summary>
internal sealed class DocksRule : RoutingRule
{
    private const double LegsPerTripOver = 5;
    private const double RoundingError = 1e-9;

    /// <summary>The depots where a vehicle may load, and whose capacity admits a trip of it.</summary>
    public static int[] DocksOf(Instance instance, Vehicle vehicle) =>
    [
        .. (vehicle.StartsEmpty ? vehicle.ReloadAt : vehicle.ReloadAt.Prepend(vehicle.Home))
            .Where(dock => !(instance.Shared.DepotCapacity[dock - instance.CustomerCount] < vehicle.DepotUse)),
    ];

    public override void Validate(Depot depot, string path, RequestValidation request) => request.Issues.NotNegative($"{path}.capacity", depot.Capacity);

    public override void Validate(VehicleType type, string path, RequestValidation request) => request.Issues.NotNegative($"{path}.depotUse", type.DepotUse);

    public override Excess Weights(Instance instance, TypicalLeg leg) =>
        new(Quotas: LegsPerTripOver * leg.Cost / Math.Max(1, instance.Vehicles.Max(vehicle => vehicle.DepotUse)));

    public override string? Obstacle(Reach reach) => reach.Docks.Length > 0 ? null
        : DocksOf(reach.Instance, reach.Vehicle).Length > 0 ? "its goods are not on board, and the vehicle has no depot left to load them at: set reloadAt."
        : $"a trip uses up {reach.Vehicle.DepotUse} of a depot's capacity, which is more than any has where it may load: "
            + "raise a depot's capacity, or lower depotUse.";

    /// <summary>A depot sends out no more trips than its capacity has room for of the smallest, each no fuller than the largest.</summary>
    public override Issue? Shortage(Workload work)
    {
        var instance = work.Instance;
        var users = work.Fleet
            .SelectMany(vehicle => DocksOf(instance, vehicle).Select(dock => (dock, vehicle)))
            .ToLookup(use => use.dock, use => use.vehicle);
        double Sent(Func<Vehicle, double> load) => instance.Days * users.Sum(dock =>
            instance.Shared.DepotCapacity[dock.Key - instance.CustomerCount] is { } capacity && dock.All(vehicle => vehicle.DepotUse > 0)
                ? Math.Min(
                    capacity / dock.Min(vehicle => vehicle.DepotUse) * dock.Max(load),
                    capacity * dock.Max(vehicle => load(vehicle) / vehicle.DepotUse))
                : double.PositiveInfinity);

        return instance.Loads.Index()
            .Where(load => work.Least(customer => (double)load.Item.Delivery[customer]) > Sent(vehicle => vehicle.Capacities[load.Index]) * (1 + RoundingError))
            .Select(load => load.Item.Name)
            .Select(name => new Issue(
                "problem.depots",
                $"The customers need {work.Least(customer => LoadDimension.DeliveryOf(name, instance.Customers[customer]))}{LoadRule.Unit(name)}, "
                    + "and the depots' capacity allows trips that carry at most "
                    + $"{Sent(vehicle => (double)LoadDimension.CapacityOf(name, instance.TypeOf(vehicle))):G12}. "
                    + $"Raise a depot's capacity, or lower a depotUse."))
            .FirstOrDefault();
    }

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) => [loosen.Depots("capacity", depot => depot with { Capacity = null })];
}
