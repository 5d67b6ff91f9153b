using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.WindFarm;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Cli.Commands;

internal sealed class StartMonthsCommand : Command
{
    private const int LastYear = 9000;

    private readonly Argument<string> file = RequestFlags.FileArgument();
    private readonly Option<bool> json = new("--json") { Description = "Print each month's whole result as JSON." };
    private readonly Option<DateOnly?> firstDay = new("--first-day")
    {
        Description = "The day on which week 1 begins, such as 2027-01-01. Default: the next 1 January.",
        HelpName = "date",
        CustomParser = ParseDay,
    };

    private readonly KindCatalog kinds;
    private readonly RequestFlags requestFlags;

    public StartMonthsCommand(KindCatalog kinds)
        : base("start-months", "Compare the months in which a wind farm's installation could begin. The time limit covers them all.")
    {
        this.kinds = kinds;
        Arguments.Add(file);
        Options.Add(firstDay);
        Options.Add(json);
        requestFlags = new RequestFlags(this, kinds, solving: true);
        SetAction(RunAsync);
    }

    private static DateOnly? ParseDay(ArgumentResult given)
    {
        if (DateOnly.TryParseExact(given.Tokens[0].Value, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) && day.Year <= LastYear)
        {
            return day;
        }

        given.AddError("Write --first-day as 2027-01-01.");
        return null;
    }

    private async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var read = requestFlags.Read(arguments.GetRequiredValue(file), arguments);
        if (read.Request is not { Problem: WindFarmProblem } request)
        {
            return ResultPrinter.Refuse(
                "The months cannot be compared.",
                read.Request is null ? read.Issues : [new Issue("problem.kind", $"The kind is {read.Kind}. Give a wind-farm request.")]);
        }

        using var log = Logs.ForCommand();
        var months = await StartMonths.CompareAsync(
            request with { Options = request.Options with { Backend = request.Options.Backend ?? Settings.NamedBackend() } },
            arguments.GetValue(firstDay) ?? new DateOnly(DateTime.Today.Year + 1, 1, 1),
            async month =>
            {
                Terminal.Note($"Planning a start in {month.Id}");
                using var local = new LocalSolve(kinds, log);
                return await local.SolveAsync(month, _ => { }, cancellation);
            },
            cancellation);
        if (arguments.GetValue(json))
        {
            Terminal.PrintJson(months);
        }
        else
        {
            using var text = new StringWriter();
            StartMonths.Write(months, text);
            Terminal.Print(text.ToString().TrimEnd());
        }

        var codes = months.Select(month => ExitCodes.Of(month.Result.Status)).ToList();
        return codes.Contains(ExitCodes.Failed) ? ExitCodes.Failed : codes.Min();
    }
}
