using System.CommandLine;
using System.Text.Json;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Explaining;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Cli.Commands;

internal sealed class ReportCommand : Command
{
    private readonly Argument<string> requestFile = RequestFlags.FileArgument("request");
    private readonly Argument<string> resultFile = new("result") { Description = "Its result, as --output or the service wrote it." };
    private readonly KindCatalog kinds;
    private readonly ResultFiles files;
    private readonly RequestFlags flags;

    public ReportCommand(KindCatalog kinds)
        : base("report", "Draw or export a saved result, without solving again.")
    {
        this.kinds = kinds;
        Arguments.Add(requestFile);
        Arguments.Add(resultFile);
        files = new ResultFiles(this);
        flags = new RequestFlags(this, kinds, solving: false);
        SetAction(Run);
    }

    private static (SolveResult Result, JsonElement Json) ReadResult(string path)
    {
        try
        {
            using var document = RequestReader.Parse(RequestFlags.ReadBytes(path));
            var json = JsonBinder.Property(document.RootElement, "result") ?? document.RootElement;
            return (json.Deserialize<SolveResult>(ContractJson.Options) ?? throw new FormatException("It is empty."), json.Clone());
        }
        catch (Exception error) when (error is FormatException or JsonException)
        {
            throw new SetupException($"{path} is no result as 'orchestrator solve --output' writes it: {error.Message}");
        }
    }

    private int Run(ParseResult arguments)
    {
        if (!files.AreWanted(arguments))
        {
            throw new SetupException("Name what to write: --report plan.html, or --export plan.xlsx.");
        }

        var (requestPath, resultPath) = (arguments.GetRequiredValue(requestFile), arguments.GetRequiredValue(resultFile));
        var read = flags.Read(requestPath, arguments);
        if (read.Request?.Problem is not { } problem)
        {
            return ResultPrinter.Refuse("The request has faults.", read.Issues);
        }

        files.Check(problem, arguments, requestPath, resultPath);
        var (result, json) = ReadResult(resultPath);
        problem = SavedRoads.Apply(problem, result.Roads);

        // The request may have been edited since, and drivers must not get a plan that no longer fits it.
        var judged = result.Plan is { ValueKind: not JsonValueKind.Null } ? SavedPlan.Judge(kinds, problem, json) : null;
        if (judged?.Issues is [_, ..] issues)
        {
            return ResultPrinter.Refuse("The result does not answer this request.", issues);
        }

        if (judged is { WasUntimed: true, Plan: RoutingPlan timed })
        {
            result = result with { Plan = JsonSerializer.SerializeToElement(timed, ContractJson.WithoutNulls) };
        }

        files.Write(LeftOutReasons.AddIfMissing(problem, result), problem, read.SecondsPerTimeUnit, arguments);
        return ExitCodes.Done;
    }
}
