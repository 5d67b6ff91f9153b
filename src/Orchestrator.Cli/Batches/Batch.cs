using System.Security.Cryptography;
using Orchestrator.Cli.Clients;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;
using Serilog;

namespace Orchestrator.Cli.Batches;

/// <summary>Submits every file that has no result yet, and writes each result as it comes.</summary>
internal sealed class Batch(IReadOnlyList<BatchItem> items, Func<string, ReadRequest> read, ResultFolder results, ILogger log)
{
    private const int BarWidth = 30;

    /// <summary>Jobs start roughly in order, so a round of polling ends after this many that are still queued.</summary>
    private const int QueuedPerRound = 8;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    public async Task RunAsync(IJobDesk desk, CancellationToken cancellation)
    {
        // A service that is wrong from the start is an error; one that goes away later is waited for.
        await desk.ListAsync(new JobQuery(Limit: 1), cancellation);
        using var progress = new ProgressLine();
        foreach (var item in items)
        {
            ShowProgress(progress);
            await SubmitAsync(desk, item, cancellation);
        }

        while (items.Any(item => item.Result is null))
        {
            await Task.Delay(PollInterval, cancellation);
            await CollectAsync(desk, cancellation);
            ShowProgress(progress);
        }
    }

    private async Task SubmitAsync(IJobDesk desk, BatchItem item, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var file = read(item.File.FullName);
        item.HasNotes = file.Notes.Count > 0;
        foreach (var note in file.Notes)
        {
            Terminal.Note($"Note on {item.File.Name}: {note}");
        }

        if (file.Request is not { } request)
        {
            results.Write(item, file.ToInvalidResult(item.Name));
            return;
        }

        // A later deadline gives no reason to solve again what is done.
        item.Fingerprint = Hash(request with { Options = request.Options with { Deadline = null } });
        if (results.TryReuse(item))
        {
            return;
        }

        // A made-up id follows the content, so a rerun finds its job again and tomorrow's file of the same name is a new one.
        var json = ServiceLink.ToJson(file.WithNotes(item.IsJson && request.Id is not null ? request.Id : $"{item.Name}-{Hash(request)[..12]}"));
        Take(item, await Patiently.RunAsync(token => desk.SubmitAsync(json, token), log, cancellation));
    }

    private static string Hash(SolveRequest request) => Convert.ToHexStringLower(SHA256.HashData(ServiceLink.ToJson(request)));

    private async Task CollectAsync(IJobDesk desk, CancellationToken cancellation)
    {
        var queued = 0;
        foreach (var item in items.Where(item => item.Result is null).TakeWhile(_ => queued < QueuedPerRound))
        {
            var job = await Patiently.RunAsync(token => desk.FindAsync(item.Key.ToString(), token), log, cancellation)
                ?? throw new IOException($"The service no longer has the job of {item.File.Name}. Run the batch again.");
            queued += job.State == JobState.Queued ? 1 : 0;
            Take(item, job);
        }
    }

    private void Take(BatchItem item, JobDetails job)
    {
        item.Key = job.Key;
        if (job.State == JobState.Finished)
        {
            // Reading the file again costs less than keeping every spreadsheet of the batch in memory.
            results.Write(item, item.HasNotes || (job.Result.Issues.Count > 0 && !item.IsJson) ? read(item.File.FullName).Annotate(job.Result) : job.Result);
        }
    }

    private void ShowProgress(ProgressLine progress)
    {
        var done = items.Count(item => item.Result is not null);
        var filled = BarWidth * done / items.Count;
        progress.Show($"[{new string('#', filled)}{new string('.', BarWidth - filled)}] {done}/{items.Count}");
    }
}
