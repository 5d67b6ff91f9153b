using System.Diagnostics;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Problems;

namespace Orchestrator.Benchmarks;

/// <summary>One solved case, judged against its reference.</summary>
internal sealed record CaseRun(string Name, SolveResult Result, double Seconds, Reference? Reference, string? PlanFault)
{
    // Published values are cut to two decimals or seven digits.
    private const double PrintedDecimals = 0.01;
    private const double PrintedDigits = 1e-6;

    public const string Header = "case                       status           cost        bound    gap%   best known  excess%  seconds  phases";

    /// <summary>The plan's routes, where the fewest vehicles come first.</summary>
    public int? Vehicles { get; init; }

    public int? ExtraVehicles => Vehicles - Reference?.Vehicles;

    /// <summary>Null with another fleet than the best known, whose cost does not compare.</summary>
    public double? Excess => ExtraVehicles is null or 0 ? Reference?.ExcessOf(Result.Cost) : null;

    /// <summary>Either the bound or the table is wrong. A bound says nothing of plans with more routes.</summary>
    public bool IsAboveKnownPlan => Reference?.BestKnown is { } known && ExtraVehicles is not < 0
        && (Result.Status == SolveStatus.Infeasible || Result.LowerBound > known + Slack(known) || (Result.Status == SolveStatus.Optimal && ExtraVehicles > 0));

    public string? Fault => PlanFault ?? (IsAboveKnownPlan ? "the bound is above a known plan" : null);

    public bool IsProved => Result.StoppedBy == StopReason.Proof;

    /// <summary>The published proof's time over ours, where both exist.</summary>
    public double? SpeedUp => IsProved ? Reference?.Seconds / Seconds : null;

    public static CaseRun Solve(string name, SolveRequest request, Reference? reference)
    {
        var started = Stopwatch.GetTimestamp();
        var result = Planner.Solve(request);
        return new CaseRun(name, result, Stopwatch.GetElapsedTime(started).TotalSeconds, reference, FindFault(request, result))
        {
            Vehicles = request.Problem is RoutingProblem { FewestVehiclesFirst: true } ? result.Plan?.GetProperty("routes").GetArrayLength() : null,
        };
    }

    public override string ToString()
    {
        var phases = string.Join(" ", Result.Phases.Select(phase => $"{phase.Seconds:F1}"));
        var remark = Fault is not null ? $"  FAULT: {Fault}" : Result.Cost < Reference?.LowerBound - Slack(Result.Cost) ? "  below the published bound" : "";
        var fleet = Vehicles is null ? "" : $"  {Vehicles} vehicles{(Reference?.Vehicles is { } known ? $" (best known {known})" : "")}";
        return $"{Name,-26} {Result.Status.ToString().ToLowerInvariant(),-10} {Result.Cost,10:F2} {Result.LowerBound,12:F2} "
            + $"{100 * Result.Gap,7:F2} {Reference?.BestKnown,12:F2} {Excess,8:F2} {Seconds,8:F1}  {phases}{fleet}{remark}";
    }

    private static double Slack(double? value) => PrintedDecimals + (PrintedDigits * Math.Abs(value ?? 0));

    private static string? FindFault(SolveRequest request, SolveResult result)
    {
        if (result.Plan is not { } plan)
        {
            return null;
        }

        var kind = Kinds.Catalog.Of(request.Problem);
        var check = kind.Check(request.Problem, plan.Deserialize(kind.PlanType, ContractJson.Options)!);
        return !check.Passed ? check.Violations[0].Message
            : Math.Abs(check.Cost - result.Cost!.Value) > PrintedDigits * Math.Max(1, Math.Abs(check.Cost)) ? $"the plan costs {check.Cost}"
            : null;
    }
}
