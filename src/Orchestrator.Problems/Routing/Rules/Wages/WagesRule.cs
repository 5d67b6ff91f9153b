using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>What time costs: each workday's wages and overtime, and the plan's longest workday.</summary>
internal sealed class WagesRule : RoutingRule
{
    public override void Validate(VehicleType type, string path, RequestValidation request)
    {
        request.Issues.NotNegative($"{path}.durationCost", type.DurationCost);
        request.Issues.NotNegative($"{path}.overtimeAfter", type.OvertimeAfter);
        request.Issues.NotNegative($"{path}.overtimeCost", type.OvertimeCost);
    }

    public override void Validate(RoutingProblem problem, RequestValidation request) =>
        request.Issues.NotNegative("problem.longestWorkdayCost", problem.LongestWorkdayCost);

    public override IEnumerable<Issue> Warnings(RoutingProblem problem) =>
        from type in problem.VehicleTypes.Index()
        where type.Item is { OvertimeAfter: null, OvertimeCost: > 0 } or { OvertimeAfter: not null, OvertimeCost: null }
        let missing = type.Item.OvertimeAfter is null ? "overtimeAfter" : "overtimeCost"
        select new Issue($"problem.vehicleTypes[{type.Index}].{missing}", $"'{type.Item.Id}' pays no overtime, since it has no {missing}. Add it.");
}
