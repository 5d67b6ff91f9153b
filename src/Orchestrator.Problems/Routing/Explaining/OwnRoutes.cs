using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Routing.Explaining;

/// <summary>Times, checks and costs a dispatcher's own sequences. Their order is never changed.</summary>
internal static class OwnRoutes
{
    public static bool LacksTimes(VehicleRoute route) => route.Stops.Any(stop => stop.Start is null);

    public static bool IsLackOfTimes(Issue fault) => fault.Message.Contains("needs a start and a departure", StringComparison.Ordinal);

    /// <summary>A route that has all its times keeps them.</summary>
    public static (RoutingPlan Plan, PlanCheck Check) Judge(RoutingProblem problem, RoutingPlan given)
    {
        var book = OrderBook.Of(problem);
        VehicleRoute Timed(VehicleRoute route) =>
            LacksTimes(route)
            && problem.VehicleTypes.FirstOrDefault(type => type.Id == route.VehicleType) is { } type
            && route.Stops.All(stop => book.IndexOf.ContainsKey(stop.Id))
            && WithPast(WithEnds(route, type, book), problem.Progress) is var sequence
                ? SequenceTimer.TimeAnyway(problem, sequence) ?? sequence
                : route;

        var plan = (RoutingPlan)PlanDates.Stamp(problem, new RoutingPlan { Routes = [.. given.Routes.Select(Timed)] });
        var check = WithoutEchoes(plan, RoutingChecker.Check(problem, plan));
        return (plan, check with { Violations = [.. check.Violations.Select(fault => Labelled(fault, given))] });
    }

    /// <summary>A dispatcher knows a route by its label in the file, and not by its path.</summary>
    private static Issue Labelled(Issue fault, RoutingPlan given) =>
        fault.Path.Split('[', ']') is ["plan.routes", var position, ..] && int.TryParse(position, out var index) && given.Routes[index].Name is { } label
            ? fault with { Message = $"Route '{label}': {fault.Message}" }
            : fault;

    /// <summary>A route that could not be timed has a fault that says why. That each of its stops lacks a time would only bury it.</summary>
    private static PlanCheck WithoutEchoes(RoutingPlan plan, PlanCheck check)
    {
        var untimed = plan.Routes.Index().Where(route => LacksTimes(route.Item)).Select(route =>
            new Issue($"plan.routes[{route.Index}]", "No times can be found that keep the rules, so the cost lacks this route's wages and lateness."));
        return plan.Routes.Any(LacksTimes) ? check with { Violations = [.. check.Violations.Where(fault => !IsLackOfTimes(fault)), .. untimed] } : check;
    }

    /// <summary>A route goes on with the vehicle whose orders it names, and need not repeat what that has done.</summary>
    private static VehicleRoute WithPast(VehicleRoute route, DayProgress? progress)
    {
        var (begun, ids) = (progress?.Routes ?? [], route.Stops.Skip(1).Select(stop => stop.Id).ToHashSet());
        bool IsOwn(RouteProgress past) => past.VehicleType == route.VehicleType && ids.Overlaps(
            [.. (past.Done ?? []).Select(stop => stop.Id).Where(id => id != route.Stops[0].Id && id != route.Stops[^1].Id), .. past.OnBoard ?? []]);

        var index = route.Continues ?? begun.Index().Where(past => IsOwn(past.Item)).Select(past => (int?)past.Index).FirstOrDefault();
        if (begun.ElementAtOrDefault(index ?? -1) is not { } own)
        {
            return route with { Continues = null };
        }

        var now = (double)progress!.Now;
        RouteStop[] done =
            [.. own.Done ?? [], .. own.Position is { } place ? [new() { Id = place.Id, Start = now, Departure = now }] : Array.Empty<RouteStop>()];
        var repeated = done.Aggregate(0, (count, stop) => route.Stops.ElementAtOrDefault(count)?.Id == stop.Id ? count + 1 : count);
        return route with { Continues = index, Stops = [.. done, .. route.Stops.Skip(repeated)], Breaks = own.Breaks };
    }

    /// <summary>Adds the depot at each end of a day that has none, and drops any times.</summary>
    private static VehicleRoute WithEnds(VehicleRoute route, VehicleType type, OrderBook book)
    {
        bool IsDepot(RouteStop stop) => book.Places[book.IndexOf[stop.Id]] is Depot;

        var home = IsDepot(route.Stops[0]) ? route.Stops[0].Id : type.Depot;
        var stops = new List<RouteStop>();
        foreach (var (at, stop) in route.Stops.Index())
        {
            bool IsOtherDay(int other) => route.Stops.ElementAtOrDefault(other) is not { } neighbour || (neighbour.Day ?? 1) != (stop.Day ?? 1);

            if (!IsDepot(stop) && IsOtherDay(at - 1))
            {
                stops.Add(new RouteStop { Id = home, Day = stop.Day });
            }

            stops.Add(new RouteStop { Id = stop.Id, Day = stop.Day, Loads = stop.Loads, Share = stop.Share });
            if (!IsDepot(stop) && IsOtherDay(at + 1) && type.EndsAtLastStop != true)
            {
                stops.Add(new RouteStop { Id = type.EndDepot ?? home, Day = stop.Day });
            }
        }

        // A vehicle that starts empty loads nothing at dawn, unless its first stop is an order's.
        bool SetsOutEmpty(int at) => type.StartsEmpty == true && (at == 0 || stops[at - 1].Day != stops[at].Day)
            && (type.ReloadAt?.Contains(stops[at].Id) != true || (at + 1 < stops.Count && IsDepot(stops[at + 1])));
        return route with { Stops = [.. stops.Select((stop, at) => SetsOutEmpty(at) ? stop with { Loads = false } : stop)], Breaks = null };
    }
}
