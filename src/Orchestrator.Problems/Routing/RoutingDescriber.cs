using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing;

/// <summary>Writes a checked plan a trip to a line.</summary>
internal static class RoutingDescriber
{
    public static void Describe(RoutingProblem problem, RoutingPlan plan, TextWriter output)
    {
        var waiting = problem.Customers.ToDictionary(customer => customer.Id);
        foreach (var (index, route) in plan.Routes.Index())
        {
            output.WriteLine($"Route {index + 1} ({route.VehicleType}), from {route.Stops[0].Start:0.##} to {route.Stops[^1].Start:0.##}");
            var (trips, dock, load) = (0, 0, 0m);
            foreach (var (at, stop) in route.Stops.Index().Skip(1))
            {
                if (waiting.Remove(stop.Id, out var customer))
                {
                    load += customer.Demand;
                    continue;
                }

                var visits = route.Stops.Take((dock + 1)..(at + 1)).Select(visit => $"{visit.Id} {visit.Start:0.##}");
                output.WriteLine($"  Trip {++trips}, load {load}: {route.Stops[dock].Id} {route.Stops[dock].Departure:0.##} > {string.Join(" > ", visits)}");
                (dock, load) = (at, 0);
            }
        }

        if (waiting.Count > 0)
        {
            output.WriteLine($"Left out: {string.Join(", ", waiting.Values.Select(customer => $"{customer.Id} (penalty {customer.Penalty})"))}");
        }
        else if (plan.Routes.Count == 0)
        {
            output.WriteLine("No vehicle is needed.");
        }
    }
}
