using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats;

namespace Orchestrator.Benchmarks;

/// <summary>Solves a folder of requests, checks each plan and prints a table.</summary>
internal static class CasesCommand
{
    // In percent.
    private const double CloseExcess = 0.5;

    private static readonly Argument<DirectoryInfo> Folder =
        new Argument<DirectoryInfo>("folder") { Description = "Requests, in any format that is read." }.AcceptExistingOnly();
    private static readonly Option<FileInfo> Table = new Option<FileInfo>("--reference")
    {
        Description = "CSV with a row a case: its name, then upper_bound, lower_bound and the like.",
    }.AcceptExistingOnly();
    private static readonly Option<string> Filter = new("--filter")
    {
        Description = "A regular expression that a case's name must match.",
        DefaultValueFactory = _ => "",
    };
    private static readonly Option<double?> TimeLimit = new("--time-limit") { Description = "Seconds a case." };
    private static readonly Option<double?> WorkLimit = new("--work-limit") { Description = "Work a case, in place of the time limit." };
    private static readonly Option<double?> Gap = new("--gap") { Description = "Stop a case at this relative gap." };
    private static readonly Option<int?> Threads = new("--threads") { Description = "Threads a case." };
    private static readonly Option<int?> Seed = new("--seed");
    private static readonly Option<string> Backend = new("--backend");
    private static readonly Option<string> Kind = new("--kind") { Description = "For files that can be read as several kinds." };
    private static readonly Option<int?> Days = new("--days") { Description = "For inventory files." };
    private static readonly Option<int?> Vehicles = new("--vehicles") { Description = "For inventory files." };
    private static readonly Option<int> Parallel = new("--parallel") { Description = "Cases solved at once.", DefaultValueFactory = _ => 1 };
    private static readonly Option<DirectoryInfo> Output = new("--output") { Description = "Write each result here." };

    public static Command Create()
    {
        var command = new Command("cases", "Solve a folder of requests. Fails on a broken plan, or a bound above a known plan.")
        {
            Folder, Table, Filter, TimeLimit, WorkLimit, Gap, Threads, Seed, Backend, Kind, Days, Vehicles, Parallel, Output,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult arguments)
    {
        var files = CaseFile.In(arguments.GetRequiredValue(Folder).FullName, arguments.GetValue(Table)?.FullName, arguments.GetRequiredValue(Filter));
        Console.WriteLine(CaseRun.Header);
        var runs = Lanes.Run(arguments.GetValue(Parallel), files, file =>
        {
            var run = Solve(file, arguments);
            Console.WriteLine(run);
            return run;
        });

        var faults = runs.Count(run => run.Fault is not null);
        Console.WriteLine(
            $"{runs.Length} cases, {runs.Count(run => run.IsProved)} proved, {runs.Count(run => run.Result.Plan is not null)} with a plan, {faults} faults; "
            + $"mean gap {runs.Average(run => 100 * run.Result.Gap):F2}%, mean excess {runs.Average(run => run.Excess):F2}%, "
            + $"bound under best known {-runs.Average(run => run.Reference?.ExcessOf(run.Result.LowerBound)):F2}%, "
            + $"mean {runs.Average(run => (double?)run.Seconds):F1} s, longest {runs.Max(run => (double?)run.Seconds):F1} s, "
            + $"peak memory {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");
        if (runs.Any(run => run.ExtraVehicles is not null))
        {
            Console.WriteLine(
                $"mean vehicles {runs.Average(run => run.Vehicles):F2}, best known {runs.Average(run => run.Reference?.Vehicles):F2}; "
                    + $"{runs.Count(run => run.ExtraVehicles <= 0)} with the best known fleet, "
                    + $"{runs.Count(run => run.ExtraVehicles < 0 || run.Excess <= CloseExcess)} also within {CloseExcess}% of its distance");
        }

        if (Means.Geometric(runs.Select(run => run.SpeedUp)) is { } speedUp)
        {
            Console.WriteLine(
                $"{runs.Count(run => run.Reference?.Seconds is not null)} have a published proof; "
                    + $"where both prove, {speedUp:F0} times its speed (geometric mean, older hardware)");
        }

        return faults == 0 && runs.Length > 0 ? 0 : 1;
    }

    private static CaseRun Solve(CaseFile file, ParseResult arguments)
    {
        var name = file.Name;
        var import = new ImportOptions { Kind = arguments.GetValue(Kind), Days = arguments.GetValue(Days), Vehicles = arguments.GetValue(Vehicles) };
        var read = file.Read(import);
        if (read.Request is not { Options: var given } request)
        {
            return new CaseRun(name, read.ToInvalidResult(name), 0, null, read.Issues[0].Message);
        }

        var options = given with
        {
            TimeLimitSeconds = arguments.GetValue(TimeLimit) ?? given.TimeLimitSeconds,
            WorkLimit = arguments.GetValue(WorkLimit) ?? given.WorkLimit,
            Gap = arguments.GetValue(Gap) ?? given.Gap,
            Threads = arguments.GetValue(Threads) ?? given.Threads,
            Seed = arguments.GetValue(Seed) ?? given.Seed,
            Backend = arguments.GetValue(Backend) ?? given.Backend,
        };
        var run = CaseRun.Solve(name, request with { Options = options }, file.Reference);
        if (arguments.GetValue(Output) is { } output)
        {
            output.Create();
            File.WriteAllText(Path.Combine(output.FullName, $"{name}.json"), JsonSerializer.Serialize(run.Result, ContractJson.Options));
        }

        return run;
    }
}
