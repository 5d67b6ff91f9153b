using Orchestrator.Service.Tests.Harness;

namespace Orchestrator.Service.Tests;

public sealed class SpreadsheetCommandTests
{
    private static readonly string Example = Path.Combine(Scratch.Repository, "examples", "routing-csv");

    [Fact]
    public async Task A_template_is_solved_checked_drawn_and_exported_and_never_written_over()
    {
        using var scratch = new Scratch();
        var (book, result) = (scratch.PathOf("monday.xlsx"), scratch.PathOf("result.json"));

        var made = await scratch.RunAsync("new", "routing", book);
        var solved = await scratch.RunAsync(
            "solve",
            book,
            "--gap",
            "1",
            "--json",
            "--output",
            result,
            "--report",
            scratch.PathOf("a.html"),
            "--export",
            scratch.PathOf("a.csv"));
        var verified = await scratch.RunAsync("check", book, result);
        var drawn = await scratch.RunAsync("report", book, result, "--report", scratch.PathOf("b.html"), "--export", scratch.PathOf("b.csv"));
        Child[] refused =
        [
            await scratch.RunAsync("new", "routing", book),
            await scratch.RunAsync("solve", book, "--export", book),
            await scratch.RunAsync("solve", book, "--export", scratch.PathOf("map.geojson")),
            await scratch.RunAsync("report", Example, result, "--export", scratch.PathOf("c.csv")),
        ];

        Assert.Equal((0, 0, 0, 0, "monday"), (made.ExitCode, solved.ExitCode, verified.ExitCode, drawn.ExitCode, solved.Result().Id));
        Assert.Contains("monday", File.ReadAllText(scratch.PathOf("a.html")));
        Assert.Equal(File.ReadAllText(scratch.PathOf("a.html")), File.ReadAllText(scratch.PathOf("b.html")));
        Assert.Contains("arrivalClock", File.ReadAllText(scratch.PathOf("a.csv")));
        Assert.Equal(File.ReadAllText(scratch.PathOf("a.csv")), File.ReadAllText(scratch.PathOf("b.csv")));
        Assert.All(refused, run => Assert.Equal(2, run.ExitCode));
    }

    [Fact]
    public async Task A_batch_takes_workbooks_and_csv_folders_and_says_where_a_fault_stands()
    {
        using var scratch = new Scratch();
        scratch.Write("night/~$dairy.xlsx", "lock");
        scratch.Write("night/archive/old.csv", "a,b");
        scratch.Write("night/heavy/depots.csv", "id,x,y\nhub,0,0");
        scratch.Write("night/heavy/vehicles.csv", "id,capacity,depot\nvan,5,hub");
        scratch.Write("night/heavy/customers.csv", "id,x,y,demand,phone\na,1,1,1,12\nb,1,1,9,34");
        await scratch.RunAsync("import", Example, "--output", scratch.PathOf("night/dairy.xlsx"));

        var run = await scratch.RunAsync(
            "batch",
            scratch.PathOf("night"),
            "--output",
            scratch.PathOf("out"),
            "--local",
            "--gap",
            "1",
            "--report",
            "--export",
            "geojson");

        Assert.Equal(
            ["dairy.xlsx.plan.geojson", "dairy.xlsx.report.html", "dairy.xlsx.result.json", "heavy.report.html", "heavy.result.json", "summary.csv"],
            Directory.GetFiles(scratch.PathOf("out")).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("customers.csv, row 3", run.Output);
        Assert.Contains("Note on heavy: customers.csv: these columns come back in the plan as tags, and do not change it: 'phone'.", run.Errors);
    }

    [Fact]
    public async Task A_services_plan_is_exported_by_submit_and_by_status()
    {
        using var scratch = new Scratch();
        string[] url = ["--url", (await scratch.ServeAsync()).Url];

        var submitted = await scratch.RunAsync(["submit", Example, "--gap", "1", "--export", scratch.PathOf("a.csv"), .. url]);
        var shown = await scratch.RunAsync(["status", "routing-csv", "--export", scratch.PathOf("b.csv"), "--time-unit", "minutes", .. url]);

        Assert.Equal((0, 0), (submitted.ExitCode, shown.ExitCode));
        Assert.Contains("0041 hospital", File.ReadAllText(scratch.PathOf("a.csv")));
        Assert.Equal(File.ReadAllText(scratch.PathOf("a.csv")), File.ReadAllText(scratch.PathOf("b.csv")));
    }

    [Fact]
    public async Task Every_commands_help_shows_examples_with_flags_that_it_has()
    {
        using var scratch = new Scratch();
        var help = (await scratch.RunAsync("--help")).Output;
        var commands = help.Split("Commands:")[1].Split("Examples:")[0]
            .Split('\n')
            .Where(line => line is [' ', ' ', not ' ', ..])
            .Select(line => line.Trim().Split(' ', ',')[0])
            .ToList();

        Assert.Contains("solve", commands);
        foreach (var command in commands)
        {
            var parts = (await scratch.RunAsync(command, "--help")).Output.Split("Examples:\n  orchestrator ");
            Assert.Equal(2, parts.Length);
            Assert.All(parts[1].Split(' ', '\n').Where(word => word is ['-', '-', ..]), flag => Assert.Contains($"  {flag} ", parts[0]));
        }
    }
}
