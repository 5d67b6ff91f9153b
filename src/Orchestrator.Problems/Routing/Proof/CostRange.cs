using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Model;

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
        var timetables = instance.Vehicles.Where(vehicle => vehicle.HasTimetable)
            .Select(vehicle => DearestTimetables(instance, vehicle, worst[vehicle.Legs].Duration))
            .Sum();
        return timetables + instance.Penalty.Take(instance.CustomerCount).Sum(penalty => double.IsFinite(penalty) ? Math.Max(penalty, route) : route);
    }

    private static double LegsEach(Instance instance, Vehicle vehicle) => (vehicle.Yard < 0 ? 2.0 : 2 + instance.Days) * (1 + vehicle.Stations.Length);

    // If a route has a timetable, it has one that waits for nothing after the last time that the request names.
    private static double DearestTimetables(Instance instance, Vehicle vehicle, double longestLeg)
    {
        var (workdays, timing, customers) = (vehicle.Workdays, instance.Timing, instance.CustomerCount);
        var lastWait = instance.Opens.Concat(instance.Release)
            .Concat(timing.Windows.Select(windows => windows?[^1].Opens ?? 0))
            .Concat(workdays.Breaks.Select(pause => pause.Closes))
            .Append(vehicle.ShiftOpens)
            .Max();
        var leg = longestLeg * (workdays.Traffic?.Periods.Max(period => period.Factor) ?? 1);
        var resting = double.IsFinite(workdays.RestAfter) ? workdays.RestDuration * (1 + (leg / Math.Max(workdays.RestAfter, Instance.TimeTolerance))) : 0;
        var stop = vehicle.Service.Max() + timing.SharedSetup.Max() + instance.Loading.Max();
        var work = (customers * LegsEach(instance, vehicle) * (leg + resting + stop)) + (instance.Days * workdays.Breaks.Sum(pause => pause.Duration));
        var latest = Math.Min(
            instance.Days * (lastWait + work),
            Math.Min(vehicle.ShiftCloses, instance.Days > 1 ? double.PositiveInfinity : instance.Closes[vehicle.End]));
        return (vehicle.Count * instance.Days * workdays.Wages(latest)) + (latest * (timing.LateCost.Sum() + instance.LongestWorkdayCost));
    }

    private static double Largest(double[] legs) => legs.Where(double.IsFinite).DefaultIfEmpty().Max();
}
