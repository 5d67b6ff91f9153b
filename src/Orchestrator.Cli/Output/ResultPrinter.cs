using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Manifests;
using Orchestrator.Optimization.Phases;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Cli.Output;

/// <summary>Prints a result for people: the plan, then the verdict, which thus stays on the screen.</summary>
internal static class ResultPrinter
{
    /// <param name="problem">Without it, the plan is left out.</param>
    public static void Print(SolveResult result, Problem? problem, KindCatalog kinds, double? secondsPerTimeUnit = null)
    {
        if (result.Plan is { } plan && problem is not null)
        {
            var kind = kinds.Of(problem);
            PrintPlan(kind, problem, plan.Deserialize(kind.PlanType, ContractJson.Options)!, secondsPerTimeUnit);
        }

        Terminal.Print($"{result.Status.Name()}: {Verdict(result)}");
        if (result.Cost is { } cost)
        {
            PrintCost(cost, result.CostSplit);
        }

        if (result.LowerBound is not null)
        {
            var weak = result.Gap > Gaps.Wide ? " (a weak bound: the plan may be far closer to the best)" : "";
            Terminal.Print($"Lower bound {Terminal.Amount(result.LowerBound)}{(result.Gap is null ? "" : $", gap {Terminal.Percent(result.Gap)}")}{weak}");
        }

        if (result.FewestVehicles > 1)
        {
            Terminal.Print($"At least {result.FewestVehicles} vehicles are needed");
        }

        foreach (var comparison in result.Comparisons ?? [])
        {
            Terminal.Print(Line(comparison));
        }

        if (result.Phases.Count > 0)
        {
            Terminal.Print(
                $"Solved for {result.Seconds:0.00} s on {result.Backend}: "
                    + $"{string.Join(", ", result.Phases.Select(phase => $"{phase.Name.Name()} {phase.Seconds:0.00} s"))}");
        }

        foreach (var issue in result.Issues)
        {
            Terminal.Print(Line(issue));
        }
    }

    public static void PrintPlan(IProblemKind kind, Problem problem, object plan, double? secondsPerTimeUnit)
    {
        using var text = new PlanWriter(WallClock.Of(problem, secondsPerTimeUnit));
        kind.Describe(problem, plan, text);
        Terminal.Print(text.ToString().TrimEnd());
        Terminal.Print();
    }

    public static void PrintCost(double cost, IReadOnlyDictionary<string, double>? split)
    {
        var parts = split?.Select(part => $"{part.Key} {Terminal.Amount(part.Value)}").ToList() ?? [];
        Terminal.Print($"Cost {Terminal.Amount(cost)}{(parts.Count > 0 ? $" = {string.Join(" + ", parts)}" : "")}");
    }

    /// <returns>The exit code.</returns>
    public static int Refuse(string heading, IEnumerable<Issue> issues)
    {
        Terminal.Note(string.Join('\n', issues.Select(Line).Prepend(heading)));
        return ExitCodes.Invalid;
    }

    public static string Line(Issue issue) => issue.Path.Length == 0 ? $"  {issue.Message}" : $"  {issue.Path}: {issue.Message}";

    private static string Line(BaselineComparison other)
    {
        var outcome = other.Cost is null ? (other.Status == SolveStatus.Infeasible ? "no plan keeps all the rules" : "no plan was found")
            : $"cost {Terminal.Amount(other.Cost)} ({other.Status.Name()}){(other.Saving is null ? "" : $", saving {Terminal.Amount(other.Saving)}")}";
        return $"Compared with {other.Baseline}{(other.VehicleType is null ? "" : $" '{other.VehicleType}'")}: {outcome}";
    }

    private static string Verdict(SolveResult result) => result.Status switch
    {
        SolveStatus.Optimal => "no plan costs less.",
        SolveStatus.Feasible => $"the best plan found{Stop(result.StoppedBy)}.",
        SolveStatus.Infeasible => "no plan keeps all the rules.",
        SolveStatus.Unbounded => "plans get cheaper without end.",
        SolveStatus.Unknown => $"neither a plan nor a proof was found{Stop(result.StoppedBy)}.",
        SolveStatus.Invalid => "the request has faults.",
        _ => "the job could not be run.",
    };

    private static string Stop(StopReason? reason) => reason switch
    {
        StopReason.Gap => ", within the gap that was asked for",
        StopReason.TimeLimit => " in the time given",
        StopReason.Cancellation => " before the job was cancelled",
        _ => "",
    };
}
