using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Explaining;
using Orchestrator.RequestReading;

namespace Orchestrator.Cli.Commands;

/// <summary>Judges a saved result, from any tool, against its request.</summary>
internal static class SavedPlan
{
    /// <param name="result">A result, or a plan alone.</param>
    public static Judgement Judge(KindCatalog kinds, Problem problem, JsonElement result)
    {
        var (kind, faults) = (kinds.Of(problem), new IssueList());
        var plan = new JsonBinder(kinds, faults, ignoreUnknown: true).Bind(JsonBinder.Property(result, "plan") ?? result, kind.PlanType, "plan");
        plan = faults.IsEmpty ? PlanDates.Read(problem, plan!, faults) : plan;
        if (!faults.IsEmpty)
        {
            return new Judgement(Plan: null, Check: null, faults.ToList());
        }

        var isUntimed = plan is RoutingPlan given && given.Routes.Any(OwnRoutes.LacksTimes);
        (object judged, PlanCheck check) = isUntimed ? OwnRoutes.Judge((RoutingProblem)problem, (RoutingPlan)plan!) : (plan!, kind.Check(problem, plan!));
        return new Judgement(judged, check, [.. check.Violations, .. WrongClaims(result, check)], isUntimed);
    }

    private static IEnumerable<Issue> WrongClaims(JsonElement result, PlanCheck check)
    {
        if (Stated(result, "cost", check) is { } cost && Math.Abs(cost.Value - check.Cost) > cost.Slack)
        {
            yield return new Issue("cost", $"The stated cost is {cost.Value}, but the plan costs {check.Cost:G14}.");
        }

        if (check.Passed && Stated(result, "lowerBound", check) is { } bound && bound.Value - check.Cost > bound.Slack)
        {
            yield return new Issue("lowerBound", $"The stated lower bound is {bound.Value}, but this plan costs less.");
        }
    }

    /// <summary>A figure given to two or more decimals may have been rounded to them.</summary>
    private static (double Value, double Slack)? Stated(JsonElement result, string name, PlanCheck check)
    {
        if (JsonBinder.Property(result, name) is not { ValueKind: JsonValueKind.Number } stated)
        {
            return null;
        }

        var rounding = stated.TryGetDecimal(out var exact) && exact.Scale >= 2 ? 0.5 * Math.Pow(10, -exact.Scale) : 0;
        return (stated.GetDouble(), rounding + check.Noise + (Gaps.Tolerance * Math.Abs(check.Cost)));
    }
}

/// <param name="Plan">Null, as is the check, if it is not in its kind's form.</param>
/// <param name="Issues">The faults of that form, or else the broken rules and the wrong claims.</param>
/// <param name="WasUntimed">Some routes came without times, and the plan has those that were worked out.</param>
internal sealed record Judgement(object? Plan, PlanCheck? Check, IReadOnlyList<Issue> Issues, bool WasUntimed = false);
