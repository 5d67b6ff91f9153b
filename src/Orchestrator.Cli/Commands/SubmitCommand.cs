using System.CommandLine;
using Orchestrator.Cli.Clients;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Cli.Commands;

internal sealed class SubmitCommand : Command
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    private readonly Argument<string> file = RequestFlags.FileArgument();
    private readonly Option<bool> wait = new("--wait")
    {
        Description = "Wait for the result, and print it as solve does. A flag that names a file implies it. Ctrl-C leaves the job running.",
    };
    private readonly Option<string> id = new("--id") { Description = "The job's id, in place of the file's." };
    private readonly ServiceFlags serviceFlags;
    private readonly RequestFlags requestFlags;
    private readonly ResultFlags resultFlags;

    public SubmitCommand(KindCatalog kinds)
        : base("submit", "Give a request to the running service, and print the job's id.")
    {
        Arguments.Add(file);
        Options.Add(wait);
        Options.Add(id);
        serviceFlags = new ServiceFlags(this, kinds);
        resultFlags = new ResultFlags(this, kinds);
        requestFlags = new RequestFlags(this, kinds, solving: true);
        SetAction(RunAsync);
    }

    private static async Task<JobDetails> WaitAsync(IJobDesk desk, JobDetails job, CancellationToken cancellation)
    {
        using var log = Logs.ForCommand();
        using var progress = new ProgressLine();
        while (job.State != JobState.Finished)
        {
            progress.Show(job);
            await Task.Delay(PollInterval, cancellation);
            job = await Patiently.RunAsync(token => desk.FindAsync(job.Key.ToString(), token), log, cancellation)
                ?? throw new IOException("The service no longer has the job.");
        }

        return job;
    }

    private async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var read = requestFlags.Read(arguments.GetRequiredValue(file), arguments);
        resultFlags.Files.Check(read.Request?.Problem, arguments, arguments.GetRequiredValue(file));
        if (read.Request is not { } request)
        {
            return resultFlags.Refuse(read, arguments);
        }

        await using var service = await serviceFlags.OpenAsync(arguments, mustRun: true, cancellation);
        var job = await service.Desk.SubmitAsync(ServiceLink.ToJson(read.WithNotes(arguments.GetValue(id) ?? request.Id)), cancellation);
        if (arguments.GetValue(wait) || resultFlags.Files.AreWanted(arguments) || job.Status == SolveStatus.Invalid)
        {
            job = await WaitAsync(service.Desk, job, cancellation);
            var problem = JobRoads.ToShow(request.Problem, await SavedRoads.DownloadAsync(service.Desk, job.Key, job.Result, cancellation));
            return resultFlags.Write(job.Result, read with { Request = request with { Problem = problem! } }, arguments);
        }

        if (resultFlags.WantsJson(arguments))
        {
            Terminal.PrintJson<JobSummary>(job);
        }
        else
        {
            Terminal.Print(job.Id);
        }

        return ExitCodes.Done;
    }
}
