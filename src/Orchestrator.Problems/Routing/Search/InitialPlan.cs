using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>Takes from the request's initial plan what a draft can hold. The search mends limits and places the rest.</summary>
internal static class InitialPlan
{
    public static List<Route> Salvage(Instance instance)
    {
        var types = instance.Problem.VehicleTypes.Select(type => type.Id).ToList();
        var served = new HashSet<int>();
        var used = new int[types.Count];
        var routes = new List<Route>();
        foreach (var given in (instance.Problem.InitialPlan?.Routes ?? []).OrderBy(route => !types.Contains(route.VehicleType)))
        {
            // A route whose type is gone or used up goes to any type that has a vehicle to spare.
            var vehicle = instance.Vehicles.Where(type => used[type.Index] < type.Count).MinBy(type => types[type.Index] != given.VehicleType);
            if (vehicle is not null && Stops(instance, vehicle, given, served) is { Length: > 2 } stops)
            {
                used[vehicle.Index]++;
                routes.Add(new Route(vehicle.Index, stops));
            }
        }

        return routes;
    }

    private static int[] Stops(Instance instance, Vehicle vehicle, VehicleRoute given, HashSet<int> served)
    {
        List<int> stops = [vehicle.Home];
        foreach (var node in given.Stops.Where(stop => instance.NodeOf.ContainsKey(stop.Id)).Select(stop => instance.NodeOf[stop.Id]))
        {
            if (instance.IsDepot(node) ? vehicle.ReloadAt.Length > 0 && !instance.IsDepot(stops[^1]) : vehicle.MayServe[node] && served.Add(node))
            {
                stops.Add(node);
            }
        }

        return [.. instance.IsDepot(stops[^1]) ? stops[..^1] : stops, vehicle.Home];
    }
}
