using System.CommandLine;
using System.Text.Json;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;

namespace Orchestrator.Cli.Commands;

internal sealed class CheckCommand : Command
{
    private readonly Argument<string> requestFile = RequestFlags.FileArgument("request");
    private readonly Argument<string> resultFile = new("result") { Description = "A result, or a plan alone, as JSON from any tool." };
    private readonly KindCatalog kinds;
    private readonly RequestFlags flags;

    public CheckCommand(KindCatalog kinds)
        : base("check", "Check and cost any plan. Exits with 1 and lists each broken rule.")
    {
        this.kinds = kinds;
        Arguments.Add(requestFile);
        Arguments.Add(resultFile);
        flags = new RequestFlags(this, kinds, solving: false);
        SetAction(Run);
    }

    private int Run(ParseResult arguments)
    {
        var read = flags.Read(arguments.GetRequiredValue(requestFile), arguments);
        if (read.Request is null)
        {
            return ResultPrinter.Refuse("The request has faults.", read.Issues);
        }

        JsonDocument document;
        try
        {
            document = RequestReader.Parse(RequestFlags.ReadBytes(arguments.GetRequiredValue(resultFile)));
        }
        catch (FormatException error)
        {
            return ResultPrinter.Refuse("The result cannot be read.", [new Issue("", error.Message)]);
        }

        using (document)
        {
            var root = document.RootElement;
            return Check(read.Request.Problem, JsonBinder.Property(root, "result") ?? root);
        }
    }

    private int Check(Problem problem, JsonElement result)
    {
        if (JsonBinder.Property(result, "plan") is null && JsonBinder.Property(result, "status") is { } status)
        {
            Terminal.Print($"The result has no plan to check. Its status is {status}.");
            return ExitCodes.NoPlan;
        }

        problem = SavedRoads.Apply(problem, JsonBinder.Property(result, "roads")?.ToString());
        var (check, issues) = SavedPlan.Judge(kinds, problem, result);
        if (check is null)
        {
            return ResultPrinter.Refuse($"The plan is not in the form of a {kinds.Of(problem).Name} plan.", issues);
        }

        Terminal.Print(!check.Passed
            ? "The plan breaks these rules:"
            : issues.Count > 0 ? "The plan keeps every rule, but the result misstates it:" : "The plan keeps every rule.");
        issues.Concat(check.StandIns.Doubts).ToList().ForEach(issue => Terminal.Print(ResultPrinter.Line(issue)));
        ResultPrinter.PrintCost(check.Cost, check.CostSplit);
        return issues.Count == 0 ? ExitCodes.Done : ExitCodes.NoPlan;
    }
}
