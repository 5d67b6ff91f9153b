using Orchestrator.Problems.Routing.Timetabling;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>
/// Decides whether a route can be driven, and at what cost. A customer that is listed twice counts twice.
/// A cost is always that of a timetable, and the least unless <c>LeastCost</c> is lower. That can happen only for rests in traffic,
/// for limited rides with rests, traffic or many breaks, and where lateness is traded for the longest workday across rides or nights.
/// </summary>
internal static class RouteRules
{
    private const double Never = double.PositiveInfinity;

    /// <summary>The route's whole cost with its best timetable, but for the longest workday's price. Infinite if none keeps every rule.</summary>
    public static double Cost(this Instance instance, Route route) => instance.Cost(instance.Vehicles[route.Vehicle], route.Stops);

    /// <inheritdoc cref="Cost(Instance, Route)"/>
    public static double Cost(this Instance instance, Vehicle vehicle, ReadOnlySpan<int> stops) =>
        UntimedCost(instance, vehicle, stops) is < Never and var cost ? cost + new Scheduler(instance, vehicle, stops).Cost() : Never;

    /// <summary>What these routes cost together, with the longest workday's price and the penalties of the customers that are left out.</summary>
    public static double Cost(this Instance instance, IEnumerable<Route> routes, IEnumerable<int> leftOut) =>
        PlanCost(instance, routes, leftOut, instance.Cost, together => together.Best()?.Cost ?? Never);

    /// <summary>A proof may rely on this: the route cannot cost less. It is the route's cost wherever that is known to be the least.</summary>
    public static double LeastCost(this Instance instance, Route route) => instance.LeastCost(instance.Vehicles[route.Vehicle], route.Stops);

    /// <inheritdoc cref="LeastCost(Instance, Route)"/>
    public static double LeastCost(this Instance instance, Vehicle vehicle, ReadOnlySpan<int> stops) =>
        UntimedCost(instance, vehicle, stops) is < Never and var cost ? cost + new Scheduler(instance, vehicle, stops).LeastCost() : Never;

    /// <summary>No plan of these routes costs less.</summary>
    public static double LeastCost(this Instance instance, IEnumerable<Route> routes, IEnumerable<int> leftOut) =>
        PlanCost(instance, routes, leftOut, instance.LeastCost, together => together.LeastCost());

    /// <summary>No timetable of the route has a shorter longest workday. Infinite if it cannot be driven.</summary>
    public static double ShortestLongestWorkday(this Instance instance, Route route) =>
        instance.LeastCost(route) < Never ? LongestWorkday.Shortest(ItineraryOf(instance, route)) : Never;

    /// <summary>The workdays of each of a plan's routes, at the cost of the whole plan.</summary>
    public static IEnumerable<List<Workday>> Schedule(this Instance instance, IReadOnlyList<Route> routes) =>
        instance.LongestWorkdayCost > 0 && Together(instance, routes).Best() is { } best
            ? best.Timetables.Select(timetable => timetable.ToWorkdays())
            : routes.Select(route => new Scheduler(instance, instance.Vehicles[route.Vehicle], route.Stops).Schedule());

    /// <summary>From when the trip that begins at a position may be loaded on a day, which may be never, and how long that takes.</summary>
    public static (double Release, double Duration) LoadingOf(this Instance instance, ReadOnlySpan<int> stops, int first, int day)
    {
        double release = 0, loading = 0;
        foreach (var node in stops[(first + 1)..instance.EndOfTrip(stops, first)])
        {
            release = Math.Max(release, instance.ReleaseDay[node] > day ? Never : instance.ReleaseOn(node, day));
            loading += instance.Loading[node];
        }

        return (release, instance.Loading[stops[first]] + loading);
    }

    /// <summary>The position of the first depot after this one.</summary>
    public static int EndOfTrip(this Instance instance, ReadOnlySpan<int> stops, int first)
    {
        var last = first + 1;
        while (!instance.IsDepot(stops[last]))
        {
            last++;
        }

        return last;
    }

    /// <summary>Each trip of a route that has no yard, from its depot to the next.</summary>
    public static IEnumerable<Route> Trips(this Instance instance, Route route)
    {
        for (int first = 0, last; first < route.Stops.Length - 1; first = last)
        {
            last = instance.EndOfTrip(route.Stops, first);
            yield return route with { Stops = route.Stops[first..(last + 1)] };
        }
    }

    /// <summary>The customers on none of the routes. Of twins or a group that are all left out, it gives the first.</summary>
    public static IEnumerable<int> Unserved(this Instance instance, IEnumerable<Route> routes)
    {
        var served = routes.SelectMany(route => route.Stops).ToHashSet();
        return instance.Errands.Where(errand => !Array.Exists(instance.Ways(errand), served.Contains));
    }

