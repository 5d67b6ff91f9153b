using System.CommandLine;
using System.Text;
using Orchestrator.Cli.Clients;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Cli.Commands;

internal sealed class StatusCommand : Command
{
    private readonly Argument<string?> id = new("id")
    {
        Description = "A job's id or key. Without it, the latest jobs are listed.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON: for one job, with its result or its best plan so far." };
    private readonly Option<bool> request = new("--request") { Description = "Print the job's request as it was sent, also a refused one." };
    private readonly Option<JobState?> state = new("--state") { Description = "List only jobs in this state." };
    private readonly Option<SolveStatus?> status = new("--status") { Description = "List only jobs with this status; invalid lists the refused requests." };
    private readonly Option<int> limit = new("--limit") { Description = "The most jobs to list.", DefaultValueFactory = _ => 50 };
    private readonly ServiceFlags serviceFlags;
    private readonly Option<string> timeUnit = RequestFlags.TimeUnitOption();
    private readonly KindCatalog kinds;
    private readonly ResultFiles files;

    public StatusCommand(KindCatalog kinds)
        : base("status", "Show a job of the service, or list its jobs.")
    {
        this.kinds = kinds;
        Arguments.Add(id);
        foreach (var option in (Option[])[json, request, state, status, limit, timeUnit])
        {
            Options.Add(option);
        }

        serviceFlags = new ServiceFlags(this, kinds);
        files = new ResultFiles(this);
        SetAction(RunAsync);
    }

    public static SetupException NoSuchJob(string name) => new($"No job has the id or key '{name}'. 'orchestrator status' lists the jobs.");

    private static void PrintTable(IEnumerable<JobSummary> jobs) => Terminal.PrintTable(
    [
        ["id", "state", "phase/status", "cost", "bound", "gap", "seconds", "submitted", "key"],
        .. jobs.Select(job => (string[])
        [
            job.Id,
            job.State.Name(),
            job.Status?.Name() ?? job.Phase?.Name() ?? "-",
            Terminal.Amount(job.Cost),
            Terminal.Amount(job.LowerBound),
            Terminal.Percent(job.Gap),
            $"{job.Seconds:0.0}",
            $"{job.SubmittedAt.ToLocalTime():yyyy-MM-dd HH:mm:ss}",
            job.Key.ToString(),
        ]),
    ]);

    private async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        if (files.AreWanted(arguments) && (arguments.GetValue(id) is null || arguments.GetValue(request)))
        {
            throw new SetupException("Files are written for one job's result. Name the job, and leave out --request.");
        }

        await using var service = await serviceFlags.OpenAsync(arguments, mustRun: false, cancellation);
        if (arguments.GetValue(id) is not { } name)
        {
            await ListAsync(service.Desk, arguments, cancellation);
        }
        else if (arguments.GetValue(request))
        {
            await PrintRequestAsync(await service.Desk.RequestAsync(name, cancellation) ?? throw NoSuchJob(name), cancellation);
        }
        else
        {
            var job = await service.Desk.FindAsync(name, cancellation) ?? throw NoSuchJob(name);
            Show(job, arguments);
            await WriteFilesAsync(service.Desk, job, arguments, cancellation);
        }

        return ExitCodes.Done;
    }

    private static async Task PrintRequestAsync(byte[] body, CancellationToken cancellation)
    {
        if (!Console.IsOutputRedirected)
        {
            Terminal.Print(Encoding.UTF8.GetString(body));
            return;
        }

        await using var output = Console.OpenStandardOutput();
        await output.WriteAsync(body, cancellation);
    }

    private async Task ListAsync(IJobDesk desk, ParseResult arguments, CancellationToken cancellation)
    {
        var jobs = await desk.ListAsync(
            new JobQuery(arguments.GetValue(state), arguments.GetValue(status), Limit: Math.Max(1, arguments.GetValue(limit))),
            cancellation);
        if (arguments.GetValue(json))
        {
            Terminal.PrintJson(jobs);
        }
        else
        {
            PrintTable(jobs);
        }
    }

    private async Task WriteFilesAsync(IJobDesk desk, JobDetails job, ParseResult arguments, CancellationToken cancellation)
    {
        var roads = await SavedRoads.DownloadAsync(desk, job.Key, job.Result, cancellation);
        if (!files.AreWanted(arguments))
        {
            return;
        }

        var problem = new RequestReader(kinds).Read(await desk.RequestAsync(job.Key.ToString(), cancellation) ?? throw NoSuchJob(job.Id)).Request?.Problem;
        files.Check(problem, arguments);
        if (job.State != JobState.Finished)
        {
            Terminal.Note("The job has not finished, so the files hold its best plan so far.");
        }

        files.Write(job.Result, JobRoads.ToShow(problem, roads), RequestFlags.SecondsIn(arguments.GetValue(timeUnit)), arguments);
    }

    private void Show(JobDetails job, ParseResult arguments)
    {
        if (arguments.GetValue(json))
        {
            Terminal.PrintJson(job);
            return;
        }

        PrintTable([job]);
        if (job.State == JobState.Finished)
        {
            Terminal.Print();
            ResultPrinter.Print(job.Result, null, kinds);
        }
    }
}
