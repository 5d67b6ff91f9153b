using System.CommandLine;
using Orchestrator.Cli.Batches;
using Orchestrator.Cli.Clients;
using Orchestrator.Cli.Output;
using Orchestrator.Formats.Exports;
using Orchestrator.Optimization.Phases;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Solving;
using Serilog;

namespace Orchestrator.Cli.Commands;

internal sealed class BatchCommand : Command
{
    private readonly Argument<DirectoryInfo> folder =
        new Argument<DirectoryInfo>("folder") { Description = "Requests in any format that is read, and folders of CSV files." }.AcceptExistingOnly();
    private readonly Option<DirectoryInfo> output = new("--output")
    {
        Description = "Where the results and summary.csv go.",
        HelpName = "folder",
        Required = true,
    };
    private readonly Option<bool> local = new("--local") { Description = "Solve here, even if a service is running." };
    private readonly Option<bool> report = new("--report") { Description = "Also draw each result as NAME.report.html." };
    private readonly Option<ExportFormat[]> export = new("--export")
    {
        Description = "Also write each plan as NAME.plan.xlsx, .csv, .geojson or, for drivers, .html. May be repeated.",
        HelpName = "xlsx|csv|geojson|html",
    };
    private readonly ServiceFlags serviceFlags;
    private readonly KindCatalog kinds;
    private readonly RequestFlags flags;

    public BatchCommand(KindCatalog kinds)
        : base("batch", "Solve a folder of requests, on the service if one is running. A rerun skips what is done. Exits with the worst result's code.")
    {
        this.kinds = kinds;
        Arguments.Add(folder);
        Options.Add(output);
        Options.Add(report);
        Options.Add(export);
        Options.Add(local);
        serviceFlags = new ServiceFlags(this, kinds);
        flags = new RequestFlags(this, kinds, solving: true);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var results = new ResultFolder(arguments.GetRequiredValue(output));
        var items = BatchItem.In(arguments.GetRequiredValue(folder), flags.Fleet(arguments));
        using var log = Logs.ForCommand();
        var batch = new Batch(items, path => flags.Read(path, arguments, quiet: true), results, log);
        try
        {
            await SolveAsync(batch, items, arguments, log, cancellation);
        }
        finally
        {
            results.WriteSummary(items);
            BatchSummary.Print(items);
        }

        var formats = arguments.GetValue(export) ?? [];
        foreach (var item in items.Where(_ => arguments.GetValue(report) || formats.Length > 0))
        {
            var read = SavedRoads.Apply(flags.Read(item.File.FullName, arguments, quiet: true), item.Result!);
            results.WriteViews(item, read, arguments.GetValue(report), formats);
        }

        return items.Select(item => ExitCodes.Of(item.Result!.Status)).DefaultIfEmpty(ExitCodes.Done).Max();
    }

    private async Task SolveAsync(Batch batch, IReadOnlyList<BatchItem> items, ParseResult arguments, ILogger log, CancellationToken cancellation)
    {
        await using var service = arguments.GetValue(local) ? null : await serviceFlags.FindAsync(arguments, mustRun: true, cancellation);
        if (service is not null)
        {
            await batch.RunAsync(service.Desk, cancellation);
            foreach (var item in items.Where(item => !item.Skipped))
            {
                await SavedRoads.DownloadAsync(service.Desk, item.Key, item.Result!, cancellation);
            }

            return;
        }

        Terminal.Note(arguments.GetValue(local) ? "Solving here." : "No service is running, so solving here.");
        var settings = Settings.FromEnvironment() with { Broker = null, Database = null, StartGrace = TimeSpan.Zero };
        using var solver = new SolverPool(settings);
        await using var node = await Node.StartAsync(settings, kinds, solver, log, cancellation);
        await batch.RunAsync(node.Desk, cancellation);
    }
}
