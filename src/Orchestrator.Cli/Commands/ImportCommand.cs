using System.CommandLine;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;

namespace Orchestrator.Cli.Commands;

internal sealed class ImportCommand : Command
{
    public ImportCommand(KindCatalog kinds)
        : base("import", "Print the JSON request for a file in any format that is read, or save it as sheets.")
    {
        var file = RequestFlags.FileArgument();
        var output = new Option<string>("--output") { Description = "Save it as a new .json file, .xlsx workbook or folder of CSV files.", HelpName = "file" };
        var roads = new Option<bool>("--roads") { Description = "Put the legs of travel on roads into the request, which then needs no road server." };
        Arguments.Add(file);
        Options.Add(roads);
        Options.Add(output);
        var flags = new RequestFlags(this, kinds, solving: true);
        SetAction(arguments =>
        {
            var read = flags.Read(arguments.GetRequiredValue(file), arguments);
            if (read.Request is null)
            {
                return ResultPrinter.Refuse("The request has faults.", read.Issues);
            }

            var request = arguments.GetValue(roads) ? read.Request with { Problem = SavedRoads.Apply(read.Request.Problem, name: null) } : read.Request;
            if (arguments.GetValue(output) is { } path)
            {
                new RequestTarget(path).Write(request, read.SecondsPerTimeUnit);
            }
            else
            {
                Terminal.PrintJson(request, ContractJson.WithoutNulls);
            }

            return ExitCodes.Done;
        });
    }
}
