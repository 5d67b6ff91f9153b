using System.Text.Json;
using Orchestrator.Contracts;

namespace Orchestrator.Problems.Tests.Numbers;

public sealed class UnitPropertyTests
{
    private static readonly Wording[] OtherUnits =
    [
        new(Time: 60, Load: 1000, Length: 1000, Cost: 100),
        new(Time: 61.7m, Origin: 1_800_000_000),
        new(Time: 60_000, Origin: 1_800_000_000_000),
        new(Time: 60_000.07m, Origin: 1_800_000_000_000, Cost: 0.37m),
        new(Time: 0.0001m, Load: 0.000_001m, Cost: 0.000_001m),
        new(Time: 1e-8m, Load: 1e-9m, Length: 1e-8m, Cost: 1e-12m),
        new(Load: 1e8m, Length: 1e6m, Cost: 1e8m),
    ];

    private static readonly Wording[] OtherTerms =
    [
        new() { Weight = 1e6m },
        new() { Weight = 999_999_999 },
        new() { Weight = 2e11m },
        new() { Weight = 1e-9m },
        new() { Toll = 1e9m },
    ];

    public static TheoryData<string> AllKinds => [.. Kinds.Catalog.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(AllKinds))]
    [InlineData(WordedProblems.Everyday)]
    [InlineData(WordedProblems.Begun)]
    public void The_optimum_follows_a_change_of_units(string kind) => ForEach(kind, OtherUnits, (plain, units, _, result) =>
    {
        Assert.Equal(plain.Status, result.Status);
        if (plain.Cost * (double)units.Cost is { } optimum)
        {
            Assert.Equal(optimum, result.Cost!.Value, 2e-6 * Math.Min(optimum, Driving(result) ?? optimum));
            Assert.True(result.LowerBound <= optimum * (1 + 1e-9), "The bound is above the optimum.");
        }
    });

    /// <summary>Nothing may be proved above the plain problem's plan, which is also a best one under any greater penalties and fixed costs.</summary>
    [Theory]
    [MemberData(nameof(AllKinds))]
    [InlineData(WordedProblems.Everyday)]
    public void Huge_and_tiny_terms_hide_no_better_plan(string kind) => ForEach(kind, OtherTerms, (plain, units, problem, result) =>
    {
        if (plain.Plan is not { } plan)
        {
            Assert.Equal(SolveStatus.Infeasible, result.Status);
            return;
        }

        var check = Kinds.Catalog.Of(problem).Check(problem, plan.Deserialize(Kinds.Catalog.Of(problem).PlanType, ContractJson.Options)!);
        if (units.Toll > 0 && check.Violations.Any(issue => issue.Message.Contains("on one tank")))
        {
            return;
        }

        var (cost, rest) = (result.Cost!.Value, units.Weight > 1000 || units.Toll > 0 ? 1000 : check.Cost);
        Assert.True(result.LowerBound <= check.Cost + (1e-8 * rest) + (1e-14 * cost), $"The bound is above a plan that costs {check.Cost}.");
        Assert.True(
            result.Status == SolveStatus.Optimal ? cost <= check.Cost + (1e-6 * rest) + (1e-14 * cost) : result.StoppedBy == StopReason.Gap,
            $"Another plan costs {check.Cost}.");

        // Holding costs and a model's coefficients are not paid in whole steps, and a toll is a leg, so none of these is cut down.
        var isCut = kind is "routing" or WordedProblems.Everyday or "weekly-fleet" or "arc-routing" or "wind-farm" && units.Toll == 0;
        Assert.True(result.Status == SolveStatus.Optimal || !(isCut || (kind == "milp" && units.Toll > 0)), "The small part was not resolved.");
    });

    private static double? Driving(SolveResult result) =>
        result.CostSplit!.Where(part => part is { Key: "distance" or "driving", Value: > 0 }).Select(part => (double?)part.Value).FirstOrDefault();

    private static SolveResult Solve(Problem problem) =>
        Planner.Solve(new SolveRequest { Problem = problem, Options = new SolveOptions { Threads = 1, WorkLimit = 5 } });

    private static void ForEach(string kind, Wording[] wordings, Action<SolveResult, Wording, Problem, SolveResult> assert)
    {
        List<string> failures = [];
        foreach (var seed in Enumerable.Range(0, Seeds.Count(5)))
        {
            var plain = Solve(new WordedProblems(seed, new Wording()).Of(kind));
            Assert.True(plain.Status is SolveStatus.Optimal or SolveStatus.Infeasible, $"Seed {seed} is {plain.Status} in plain numbers.");
            foreach (var units in wordings)
            {
                var problem = new WordedProblems(seed, units).Of(kind);
                SolveResult? result = null;
                if (Record.Exception(() => assert(plain, units, problem, result = Solve(problem))) is { } error)
                {
                    failures.Add(
                        $"Seed {seed}, {units}: {result?.Status} by {result?.StoppedBy}, {result?.LowerBound} to {result?.Cost}. "
                            + $"{error.Message.ReplaceLineEndings(" ")} {result?.Issues.Select(issue => issue.Message).FirstOrDefault()}");
                }
            }
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }
}
