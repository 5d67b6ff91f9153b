using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>One measure of the load, such as weight or volume, in whole units.</summary>
internal sealed class LoadDimension
{
    public const string Unnamed = "";

    private LoadDimension(string name, IReadOnlyList<Customer> stops, int nodes)
    {
        (Name, Scale, Delivery, Pickup) = (name, ScaleOf(name, stops), new long[nodes], new long[nodes]);
        foreach (var (node, stop) in stops.Index())
        {
            (Delivery[node], Pickup[node]) = (Scale.ToUnits(DeliveryOf(name, stop)), Scale.ToUnits(PickupOf(name, stop)));
        }
    }

    public string Name { get; }

    public LoadScale Scale { get; }

    /// <summary>By node: what is loaded at the depot for it.</summary>
    public long[] Delivery { get; }

    /// <summary>By node: what it then adds to the load. A shipment's delivery takes off what its pickup added.</summary>
    public long[] Pickup { get; }

    /// <summary>Those that some order uses, and at least one. The unnamed one comes first, and a drone always has it as its weight.</summary>
    public static LoadDimension[] Of(RoutingProblem problem, IReadOnlyList<Customer> stops, int nodes)
    {
        var names = NamesIn(stops).Where(name => stops.Any(stop => DeliveryOf(name, stop) > 0 || PickupOf(name, stop) > 0)).ToList();
        var needsUnnamed = names.Count == 0 || problem.VehicleTypes.Any(type => type.Drone is not null);
        return [.. (needsUnnamed ? names.Prepend(Unnamed).Distinct() : names).Select(name => new LoadDimension(name, stops, nodes))];
    }

    /// <summary>The unnamed one, and each that a stop mentions.</summary>
    public static IEnumerable<string> NamesIn(IReadOnlyList<Customer> stops) =>
        stops.SelectMany(stop => (stop.Demands?.Keys ?? []).Concat(stop.Pickups?.Keys ?? [])).Prepend(Unnamed).Distinct();

    public static LoadScale ScaleOf(string name, IReadOnlyList<Customer> stops) =>
        new([.. stops.Select(stop => DeliveryOf(name, stop)), .. stops.Select(stop => PickupOf(name, stop)).Where(pickup => pickup > 0)]);

    public static decimal DeliveryOf(string name, Customer stop) => name == Unnamed ? stop.Demand : stop.Demands?.GetValueOrDefault(name) ?? 0;

    public static decimal PickupOf(string name, Customer stop) => (name == Unnamed ? stop.Pickup : stop.Pickups?.GetValueOrDefault(name)) ?? 0;

    public static decimal CapacityOf(string name, VehicleType type) => name == Unnamed ? type.Capacity : type.Capacities?.GetValueOrDefault(name) ?? 0;
}
