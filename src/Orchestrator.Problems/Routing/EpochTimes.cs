using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rewriting;

namespace Orchestrator.Problems.Routing;

/// <summary>
/// A double holds epoch milliseconds only to a four-thousandth, so times that were merely moved there may miss a leg's duration by more
/// than a millionth. Times that are added up on that clock itself pass any check that adds them up again.
/// </summary>
internal static class EpochTimes
{
    // From here on, a few steps of a double are more than a millionth.
    private const double Coarse = 1L << 32;

    /// <summary>A route that fits only in exact arithmetic keeps its times, and so does a plan with parts of orders or with a past.</summary>
    public static RoutingPlan Reschedule(RoutingProblem problem, RoutingPlan plan)
    {
        if (!plan.Routes.SelectMany(route => route.Stops).Any(stop => stop.Start >= Coarse) || problem.Progress is not null || SplitOrders.Applies(problem))
        {
            return plan;
        }

        var instance = Instance.Of(problem);
        var form = new RoutingForm(instance);
        VehicleRoute Retimed(Route route, VehicleRoute moved) => instance.Vehicles[route.Vehicle] is var vehicle && vehicle.HasTimetable
            ? AddedUp(instance, vehicle, moved)
            : new Scheduler(instance, vehicle, route.Stops).Fits() ? form.ToPlan([route]).Routes[0] : moved;
        var retimed = plan with { Routes = [.. form.ToRoutes(plan).Zip(plan.Routes, Retimed)] };
        return !Array.Exists(instance.Vehicles, vehicle => vehicle.HasTimetable) || RoutingChecker.Check(problem, retimed).Passed ? retimed : plan;
    }

    /// <summary>A best timetable cannot be sought on so coarse a clock, so each time is only put off by what rounding took from it.</summary>
    private static VehicleRoute AddedUp(Instance instance, Vehicle vehicle, VehicleRoute route)
    {
        var (stops, breaks, next) = (route.Stops.ToArray(), route.Breaks?.ToArray(), 0);
        int[] nodes = [.. stops.Select(stop => instance.NodeOf[stop.Id]), vehicle.End];
        for (var at = 0; at < stops.Length; at++)
        {
            var (node, start) = (nodes[at], stops[at].Start!.Value);
            var beginsDay = at == 0 || stops[at - 1].Day != stops[at].Day;
            if (!beginsDay)
            {
                var (left, free, paused) = (stops[at - 1].Departure!.Value, stops[at - 1].Departure!.Value, 0.0);
                for (; next < breaks?.Length && breaks[next].Day == stops[at].Day && breaks[next].Start < stops[at].Start; next++)
                {
                    breaks[next] = breaks[next] with { Start = Math.Max(breaks[next].Start, free) };
                    (free, paused) = (breaks[next].Start + breaks[next].Duration, paused + breaks[next].Duration);
                }

                start = Math.Max(Math.Max(start, free), left + vehicle.Legs.Duration(nodes[at - 1], node) + paused);
            }

            var loads = instance.IsDepot(node) && stops[at].Loads != false && at + 1 < stops.Length && stops[at + 1].Day == stops[at].Day;
            var stay = loads ? instance.LoadingOf(nodes, at, instance.Days).Duration
                : beginsDay ? 0
                : vehicle.Service[node] + instance.Timing.Setup(nodes[at - 1], node);
            stops[at] = stops[at] with { Start = start, Departure = Math.Max(stops[at].Departure!.Value, start + stay) };
        }

        return route with { Stops = stops, Breaks = breaks };
    }
}
