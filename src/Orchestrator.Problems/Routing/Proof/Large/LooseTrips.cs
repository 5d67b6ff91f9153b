using System.Numerics;
using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Proof.Large;

/// <summary>
/// A relaxation for large problems: any number of trips, each from any depot to any depot, by a vehicle with the best
/// features of all types. Of the time rules it keeps only that one customer cannot follow another whose window is too late.
/// </summary>
internal sealed class LooseTrips
{
    private readonly double[] earliestDone;
    private readonly double[] latestStart;

    public LooseTrips(Instance instance)
    {
        Instance = instance;
        var vehicles = Array.FindAll(instance.Vehicles, vehicle => vehicle.Count > 0);
        int[] depots = [.. vehicles.SelectMany(vehicle => vehicle.ReloadAt.Append(vehicle.Home)).Distinct()];
        var customers = Enumerable.Range(0, instance.CustomerCount);
        DistanceCost = vehicles.Select(vehicle => vehicle.DistanceCost).DefaultIfEmpty().Min();
        Capacity = vehicles.Select(vehicle => vehicle.Capacity).DefaultIfEmpty().Max();
        earliestDone = [.. customers.Select(customer => Math.Max(instance.Opens[customer], instance.Release[customer]) + instance.Service[customer])];
        latestStart = [.. customers.Select(customer => (instance.Closes[customer] * (1 + 1e-14)) + (2 * Instance.TimeTolerance))];

        // Only where no vehicle reloads does each trip pay a fixed cost.
        var fixedCost = vehicles.Select(vehicle => vehicle.FixedCost).DefaultIfEmpty().Min();
        var reloads = vehicles.Any(vehicle => vehicle.ReloadAt.Length > 0);
        BaseCost = reloads && !customers.All(instance.IsOptional) ? fixedCost : 0;
        double Cheapest(Func<int, double> distance) => depots.Select(depot => Cost(distance(depot))).Append(double.PositiveInfinity).Min();
        Out = [.. customers.Select(customer => Cheapest(depot => instance.Distance(depot, customer)) + (reloads ? 0 : fixedCost))];
        Back = [.. customers.Select(customer => Cheapest(depot => instance.Distance(customer, depot)))];
    }

    public Instance Instance { get; }

    public int Customers => Instance.CustomerCount;

    public double DistanceCost { get; }

    public long Capacity { get; }

    /// <summary>What every plan costs beside its trips and penalties.</summary>
    public double BaseCost { get; }

    /// <summary>By customer, the cost of starting a trip with it.</summary>
    public double[] Out { get; }

    /// <summary>By customer, the cost of ending a trip with it.</summary>
    public double[] Back { get; }

    /// <summary>The cost of going from one customer straight to another; infinite if no trip does.</summary>
    public double Leg(int from, int to) =>
        from != to && Instance.Demand[from] + Instance.Demand[to] <= Capacity && earliestDone[from] + Instance.Duration(from, to) <= latestStart[to]
            ? Cost(Instance.Distance(from, to))
            : double.PositiveInfinity;

    /// <summary>False only if none of a vector's worth of legs, to the customers from <paramref name="first"/> on, costs less than its limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasLegUnder(int from, int first, Vector<double> limits)
    {
        var leg = (from * Instance.NodeCount) + first;
        var inTime = Vector.LessThanOrEqual(new Vector<double>(earliestDone[from]) + new Vector<double>(Instance.Durations, leg), new Vector<double>(latestStart, first));
        return (Vector.LessThan(new Vector<double>(Instance.Distances, leg) * DistanceCost, limits) & inTime) != Vector<long>.Zero;
    }

    private double Cost(double distance) => double.IsFinite(distance) ? distance * DistanceCost : distance;
}
