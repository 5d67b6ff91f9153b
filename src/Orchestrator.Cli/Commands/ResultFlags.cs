using System.CommandLine;
using System.Text.Json;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Formats.Routing;
using Orchestrator.Optimization.Phases;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Cli.Commands;

/// <summary>The flags that say where a result goes.</summary>
internal sealed class ResultFlags
{
    private readonly Option<bool> json = new("--json") { Description = "Print only JSON." };
    private readonly Option<FileInfo> output = new("--output") { Description = "Also write the result as JSON to this file.", HelpName = "file" };
    private readonly Option<FileInfo> solution = new("--solution") { Description = "Also write a routing plan to this VRPLIB .sol file.", HelpName = "file" };
    private readonly KindCatalog kinds;

    public ResultFlags(Command command, KindCatalog kinds)
    {
        this.kinds = kinds;
        command.Options.Add(json);
        command.Options.Add(output);
        command.Options.Add(solution);
    }

    public bool WantsJson(ParseResult arguments) => arguments.GetValue(json);

    /// <summary>A wrong path is better found before an hour of solving than after it.</summary>
    public void Check(Problem problem, ParseResult arguments)
    {
        FileInfo?[] files = [arguments.GetValue(output), arguments.GetValue(solution)];
        if (files.OfType<FileInfo>().FirstOrDefault(file => file.Directory?.Exists != true || Directory.Exists(file.FullName)) is { } wrong)
        {
            throw new SetupException($"{wrong} cannot be written. Name a file in a folder that exists.");
        }

        if (arguments.GetValue(solution) is not null && problem is not RoutingProblem)
        {
            throw new SetupException("--solution writes only routing plans. Use --output to keep the result as JSON.");
        }
    }

    /// <returns>The exit code.</returns>
    public int Write(SolveResult result, Problem? problem, ParseResult arguments)
    {
        if (WantsJson(arguments))
        {
            Terminal.PrintJson(result);
        }
        else
        {
            ResultPrinter.Print(result, problem, kinds);
        }

        if (arguments.GetValue(output) is { } file)
        {
            using var stream = file.Create();
            Terminal.WriteJson(stream, result);
        }

        if (arguments.GetValue(solution) is { } solutionFile && problem is RoutingProblem routing && result is { Plan: { } plan, Cost: { } cost })
        {
            using var text = solutionFile.CreateText();
            VrplibSolution.Write(routing, plan.Deserialize<RoutingPlan>(ContractJson.Options)!, cost, text);
        }

        return ExitCodes.Of(result.Status);
    }
}
