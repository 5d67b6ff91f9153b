using Orchestrator.Contracts;
using Orchestrator.Optimization.Units;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rewriting;

namespace Orchestrator.Problems.Routing;

/// <summary>Tells <see cref="UnitChoice"/> how far a routing problem's plans can reach.</summary>
internal static class RoutingExtent
{
    public static Extent Of(RoutingProblem problem)
    {
        var splits = SplitOrders.Applies(problem);
        var stops = splits ? OrderBook.Of(problem).Calls.Sum(call => (double)call.Parts) : problem.Customers.Count + (2 * (problem.Shipments?.Count ?? 0));
        var begun = (problem.Progress?.Routes ?? []).Where(route => route.Done is [_, ..]).Select(route => route.Done![0].Start).ToList();
        var rules = problem.VehicleTypes.Select(type => new Workdays(problem, type)).ToList();
        var paysForTime = problem.LongestWorkdayCost > 0 || rules.Exists(rule => rule.HasWages) || Orders.Stops(problem).Any(stop => stop.LateCost > 0);
        return new Extent(stops + begun.Count, CostCeiling.LegsPerStop(problem) * (stops + begun.Count))
        {
            Dawn = new[]
            {
                problem.Depots.Min(depot => depot.Window?[0] ?? 0), problem.VehicleTypes.Min(type => type.Shift?[0] ?? 0), problem.Progress?.Now ?? 0,
            }.Max(),
            Begun = (decimal?)begun.Min(),
            Slowdown = rules.Max(rule => rule.Slowdown),
            HasCalendar = problem is { Days: > 1, TimeUnit: not null },

            // Parts of orders pay parts of weights, and what has been done may have cost anything.
            OtherCosts = () => splits || problem.Progress is not null ? double.PositiveInfinity
                : paysForTime ? new CostCeiling(Instance.Of(problem)).OfTime
                : 0,
        };
    }
}
