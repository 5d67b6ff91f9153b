using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rewriting;

/// <summary>What no plan costs more than, so long as it has its best timetables and passes no station twice on one way.</summary>
internal sealed class CostCeiling
{
    private readonly Instance instance;
    private readonly Vehicle[] vehicles;
    private readonly int routes;

    public CostCeiling(Instance instance)
    {
        (this.instance, vehicles) = (instance, Array.FindAll(instance.Vehicles, vehicle => vehicle.Count > 0));
        var fleet = vehicles.DistinctBy(vehicle => vehicle.Type).Sum(vehicle => (long)vehicle.Count);
        routes = (int)Math.Min(fleet, Math.Min(instance.Problem.MaxVehicles ?? int.MaxValue, instance.CustomerCount));
    }

    public double Total => instance.Penalty.Where(double.IsFinite).Sum() + (routes == 0 ? 0 : OfRoutes + OfTime);

    /// <summary>Wages, lateness and the price of the longest workday.</summary>
    public double OfTime
    {
        get
        {
            if (routes == 0 || !Array.Exists(vehicles, vehicle => vehicle.HasTimetable))
            {
                return 0;
            }

            var dusk = Dusk();
            double Longest(Vehicle vehicle) => Math.Max(0, Math.Min(
                vehicle.MaxDuration,
                Math.Min(dusk, Math.Min(vehicle.ShiftCloses, instance.Closes[vehicle.End])) - Math.Max(vehicle.ShiftOpens, instance.Opens[vehicle.Home])));
            double Lateness(int stop) => instance.Timing.LateCost[stop] * Math.Max(0, Math.Min(dusk, instance.Closes[stop]) - instance.Timing.Due[stop]);
            return ((double)routes * instance.Days * vehicles.Max(vehicle => vehicle.Workdays.Wages(Longest(vehicle))))
                + (instance.LongestWorkdayCost * vehicles.Max(Longest))
                + Customers.Sum(Lateness);
        }
    }

    private IEnumerable<int> Customers => Enumerable.Range(0, instance.CustomerCount);

    private double OfRoutes => (routes * vehicles.Max(vehicle => vehicle.FixedCost))
        + Customers.Sum(stop => vehicles.Max(vehicle => vehicle.VisitCost?[stop] ?? 0))
        + Driving(legs => legs.Distances, vehicle => vehicle.DistanceCost)
        + (Legs * vehicles.Max(vehicle => vehicle.Battery is { } battery ? battery.Capacity * battery.EnergyCost : 0));

    private double Legs => LegsPerStop(instance.Problem) * instance.CustomerCount;

    /// <summary>
    /// Each stop accounts for the legs to it and from it, and with empty runs or nights, for those to and from its dock and to its route's end.
    /// </summary>
    public static double LegsPerStop(Contracts.RoutingProblem problem) =>
        (problem.Days > 1 || problem.VehicleTypes.Any(type => type.StartsEmpty == true) ? 5.0 : 2) * (1 + (problem.Stations?.Count ?? 0));

    /// <summary>The last opening, and then all the work of the plan.</summary>
    private double Dusk()
    {
        var rules = vehicles.Select(vehicle => vehicle.Workdays).ToList();
        var opening = instance.Opens.Concat(instance.Release)
            .Concat(instance.Timing.Windows.Select(windows => windows?[^1].Opens ?? 0))
            .Concat(vehicles.Select(vehicle => vehicle.ShiftOpens))
            .Concat(rules.SelectMany(rule => rule.Breaks.Select(pause => pause.Closes).Append(rule.Traffic?.Periods[^1].To ?? 0)))
            .Max();
        var docking = instance.Loading.Skip(instance.CustomerCount).Max();
        var stays = Customers.Sum(stop =>
            vehicles.Max(vehicle => vehicle.Service[stop]) + instance.Timing.SharedSetup[stop] + instance.Loading[stop] + docking);
        return opening + stays
            + (Legs * instance.Service.Skip(instance.CustomerCount).Max())
            + Driving(legs => legs.Durations, vehicle => vehicle.Workdays.Slowdown)
            + (instance.Days * rules.Max(rule => rule.Breaks.Sum(pause => pause.Duration + rule.RestDuration)))
            + ((instance.Days + instance.CustomerCount) * rules.Max(rule => rule.RestDuration));
    }

    /// <summary>The longest leg into each customer, and the longest of all for each other leg that a plan can have.</summary>
    private double Driving(Func<LegTable, double[]> measure, Func<Vehicle, double> rate)
    {
        var into = new double[instance.NodeCount];
        foreach (var sharing in vehicles.GroupBy(vehicle => vehicle.Legs))
        {
            var (legs, dearest) = (measure(sharing.Key), sharing.Max(rate));
            for (var leg = 0; leg < legs.Length; leg++)
            {
                ref var most = ref into[leg % into.Length];
                most = double.IsFinite(legs[leg]) ? Math.Max(most, dearest * legs[leg]) : most;
            }
        }

        var (toCustomers, customers) = (into.Take(instance.CustomerCount).Sum(), instance.CustomerCount);
        var isOneTrip = Legs == 2 * customers && Array.TrueForAll(vehicles, vehicle => vehicle.ReloadAt.Length == 0);
        return toCustomers + ((isOneTrip ? routes : Legs - customers) * into.Skip(customers).Max());
    }
}
