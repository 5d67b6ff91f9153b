using System.CommandLine;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;

namespace Orchestrator.Cli.Commands;

internal sealed class ImportCommand : Command
{
    public ImportCommand(KindCatalog kinds)
        : base("import", "Print the JSON request for a file in any format that is read.")
    {
        var file = RequestFlags.FileArgument();
        Arguments.Add(file);
        var flags = new RequestFlags(this, kinds, solving: true);
        SetAction(arguments =>
        {
            var read = flags.Read(arguments.GetRequiredValue(file), arguments);
            if (read.Request is null)
            {
                return ResultPrinter.Refuse("The request has faults.", read.Issues);
            }

            Terminal.PrintJson(read.Request, ContractJson.WithoutNulls);
            return ExitCodes.Done;
        });
    }
}
