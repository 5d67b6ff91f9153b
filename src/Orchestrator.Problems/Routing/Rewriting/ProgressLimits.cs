using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rewriting;

/// <summary>Finds the few states of a day that a plain problem cannot state exactly.</summary>
internal static class ProgressLimits
{
    public static IEnumerable<Issue> Refusals(RoutingProblem given, IReadOnlyList<Resumption> resumptions, OpenOrders open)
    {
        foreach (var (index, route) in (given.Progress!.Routes ?? []).Index())
        {
            var type = given.VehicleTypes.First(type => type.Id == route.VehicleType);
            var fault = type.EndsElsewhere == true && type.OtherDepots?.Any(depot => depot != type.Depot) == true
                ? $"'{type.Id}' has endsElsewhere, which cannot be planned again. Give this vehicle a type of its own, with an endDepot."
                : resumptions.Where(way => way.Route.Index == index).Select(way => FaultOf(way, open)).FirstOrDefault(found => found is not null);
            if (fault is not null)
            {
                yield return new Issue($"problem.progress.routes[{index}]", fault);
            }
        }
    }

    /// <summary>The loads of which a route has more on board than it can hold, each with the share that would fit.</summary>
    public static IEnumerable<(string Name, decimal Fitting)> Overloads(BegunRoute route) =>
        from name in LoadDimension.NamesIn([.. route.OnBoard, .. route.Collected])
        let load = route.OnBoard.Sum(stop => LoadDimension.DeliveryOf(name, stop)) + route.Collected.Sum(stop => LoadDimension.PickupOf(name, stop))
        where load > LoadDimension.CapacityOf(name, route.Type)
        select (name, LoadDimension.CapacityOf(name, route.Type) / load);

    private static string? FaultOf(Resumption way, OpenOrders open)
    {
        var (route, type) = (way.Route, way.Route.Type);
        if (way.Outlook == Outlook.Ends)
        {
            return route.EndsAsItIs is not null
                ? null
                : $"It has finished at '{route.Stops[^1].Id}', where no day of '{type.Id}' ends. List its last stop too.";
        }

        var riders = open.Stops.Values.Where(stop => way.Outlook == Outlook.ContinuesTrip && open.MayRide(stop.Id, route)).ToList();
        bool IsRoomNeeded(string name) =>
            riders.Exists(stop => LoadDimension.PickupOf(name, stop) > 0) || (type.Drone is not null && name == LoadDimension.Unnamed);

        if (way.Conflict is { } fields)
        {
            return $"'{type.Id}' cannot be planned again from here, because of its {fields}. Give this vehicle a type of its own without one of them.";
        }

        if (Overloads(route).Any(overload => IsRoomNeeded(overload.Name)))
        {
            return $"It has more on board than '{type.Id}' can hold, and might take on more. Correct onBoard, the loads or the capacity.";
        }

        if (type.DeliveriesFirst == true && MixesOrder(route, riders, open))
        {
            return $"'{type.Id}' has deliveriesFirst, which cannot be planned again with goods to deliver after a pickup, or a shipment on board. "
                + "Give this vehicle a type of its own without it.";
        }

        return route.IsBetweenTrips && riders.Count > 0 && route.Places[route.Dock] is Depot { Capacity: not null } depot
            ? $"It stands empty at '{depot.Id}', whose capacity it uses only if it goes on without loading. Give its position, or list what is on board."
            : null;
    }

    // The stop that stands for the past collects, and a shipment on board delivers, though neither counts for this rule.
    private static bool MixesOrder(BegunRoute route, List<Customer> riders, OpenOrders open)
    {
        static bool Has(Customer stop, Func<string, Customer, decimal> load) => LoadDimension.NamesIn([stop]).Any(name => load(name, stop) > 0);

        var hasShipment = route.OnBoard.Count > (route.Progress.OnBoard?.Count ?? 0);
        return (route.Collected.Exists(stop => Has(stop, LoadDimension.PickupOf)) && route.OnBoard.Exists(stop => Has(stop, LoadDimension.DeliveryOf)))
            || (hasShipment && riders.Intersect(open.Customers).Any(stop => Has(stop, LoadDimension.PickupOf)));
    }
}
