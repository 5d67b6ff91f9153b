using System.CommandLine;
using System.Text.Json;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;

namespace Orchestrator.Cli.Commands;

internal sealed class CheckCommand : Command
{
    private readonly Argument<string> requestFile = RequestFlags.FileArgument("request");
    private readonly Argument<string> resultFile = new("result")
    {
        Description = "A result or a plan as JSON from any tool, or your own routes as .csv or .xlsx. Routes without times are timed.",
    };
    private readonly KindCatalog kinds;
    private readonly ResultFiles files;
    private readonly RequestFlags flags;

    public CheckCommand(KindCatalog kinds)
        : base("check", "Check and cost any plan. Exits with 1 and lists each broken rule.")
    {
        this.kinds = kinds;
        Arguments.Add(requestFile);
        Arguments.Add(resultFile);
        files = new ResultFiles(this);
        flags = new RequestFlags(this, kinds, solving: false);
        SetAction(Run);
    }

    private static SolveResult AsResult(string id, string kind, object plan, PlanCheck check) => new()
    {
        Id = id,
        Kind = kind,
        Status = SolveStatus.Feasible,
        Cost = check.Cost,
        CostSplit = check.CostSplit,
        Plan = JsonSerializer.SerializeToElement(plan, plan.GetType(), ContractJson.WithoutNulls),
    };

    /// <summary>A table of routes becomes the plan that it stands for.</summary>
    private JsonElement ReadResult(string path, Problem problem)
    {
        var bytes = RequestFlags.ReadBytes(path);
        if (TableFile.Is(path, bytes))
        {
            return JsonSerializer.SerializeToElement(RouteList.Read(path, bytes, problem, kinds), ContractJson.WithoutNulls);
        }

        using var document = RequestReader.Parse(bytes);
        return (JsonBinder.Property(document.RootElement, "result") ?? document.RootElement).Clone();
    }

    private int Run(ParseResult arguments)
    {
        var (requestPath, resultPath) = (arguments.GetRequiredValue(requestFile), arguments.GetRequiredValue(resultFile));
        var read = flags.Read(requestPath, arguments);
        if (read.Request?.Problem is not { } problem)
        {
            return ResultPrinter.Refuse("The request has faults.", read.Issues);
        }

        files.Check(problem, arguments, requestPath, resultPath);
        JsonElement result;
        try
        {
            result = ReadResult(resultPath, problem);
        }
        catch (FormatException error)
        {
            return ResultPrinter.Refuse("The result cannot be read.", [new Issue("", error.Message)]);
        }

        if (JsonBinder.Property(result, "plan") is null && JsonBinder.Property(result, "status") is { } status)
        {
            Terminal.Print($"The result has no plan to check. Its status is {status}.");
            return ExitCodes.NoPlan;
        }

        problem = SavedRoads.Apply(problem, JsonBinder.Property(result, "roads")?.ToString());
        var (kind, judged) = (kinds.Of(problem), SavedPlan.Judge(kinds, problem, result));
        if (judged is not { Plan: { } plan, Check: { } check })
        {
            return ResultPrinter.Refuse($"The plan is not in the form of a {kind.Name} plan.", judged.Issues);
        }

        if (judged.WasUntimed)
        {
            ResultPrinter.PrintPlan(kind, problem, plan, read.SecondsPerTimeUnit);
        }

        Terminal.Print(!check.Passed
            ? "The plan breaks these rules:"
            : judged.Issues.Count > 0 ? "The plan keeps every rule, but the result misstates it:" : "The plan keeps every rule.");
        judged.Issues.Concat(check.StandIns.Doubts).ToList().ForEach(issue => Terminal.Print(ResultPrinter.Line(issue)));
        ResultPrinter.PrintCost(check.Cost, check.CostSplit);
        if (files.AreWanted(arguments) && check.Passed)
        {
            var id = read.Id ?? Path.GetFileNameWithoutExtension(resultPath);
            files.Write(AsResult(id, kind.Name, plan, check), problem, read.SecondsPerTimeUnit, arguments);
        }
        else if (files.AreWanted(arguments))
        {
            Terminal.Note("Drivers must not get a plan that breaks rules, so no file is written.");
        }

        return judged.Issues.Count == 0 ? ExitCodes.Done : ExitCodes.NoPlan;
    }
}
