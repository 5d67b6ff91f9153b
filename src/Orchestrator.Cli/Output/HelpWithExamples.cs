using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Orchestrator.Cli.Output;

/// <summary>A command's usual help, followed by examples.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    private static readonly Dictionary<string, string[]> Examples = new()
    {
        [""] = ["new routing monday.xlsx", "solve monday.xlsx --report plan.html --export plan.xlsx", "serve", "solve --help"],
        ["new"] = ["new routing", "new weekly-fleet week/", "new wind-farm farm.json"],
        ["solve"] =
        [
            "solve monday.xlsx --report plan.html --export plan.xlsx",
            "solve orders.csv --with fleet.xlsx --export drivers.html --compare own-routes.csv",
            "solve week/ --time-limit 300 --export stops.csv --export map.geojson",
            "solve request.json --gap 0.01 --json",
            "solve X-n101-k25.vrp --solution best.sol",
        ],
        ["check"] = ["check request.json result.json", "check monday.xlsx plan-of-another-tool.json", "check monday.xlsx own-routes.csv"],
        ["report"] = ["report monday.xlsx result.json --report plan.html", "report request.json result.json --export plan.xlsx --time-unit minutes"],
        ["import"] =
        [
            "import monday.xlsx > request.json",
            "import week/ --encoding windows-1250 --decimal-mark comma",
            "import request.json --output request.xlsx",
        ],
        ["vroom"] = ["vroom -i input.json -o solution.json -l 30", "vroom -i input.json -g -a car:localhost -p car:5000"],
        ["start-months"] = ["start-months farm.json --first-day 2027-01-01 --time-limit 120"],
        ["serve"] = ["serve", "serve --roles saga,web --urls http://127.0.0.1:5080", "serve --roles bound,repair,close --cores 16"],
        ["submit"] = ["submit request.json", "submit monday.xlsx --id monday-2 --deadline 06:00", "submit monday.xlsx --wait --report plan.html"],
        ["status"] = ["status --state running", "status monday --json", "status monday --report plan.html --export plan.xlsx"],
        ["cancel"] = ["cancel monday"],
        ["retry"] = ["retry monday"],
        ["continue"] = ["continue monday --time-limit 600", "continue monday --gap 0 --id monday-night"],
        ["delete"] = ["delete monday"],
        ["batch"] = ["batch requests --output results --time-limit 120", "batch requests --output results --local --report --export xlsx"],
        ["prune"] = ["prune --older-than 30"],
        ["health"] = ["health"],
        ["migrate"] = ["migrate --grant orchestrator"],
        ["unpark"] = ["unpark", "unpark --vhost north"],
        ["tenant"] = ["tenant add north", "tenant list"],
        ["tenant add"] = ["tenant add north --vhost north --max-queued 500"],
        ["key"] = ["key add", "key revoke 3f9a1c07be52"],
        ["key add"] = ["key add --tenant north", "key add --read-only"],
        ["webhook"] = ["webhook set https://erp.example/planning"],
        ["webhook set"] = ["webhook set https://erp.example/planning --tenant north"],
        ["backends"] = ["backends"],
        ["schemas"] = ["schemas schemas", "schemas schemas --only routing"],
    };

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = usual.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var name = command.Parents.FirstOrDefault() switch { null => "", RootCommand => command.Name, var group => $"{group.Name} {command.Name}" };
        if (Examples.TryGetValue(name, out var lines))
        {
            var output = parseResult.InvocationConfiguration.Output;
            output.WriteLine("Examples:");
            Array.ForEach(lines, line => output.WriteLine($"  orchestrator {line}"));
        }

        return exitCode;
    }
}
