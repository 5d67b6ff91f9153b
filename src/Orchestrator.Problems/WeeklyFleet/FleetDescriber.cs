using Orchestrator.Contracts;
using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Problems.WeeklyFleet;

/// <summary>Writes a checked plan: the fleet, then each vehicle's days with a trip to a line.</summary>
internal static class FleetDescriber
{
    public static void Describe(WeeklyFleetProblem problem, WeeklyFleetPlan plan, TextWriter output)
    {
        var owned = plan.Vehicles.Where(vehicle => vehicle.Days.Count > 0).GroupBy(vehicle => vehicle.VehicleType).ToList();
        output.WriteLine(owned.Count == 0 ? "No vehicle is needed." : $"Fleet: {string.Join(", ", owned.Select(type => $"{type.Count()} x {type.Key}"))}");
        if (plan.FixedTrips is { } trips)
        {
            output.WriteLine(
                $"With the first {trips.Count} trips unchanged: greedy {Amount(trips.GreedyCost)}, best found {Amount(trips.Cost)}, "
                    + $"bound {Amount(trips.LowerBound)}");
        }

        var demands = problem.Customers
            .SelectMany(customer => customer.Orders.Select(order => KeyValuePair.Create((order.Day, customer.Id), order.Demand)))
            .ToDictionary();
        foreach (var (index, vehicle) in owned.SelectMany(type => type.Index()))
        {
            output.WriteLine($"{vehicle.VehicleType} no. {index + 1}, working {vehicle.Days.Count} of {problem.Days} days");
            foreach (var work in vehicle.Days)
            {
                DescribeDay(work, demands, output);
            }
        }
    }

    private static string Amount(double? cost) => cost?.ToString("0.##", null) ?? "none";

    private static void DescribeDay(FleetVehicleDay work, Dictionary<(int, string), decimal> demands, TextWriter output)
    {
        var clock = PlanWriter.ClockOf(output);
        output.WriteLine($"  Day {work.Day}, from {clock.Time(work.Stops[0].Departure)} to {clock.Time(work.Stops[^1].Start)}");
        int[] docks = [.. Enumerable.Range(0, work.Stops.Count).Where(at => work.Stops[at].Id == work.Stops[0].Id)];
        foreach (var (index, (leaves, returns)) in docks.Zip(docks.Skip(1)).Index())
        {
            var visits = work.Stops.Take((leaves + 1)..(returns + 1)).ToList();
            var load = visits.Sum(visit => demands.GetValueOrDefault((work.Day, visit.Id)));
            output.WriteLine(
                $"    Trip {index + 1}, load {load}: {work.Stops[leaves].Id} {clock.Time(work.Stops[leaves].Departure)} > "
                    + $"{string.Join(" > ", visits.Select(visit => $"{visit.Id} {clock.Time(visit.Start)}"))}");
        }
    }
}
