using System.Runtime.CompilerServices;
using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>
/// A valid routing problem in flat arrays, which nobody changes. Nodes are the customers, from 0, and then the depots.
/// Every array below that is not a matrix has an entry for each node.
/// </summary>
internal sealed class Instance
{
    /// <summary>A time may pass its limit by this much: half of what the checker allows.</summary>
    public const double TimeTolerance = 5e-7;

    private static readonly ConditionalWeakTable<RoutingProblem, Instance> Built = [];

    private readonly Lazy<Granularity> granularity;

    private Instance(RoutingProblem problem, Instance? samePlaces = null)
    {
        Problem = problem;
        Places = [.. problem.Customers, .. problem.Depots];
        CustomerCount = problem.Customers.Count;
        NodeCount = Places.Count;
        NodeOf = Places.Index().ToDictionary(place => place.Item.Id, place => place.Index);

        var roads = new RoadNetwork(problem.Travel, Places);
        Distances = samePlaces?.Distances ?? roads.Distances();
        Durations = samePlaces?.Durations ?? TabulateDurations(roads);

        var scale = new LoadScale(problem.Customers);
        LoadUnit = scale.Unit;
        Demand = ByNode(customer => scale.ToUnits(customer.Demand), _ => 0);
        Opens = ByNode(customer => (double)(customer.Window?[0] ?? 0), depot => (double)(depot.Window?[0] ?? 0));
        Closes = ByNode(customer => OrInfinity(customer.Window?[1]), depot => OrInfinity(depot.Window?[1]));
        Service = ByNode(customer => (double)customer.ServiceTime, _ => 0);
        Release = ByNode(customer => (double)customer.ReleaseTime, _ => 0);
        Loading = ByNode(customer => (double)customer.LoadingTime, depot => (double)depot.DockingTime);
        Penalty = ByNode(customer => OrInfinity(customer.Penalty), _ => 0);
        Vehicles = [.. problem.VehicleTypes.Select((type, index) => ToVehicle(type, index, scale))];
        granularity = new(FindGranularity);
    }

    public RoutingProblem Problem { get; }

    public IReadOnlyList<Place> Places { get; }

    public IReadOnlyDictionary<string, int> NodeOf { get; }

    public int CustomerCount { get; }

    public int NodeCount { get; }

    /// <summary>At <c>from * NodeCount + to</c>; infinite where there is no road.</summary>
    public double[] Distances { get; }

    /// <summary>Laid out as <see cref="Distances"/>, and the same array where the two are equal.</summary>
    public double[] Durations { get; }

    /// <summary>The quantity that one unit of demand or capacity stands for.</summary>
    public double LoadUnit { get; }

    public long[] Demand { get; }

    public double[] Opens { get; }

    /// <summary>Infinite without a window.</summary>
    public double[] Closes { get; }

    /// <summary>0 at a depot.</summary>
    public double[] Service { get; }

    public double[] Release { get; }

    /// <summary>A customer's loading time, or a depot's docking time.</summary>
    public double[] Loading { get; }

    /// <summary>The cost of leaving a customer out; infinite if it must be served.</summary>
    public double[] Penalty { get; }

    public Vehicle[] Vehicles { get; }

    /// <summary>What every plan's cost is a multiple of.</summary>
    public Granularity Granularity => granularity.Value;

    /// <summary>Phases that run in one process on the same problem share its matrices.</summary>
    public static Instance Of(RoutingProblem problem) => Built.GetValue(problem, static problem => new Instance(problem));

    /// <summary>A problem with the same places and travel but other rules. It shares the matrices.</summary>
    public Instance Variant(RoutingProblem problem) => new(problem, this);

    public bool IsDepot(int node) => node >= CustomerCount;

    public bool IsOptional(int customer) => double.IsFinite(Penalty[customer]);

    public double Distance(int from, int to) => Distances[(from * NodeCount) + to];

    public double Duration(int from, int to) => Durations[(from * NodeCount) + to];

    private static double OrInfinity(decimal? limit) => (double?)limit ?? double.PositiveInfinity;

    private T[] ByNode<T>(Func<Customer, T> ofCustomer, Func<Depot, T> ofDepot) =>
        [.. Problem.Customers.Select(ofCustomer), .. Problem.Depots.Select(ofDepot)];

    private double[] TabulateDurations(RoadNetwork roads)
    {
        var speed = Problem.Travel.Speed ?? 1;
        if (Problem.Travel.Duration is null)
        {
            return speed == 1 ? Distances : Array.ConvertAll(Distances, distance => distance / speed);
        }

        var durations = new double[Distances.Length];
        for (var leg = 0; leg < durations.Length; leg++)
        {
            durations[leg] = roads.Duration(leg / NodeCount, leg % NodeCount);
        }

        return durations;
    }

    private Vehicle ToVehicle(VehicleType type, int index, LoadScale scale) => new()
    {
        Index = index,
        Count = Math.Min(type.Count ?? int.MaxValue, CustomerCount),
        Capacity = scale.ToUnits(type.Capacity),
        Home = NodeOf[type.Depot],
        ReloadAt = [.. (type.ReloadAt ?? []).Select(depot => NodeOf[depot]).Distinct()],
        FixedCost = (double)type.FixedCost,
        DistanceCost = (double)type.DistanceCost,
        MaxDuration = OrInfinity(type.MaxDuration),
        MaxRideTime = OrInfinity(type.MaxRideTime),
        Battery = type.Drone is null ? null : new Battery(type.Drone, LoadUnit),
        MayServe = [.. Problem.Customers.Select(customer => customer.VehicleTypes?.Contains(type.Id) ?? true)],
    };

    private Granularity FindGranularity()
    {
        var legStep = Problem.Travel.Rounding is LegRounding.Floor or LegRounding.Nearest
            ? Math.Pow(10, -(Problem.Travel.Decimals ?? 0))
            : Granularity.Of(Distances).Step;
        return legStep == 0 || Vehicles.Any(vehicle => vehicle.Battery is { EnergyCost: > 0 })
            ? default
            : Granularity.Of([.. Penalty, .. Vehicles.Select(vehicle => vehicle.FixedCost), .. Vehicles.Select(vehicle => vehicle.DistanceCost * legStep)]);
    }
}
