using Orchestrator.Contracts;
using Orchestrator.Problems.Milp;

namespace Orchestrator.Problems.Tests.Milp;

public class MilpCheckingTests : MilpCases
{
    private static readonly MilpProblem Model = Lp("max 2 n + b + s + 1|st|room: n + b + s <= 8|bounds|n <= 4|2 <= s <= 5|gen|n|bin|b|semi|s|end");

    [Theory]
    [InlineData("n", 1.5, "no whole number")]
    [InlineData("n", 5, "above the upper bound of 4")]
    [InlineData("n", -1, "below the lower bound of 0")]
    [InlineData("b", 2, "0 or 1")]
    [InlineData("s", 1, "below the lower bound of 2")]
    [InlineData("other", 0, "no variable")]
    public void A_value_that_breaks_a_rule_is_named(string name, double value, string fault)
    {
        var violation = Assert.Single(MilpChecker.Check(Model, Plan((name, value))).Violations);
        Assert.Equal($"plan.values.{name}", violation.Path);
        Assert.Contains(fault, violation.Message);
    }

    [Fact]
    public void Rows_and_the_stated_objective_are_checked()
    {
        Assert.Equal(-13, MilpChecker.Check(Model, Plan(("n", 4), ("s", 4))) is { Passed: true } check ? check.Cost : double.NaN);
        Assert.Contains("'room' add up to 8.00001", Assert.Single(MilpChecker.Check(Model, Plan(("n", 4), ("s", 4.00001))).Violations).Message);
        Assert.Equal("plan.objective", Assert.Single(MilpChecker.Check(Model, Plan(("n", 4)) with { Objective = 10 }).Violations).Path);
    }

    [Fact]
    public void Every_fault_of_a_request_is_listed()
    {
        var issues = Read("request.json", """
            { "problem": { "kind": "milp", "sense": "up",
              "variables": [ { "name": "trucks", "free": true, "lower": 1 }, { "name": "trucks", "objective": 1e30, "upper": -1e30 } ],
              "constraints": [ { "terms": { "truks": 1, "trucks": 1e18 } } ] } }
            """).Issues;
        string[] paths =
        [
            "sense", "variables[1].name", "variables[0].free", "variables[1].objective", "variables[1].upper",
            "constraints[0]", "constraints[0].terms.truks", "constraints[0].terms.trucks",
        ];
        Assert.Equal(paths.Select(path => $"problem.{path}"), issues.Select(issue => issue.Path));
        Assert.Contains("Did you mean 'trucks'?", issues[6].Message);
    }

    [Fact]
    public void The_readable_plan_lists_what_is_not_zero_and_keeps_names_harmless()
    {
        var problem = new MilpProblem { Sense = ObjectiveSense.Maximize, Variables = [new() { Name = "a\u001b[2J" }, new() { Name = "idle" }] };
        using var text = new StringWriter();
        new MilpKind().Describe(problem, Plan(("a\u001b[2J", 2.5)) with { Objective = 0 }, text);
        Assert.Contains("(maximised): 0", text.ToString());
        Assert.Contains("[2J  2.5", text.ToString());
        Assert.DoesNotContain("idle", text.ToString());
        Assert.DoesNotContain('\u001b', text.ToString());
    }

    private static MilpPlan Plan(params (string Name, double Value)[] values) => new() { Values = values.ToDictionary() };
}
