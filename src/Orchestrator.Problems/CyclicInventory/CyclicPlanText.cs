using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Problems.CyclicInventory;

/// <summary>A plan as a planner reads it: each day's routes, with what is picked up where.</summary>
internal static class CyclicPlanText
{
    public static void Write(CyclicInventoryProblem problem, CyclicInventoryPlan plan, TextWriter output)
    {
        Place[] places = [problem.Plant, .. problem.Suppliers];
        var roads = new RoadNetwork(problem.Travel, places);
        var indexOf = places.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var width = places.Max(place => place.Id.Length);
        foreach (var day in plan.Days)
        {
            output.WriteLine(day.Routes.Count == 0 ? $"Day {day.Day}: no routes" : $"Day {day.Day}");
            foreach (var (index, route) in day.Routes.Index())
            {
                int[] path = [0, .. route.Stops.Select(stop => indexOf[stop.Id]), 0];
                var distance = route.Stops.Count == 0 ? 0 : path.Zip(path[1..], roads.Distance).Sum();
                output.WriteLine($"  Vehicle {index + 1}: distance {distance:0.##}, load {route.Stops.Sum(stop => stop.Quantity):0.######} of {problem.Vehicles.Capacity:0.######}");
                foreach (var stop in route.Stops)
                {
                    output.WriteLine($"    {stop.Id.PadRight(width)}  {stop.Quantity,8:0.######}");
                }
            }
        }
    }
}
