using System.CommandLine;
using System.Text.Json;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Reports;
using Orchestrator.Formats.Routing;
using Orchestrator.Problems;
using Orchestrator.Problems.Routing.Explaining;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Cli.Commands;

/// <summary>The flags that name the files that a result is written to, and the writing itself.</summary>
internal sealed class ResultFiles
{
    private readonly Option<FileInfo> output = new("--output") { Description = "Write the result as JSON to this file.", HelpName = "file" };
    private readonly Option<FileInfo> report = new("--report")
    {
        Description = "Draw the result in this HTML file, which needs no network.",
        HelpName = "file",
    };
    private readonly Option<FileInfo[]> export = new("--export")
    {
        Description = "Write the plan to this .xlsx, .csv or .geojson file, or a sheet for each driver to this .html file. May be repeated.",
        HelpName = "file",
    };
    private readonly Option<FileInfo> solution = new("--solution") { Description = "Write a routing plan to this VRPLIB .sol file.", HelpName = "file" };
    private readonly Option<string> compare = new("--compare")
    {
        Description = "Time and cost your own routes in this .csv, .xlsx or .json file, and set them beside the result.",
        HelpName = "file",
    };

    public ResultFiles(Command command)
    {
        foreach (var option in (Option[])[output, report, export, solution, compare])
        {
            command.Options.Add(option);
        }
    }

    public static void RefuseUnwritable(FileInfo file)
    {
        if (file.Directory?.Exists != true || Directory.Exists(file.FullName))
        {
            throw new SetupException($"{file} cannot be written. Name a file in a folder that exists.");
        }
    }

    public bool AreWanted(ParseResult arguments) => All(arguments).Count > 0 || arguments.GetValue(compare) is not null;

    /// <summary>A wrong path is better found before an hour of solving than after it.</summary>
    /// <param name="problem">Null if the request has faults.</param>
    /// <param name="inputs">The files and folders that were read, which must not be written over.</param>
    public void Check(Problem? problem, ParseResult arguments, params string[] inputs)
    {
        var files = All(arguments);
        var taken = inputs
            .Append(arguments.GetValue(compare) ?? "")
            .Where(input => input.Length > 0)
            .Select(input => Path.TrimEndingDirectorySeparator(Path.GetFullPath(input)))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var file in files)
        {
            RefuseUnwritable(file);
            if (!taken.Add(file.FullName) || (FormatOf(file) == ExportFormat.Csv && taken.Contains(file.DirectoryName!)))
            {
                throw new SetupException($"{file} would be written over, or among, the files that this command reads or writes. Name another.");
            }
        }

        foreach (var file in Exports(arguments))
        {
            var format = FormatOf(file) ?? throw new SetupException($"The format of {file} cannot be told. End its name in .xlsx, .csv, .geojson or .html.");
            if (problem is not null && format.Obstacle(problem) is { } obstacle)
            {
                throw new SetupException(obstacle);
            }
        }

        if (arguments.GetValue(solution) is not null && problem is not (null or RoutingProblem))
        {
            throw new SetupException("--solution writes only routing plans. Use --output to keep the result as JSON.");
        }

        if (problem is not null && arguments.GetValue(compare) is { } own)
        {
            ReadOwn(own, problem);
        }
    }

    /// <summary>Writes every file that it can, so that one that is open in a spreadsheet program does not cost the others.</summary>
    /// <param name="secondsPerTimeUnit">If it is known, exports also give clock times.</param>
    /// <exception cref="IOException">Some could not be written.</exception>
    public void Write(SolveResult result, Problem? problem, double? secondsPerTimeUnit, ParseResult arguments)
    {
        var failures = new List<string>();
        var own = Compare(result, problem, arguments, failures);
        foreach (var file in All(arguments))
        {
            using var content = new MemoryStream();
            if (!Render(file, content, result, problem, secondsPerTimeUnit, own, arguments))
            {
                Terminal.Note($"There is no plan, so {file} is {(file.Exists ? "left as it was" : "not written")}.");
                continue;
            }

            try
            {
                using var stream = file.Create();
                content.WriteTo(stream);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                failures.Add($"{file} cannot be written: {error.Message}");
            }
        }

        if (failures.Count > 0)
        {
            throw new IOException(string.Join('\n', failures));
        }
    }

    private static ExportFormat? FormatOf(FileInfo file) =>
        Enum.GetValues<ExportFormat>()
            .Cast<ExportFormat?>()
            .FirstOrDefault(format => file.Extension.Equals($".{format!.Value.Extension()}", StringComparison.OrdinalIgnoreCase));

    private static RoutingPlan ReadOwn(string path, Problem problem)
    {
        try
        {
            return RouteList.Read(path, RequestFlags.ReadBytes(path), problem, Kinds.Catalog);
        }
        catch (FormatException error)
        {
            throw new SetupException($"--compare {path}: {error.Message}");
        }
    }

    /// <summary>The verdict goes to standard error, which leaves the output to --json.</summary>
    private OwnPlan? Compare(SolveResult result, Problem? problem, ParseResult arguments, List<string> failures)
    {
        if (arguments.GetValue(compare) is not { } path || problem is null || result.Cost is not { } cost)
        {
            return null;
        }

        try
        {
            var given = ReadOwn(path, problem);
            var (plan, check) = OwnRoutes.Judge((RoutingProblem)problem, given);
            var own = new OwnPlan(Path.GetFileName(path), plan, check);
            Terminal.Note(own.Verdict(cost));
            return own;
        }
        catch (SetupException error)
        {
            failures.Add(error.Message);
            return null;
        }
    }

    /// <summary>Whoever writes --output plan.xlsx wants a workbook, not JSON by that name.</summary>
    private List<FileInfo> Exports(ParseResult arguments) =>
        [.. arguments.GetValue(export) ?? [], .. arguments.GetValue(output) is { } file && FormatOf(file) is not null ? [file] : Array.Empty<FileInfo>()];

    private List<FileInfo> All(ParseResult arguments) =>
        [.. ((FileInfo?[])
        [
            arguments.GetValue(output),
            arguments.GetValue(solution),
            .. arguments.GetValue(export) ?? [],
            arguments.GetValue(report),
        ]).OfType<FileInfo>()];

    /// <returns>False if the file needs a plan and there is none.</returns>
    private bool Render(FileInfo file, Stream content, SolveResult result, Problem? problem, double? secondsPerTimeUnit, OwnPlan? own, ParseResult arguments)
    {
        using var text = new StreamWriter(content, leaveOpen: true);
        if (file == arguments.GetValue(report))
        {
            text.Write(Report.Html(problem, result, secondsPerTimeUnit, own));
        }
        else if (file == arguments.GetValue(output) && FormatOf(file) is null)
        {
            Terminal.WriteJson(content, result);
        }
        else if (problem is null || result is not { Plan: { ValueKind: JsonValueKind.Object } plan, Cost: { } cost })
        {
            return false;
        }
        else if (file == arguments.GetValue(solution))
        {
            VrplibSolution.Write((RoutingProblem)problem, plan.Deserialize<RoutingPlan>(ContractJson.Options)!, cost, text);
        }
        else
        {
            PlanExport.Write(problem, result, FormatOf(file)!.Value, content, secondsPerTimeUnit);
        }

        return true;
    }
}
