using System.CommandLine;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Explaining;
using Orchestrator.RequestReading;

namespace Orchestrator.Cli.Commands;

/// <summary>The flags that say how a result is printed and where else it goes.</summary>
internal sealed class ResultFlags
{
    private readonly Option<bool> json = new("--json") { Description = "Print only JSON." };
    private readonly KindCatalog kinds;

    public ResultFlags(Command command, KindCatalog kinds)
    {
        this.kinds = kinds;
        command.Options.Add(json);
        Files = new ResultFiles(command);
    }

    public ResultFiles Files { get; }

    public bool WantsJson(ParseResult arguments) => arguments.GetValue(json);

    /// <returns>The exit code.</returns>
    public int Refuse(ReadRequest read, ParseResult arguments) => Show(read.ToInvalidResult(Guid.NewGuid().ToString()), read, arguments);

    /// <returns>The exit code.</returns>
    public int Write(SolveResult result, ReadRequest read, ParseResult arguments) =>
        Show(read.Annotate(LeftOutReasons.AddIfMissing(read.Request?.Problem, result)), read, arguments);

    private int Show(SolveResult result, ReadRequest read, ParseResult arguments)
    {
        if (WantsJson(arguments))
        {
            Terminal.PrintJson(result);
        }
        else
        {
            // The notes were on standard error already.
            var news = result with { Issues = [.. result.Issues.Where(issue => !read.Notes.Contains(issue.Message))] };
            ResultPrinter.Print(news, read.Request?.Problem, kinds, read.SecondsPerTimeUnit);
        }

        Files.Write(result, read.Request?.Problem, read.SecondsPerTimeUnit, arguments);
        return ExitCodes.Of(result.Status);
    }
}
