using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rewriting;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>What a routing plan can cost, whatever its routes.</summary>
internal static class CostRange
{
    private const double Headroom = 1.01;

    public static CostScale Of(Instance instance, Scoreboard scoreboard) =>
        new(scoreboard, instance.Granularity, DearestPlan(instance) is > 0 and var dearest ? Headroom * dearest : 1);

    /// <summary>The least that the legs into the customers, or their penalties, cost together.</summary>
    public static double LeastOfArrivals(Instance instance)
    {
        var rate = instance.Vehicles.Select(vehicle => vehicle.DistanceCost).DefaultIfEmpty().Min();
        double ShortestLegTo(int customer) => Enumerable.Range(0, instance.NodeCount)
            .Where(from => from != customer).Select(from => instance.Distance(from, customer)).Where(double.IsFinite).DefaultIfEmpty().Min();
        return instance.Errands.Sum(errand => Math.Min(instance.Penalty[errand], rate * instance.Ways(errand).Min(ShortestLegTo)));
    }

    // Each customer is left out, or is the only one on a route of the dearest legs. A best plan passes no station twice between other stops.
    private static double DearestPlan(Instance instance)
    {
        var worst = instance.Vehicles
            .Select(vehicle => vehicle.Legs)
            .Distinct()
            .ToDictionary(legs => legs, legs => (Distance: Largest(legs.Distances), Duration: Largest(legs.Durations)));
        double DearestLeg(Vehicle vehicle) => (worst[vehicle.Legs].Distance * vehicle.DistanceCost)
            + (vehicle.Battery is { } battery
                ? battery.EnergyCost * Math.Min(battery.Capacity, worst[vehicle.Legs].Duration * battery.Power(vehicle.Capacity))
                : 0);
        var route = instance.Vehicles
            .Select(vehicle => vehicle.FixedCost + (LegsEach(instance, vehicle) * DearestLeg(vehicle)) + (vehicle.VisitCost?.Max() ?? 0))
            .DefaultIfEmpty()
            .Max();
        var timetables = Array.Exists(instance.Vehicles, vehicle => vehicle.HasTimetable) ? new CostCeiling(instance).OfTime : 0;
        return timetables + instance.Penalty.Take(instance.CustomerCount).Sum(penalty => double.IsFinite(penalty) ? Math.Max(penalty, route) : route);
    }

    private static double LegsEach(Instance instance, Vehicle vehicle) => (vehicle.Yard < 0 ? 2.0 : 2 + instance.Days) * (1 + vehicle.Stations.Length);

    private static double Largest(double[] legs) => legs.Where(double.IsFinite).DefaultIfEmpty().Max();
}
