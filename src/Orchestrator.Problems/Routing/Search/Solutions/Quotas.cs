using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search.Solutions;

/// <summary>
/// What routes share, as one numbered list of upper limits: each type's vehicles, all vehicles, each depot's capacity on
/// each day, and how many more of a type each depot sends than it gets back.
/// </summary>
internal sealed class Quotas
{
    private static readonly ConditionalWeakTable<Instance, Quotas> Built = [];

    private readonly Instance instance;
    private readonly (int Home, int End)[] balances;

    private Quotas(Instance instance)
    {
        this.instance = instance;
        long[] types = [.. instance.Vehicles.DistinctBy(vehicle => vehicle.Type).Select(vehicle => vehicle.Count)];
        LimitsDocks = Array.Exists(instance.Shared.DepotCapacity, capacity => capacity is not null);
        var docks = LimitsDocks
            ? instance.Shared.DepotCapacity.SelectMany(capacity => Enumerable.Repeat(capacity ?? (long.MaxValue / 4), instance.Days)).ToArray()
            : [];
        (AllVehicles, FirstBalance) = (types.Length, types.Length + 1 + docks.Length);

        var homes = instance.Vehicles
            .Select(vehicle => (vehicle.Type, vehicle.Home))
            .Distinct()
            .Index()
            .ToDictionary(home => home.Item, home => FirstBalance + home.Index);
        balances = Array.ConvertAll(
            instance.Vehicles,
            vehicle => (homes[(vehicle.Type, vehicle.Home)], homes[(vehicle.Type, vehicle.UpsetsBalance ? vehicle.End : vehicle.Home)]));
        Limits = [.. types, instance.Problem.MaxVehicles ?? int.MaxValue, .. docks, .. new long[homes.Count]];
    }

    /// <summary>The first ones are the types', by their index.</summary>
    public long[] Limits { get; }

    public int AllVehicles { get; }

    public int FirstBalance { get; }

    public bool LimitsDocks { get; }

    public static Quotas Of(Instance instance) => Built.GetValue(instance, static instance => new Quotas(instance));

    public int Dock(int depot, int day) => AllVehicles + 1 + ((depot - instance.CustomerCount) * instance.Days) + day;

    /// <summary>A route adds 1 to the first and takes 1 from the second.</summary>
    public (int Home, int End) Balances(Vehicle vehicle) => balances[vehicle.Index];

    public long[] UsedBy(IEnumerable<Route> routes)
    {
        var used = new long[Limits.Length];
        foreach (var route in routes)
        {
            var vehicle = instance.Vehicles[route.Vehicle];
            used[vehicle.Type]++;
            used[AllVehicles]++;
            used[Balances(vehicle).Home]++;
            used[Balances(vehicle).End]--;
            foreach (var (depot, day) in LimitsDocks ? instance.Shared.Loadings(route) : [])
            {
                used[Dock(depot, day)] += vehicle.DepotUse;
            }
        }

        return used;
    }
}
