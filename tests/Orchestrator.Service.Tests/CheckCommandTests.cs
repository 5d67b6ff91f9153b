using Orchestrator.Service.Tests.Harness;

namespace Orchestrator.Service.Tests;

public sealed class CheckCommandTests
{
    private const string Plan = """{"days": [{"day": 1, "routes": [{"driver": "Ann", "stops": [{"id": "a", "quantity": 5}]}]}]}""";

    [Theory]
    [InlineData(Plan, 0, "Cost 10")]
    [InlineData($$"""{"tool": "other", "Cost": 10.00, "plan": {{Plan}}}""", 0, "keeps every rule.")]
    [InlineData($$"""{"cost": 9, "plan": {{Plan}}}""", 1, "The stated cost is 9, but the plan costs 10.")]
    [InlineData($$"""{"lowerBound": 11, "plan": {{Plan}}}""", 1, "The stated lower bound is 11")]
    [InlineData("""{"plan": {"days": [{"day": 1, "routes": []}]}}""", 1, "breaks these rules")]
    [InlineData("""{"status": "infeasible", "plan": null}""", 1, "no plan to check")]
    [InlineData("""{"plan": {"days": 3}}""", 2, "plan.days")]
    [InlineData("""{"plan": {"days": [{"day": 1, "routes": [{"stops": [{"id": "\ud800", "quantity": 5}]}]}]}}""", 2, "surrogate")]
    public async Task Any_tools_plan_is_judged(string result, int exitCode, string verdict)
    {
        using var scratch = new Scratch();

        var run = await scratch.RunAsync("check", scratch.Write("request.json", Requests.OneSupplier("a")), scratch.Write("result.json", result));

        Assert.Contains(verdict, run.Output + run.Errors);
        Assert.Equal(exitCode, run.ExitCode);
    }
}
