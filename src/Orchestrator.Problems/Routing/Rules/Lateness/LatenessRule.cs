using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>Service that starts after its due time has a price.</summary>
internal sealed class LatenessRule : RoutingRule
{
    public override void ValidateStop(Customer stop, string path, RequestValidation request)
    {
        request.Time($"{path}.dueTime", stop.DueTime);
        request.Issues.NotNegative($"{path}.lateCost", stop.LateCost);
    }

    public override IEnumerable<Issue> Warnings(RoutingProblem problem) =>
        from stop in Orders.Stops(problem).Index()
        where stop.Item is { DueTime: null, LateCost: > 0 } or { DueTime: not null, LateCost: null }
        let missing = stop.Item.DueTime is null ? "dueTime" : "lateCost"
        select new Issue(
            $"{Orders.PathOf(problem, stop.Index)}.{missing}",
            $"Being late at '{stop.Item.Id}' costs nothing, since it has no {missing}. Add it.");
}
