using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Fleet;
using Orchestrator.Problems.Routing.Proof.Master;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>The least cost and times that a column can have.</summary>
/// <param name="Cost">Infinite if it cannot be driven.</param>
/// <param name="IsSure">Whether one timetable is known to have both, so that it can stand in for a column that is no better in either.</param>
internal readonly record struct Verdict(double Cost, TripTimes Times, bool IsSure)
{
    private const double Rounding = 1 + 1e-13;

    /// <summary>What the scheduler says of a whole route, under all the rules.</summary>
    public static Verdict On(Instance instance, Route column)
    {
        var route = Homes.Settle(instance, column);
        var least = instance.LeastCost(route);
        if (double.IsInfinity(least))
        {
            return new(least, default, IsSure: true);
        }

        var longest = instance.LongestWorkdayCost > 0 ? instance.ShortestLongestWorkday(route) : 0;
        var isSure = !instance.Vehicles[route.Vehicle].HasTimetable
            || instance.Cost([route], []) <= (least + (instance.LongestWorkdayCost * longest)) * Rounding;
        return new(least, TripTimes.OfWorkday(longest), isSure);
    }

    /// <summary>Whether labelling has given the column less than it takes.</summary>
    public bool Exceeds(RouteColumn column) => Cost > column.Cost * Rounding || Times.Duration > column.Times.Duration * Rounding;
}