    private static double PlanCost(
        Instance instance, IEnumerable<Route> routes, IEnumerable<int> leftOut, Func<Route, double> alone, Func<LongestWorkday, double> together)
    {
        List<Route> all = [.. routes];
        var cost = all.Sum(alone);
        if (instance.LongestWorkdayCost > 0 && cost < Never)
        {
            cost = all.Sum(route => UntimedCost(instance, instance.Vehicles[route.Vehicle], route.Stops)) + together(Together(instance, all));
        }

        return cost + leftOut.Sum(customer => instance.Penalty[customer]);
    }

    private static LongestWorkday Together(Instance instance, IEnumerable<Route> routes) =>
        new([.. routes.Select(route => ItineraryOf(instance, route))], instance.LongestWorkdayCost);

    private static Itinerary ItineraryOf(Instance instance, Route route) => new(instance, instance.Vehicles[route.Vehicle], route.Stops);

    /// <summary>All but wages and lateness. Infinite if a rule is broken that does not depend on the timetable.</summary>
    private static double UntimedCost(Instance instance, Vehicle vehicle, ReadOnlySpan<int> stops)
    {
        var cost = IsWellFormed(instance, vehicle, stops) && instance.KeepsCargoRules(vehicle, stops) ? DrivingCost(instance, vehicle, stops) : Never;
        for (var at = 0; vehicle.VisitCost is not null && at < stops.Length; at++)
        {
            cost += vehicle.VisitCost[stops[at]];
        }

        return vehicle.FixedCost + cost;
    }

    /// <summary>Whether each stop is allowed where it stands and on its day, and each customer's goods are on board.</summary>
    private static bool IsWellFormed(Instance instance, Vehicle vehicle, ReadOnlySpan<int> stops)
    {
        var isOpen = vehicle.End == instance.OpenEnd;
        if (stops.Length < 3 || stops[^1] != vehicle.End || (isOpen && !instance.IsCustomer(stops[^2])))
        {
            return false;
        }

        var day = vehicle.Yard < 0 ? 0 : stops[1..].Count(vehicle.Yard);
        var (fits, hasCargo, hasServed) = (day < instance.Days, false, false);
        for (var at = stops.Length - 2; at >= 0 && fits; at--)
        {
            var node = stops[at];
            if (instance.IsCustomer(node))
            {
                (fits, hasCargo, hasServed) = (at > 0 && vehicle.MayServe[node] && (instance.DayMask[node] & (1 << day)) != 0, true, true);
            }
            else if (instance.IsDepot(node))
            {
                var isMorningAtHome = !vehicle.StartsEmpty && node == vehicle.Home && (at == 0 || stops[at - 1] == vehicle.Yard);
                (fits, hasCargo) = (hasCargo && (isMorningAtHome || (at > 0 && vehicle.ReloadAt.Contains(node))), false);
            }
            else if (node == vehicle.Yard)
            {
                var next = stops[at + 1];
                fits = hasCargo ? at > 0 && vehicle.KeepsCargo : vehicle.StartsEmpty || next == vehicle.Home || next == vehicle.Yard;
                fits &= !isOpen || at == 0 || instance.IsCustomer(stops[at - 1]) || stops[at - 1] == node;
                day--;
            }
            else
            {
                fits = at > 0 && vehicle.Stations.Contains(node);
            }
        }

        return fits && hasServed;
    }

    /// <summary>Infinite if a rule of roads, load, range or battery is broken.</summary>
    private static double DrivingCost(Instance instance, Vehicle vehicle, ReadOnlySpan<int> stops)
    {
        double cost = 0, fuel = 0, energy = 0;
        long load = 0, collected = 0;
        for (var at = stops.Length - 1; at > 0; at--)
        {
            var (from, to) = (stops[at - 1], stops[at]);
            var distance = vehicle.Legs.Distance(from, to);
            (load, fuel) = (load + instance.Demand[to], fuel + distance);
            if (load > vehicle.Capacity || distance == Never || fuel > vehicle.Range + Instance.TimeTolerance)
            {
                return Never;
            }

            cost += distance * vehicle.DistanceCost;
            if (vehicle.Battery is { } battery)
            {
                collected = instance.Unloads(to) ? instance.Collected(instance.Loads[0], stops, at) : collected - instance.Loads[0].Pickup[to];
                var used = battery.Power(load + collected) * vehicle.Legs.Duration(from, to);
                (energy, cost) = (energy + used, cost + (used * battery.EnergyCost));
                if (energy > battery.Capacity)
                {
                    return Never;
                }
            }

            load = instance.IsDepot(from) ? 0 : load;
            energy = instance.IsDepot(from) || instance.IsYard(from) ? 0 : energy;
            fuel = instance.IsStation(from) || instance.IsYard(from) ? 0 : fuel;
        }

        return cost;
    }
}
