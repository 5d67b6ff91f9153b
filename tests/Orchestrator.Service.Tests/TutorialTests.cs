using Orchestrator.Service.Tests.Harness;

namespace Orchestrator.Service.Tests;

/// <summary>The steps of docs/tutorial.md, on its files.</summary>
public sealed class TutorialTests
{
    private static readonly string[] Day = [Example("orders.csv"), "--with", Example("fleet.json")];

    [Fact]
    public async Task An_export_becomes_a_report_and_drivers_sheets_and_is_compared_with_the_own_routes()
    {
        using var scratch = new Scratch();
        var (report, sheets, stops) = (scratch.PathOf("plan.html"), scratch.PathOf("drivers.html"), scratch.PathOf("plan.csv"));

        var solved = await scratch.RunAsync(
            ["solve", .. Day, "--gap", "0.9", "--report", report, "--export", sheets, "--export", stops, "--compare", Example("own-routes.csv")]);

        Assert.Matches(@"Route 1 \(van\), from \d\d:\d\d to \d\d:\d\d", solved.Output);
        Assert.Contains("Your routes break the rules", solved.Errors);
        Assert.Contains("Against your own routes", File.ReadAllText(report));
        Assert.All(File.ReadLines(Day[0]).Skip(1), order => Assert.Contains($"({order.Split(',')[0]})", File.ReadAllText(sheets)));

        File.Delete(sheets);
        var broken = await scratch.RunAsync(["check", .. Day, Example("own-routes.csv"), "--export", sheets]);
        Assert.Equal((1, false), (broken.ExitCode, File.Exists(sheets)));
        Assert.Contains("Route 'West': The trip carries 1757", broken.Output);

        var again = await scratch.RunAsync(["check", .. Day, stops, "--export", sheets]);
        Assert.Equal((0, true), (again.ExitCode, File.Exists(sheets)));
        Assert.Contains(solved.Output.Split('\n').Single(line => line.StartsWith("Cost ", StringComparison.Ordinal)), again.Output);
    }

    private static string Example(string name) => Path.Combine(Scratch.Repository, "examples", "day", name);
}
