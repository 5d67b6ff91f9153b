using System.CommandLine;
using Orchestrator.Cli.Clients;
using Orchestrator.Cli.Output;
using Orchestrator.Optimization.Phases;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Cli.Commands;

/// <summary>A command that does one thing to a job of the service, and says what came of it. The service need not be running.</summary>
internal abstract class JobCommand : Command
{
    protected JobCommand(string name, string description, KindCatalog kinds)
        : base(name, description)
    {
        var id = new Argument<string>("id") { Description = "The job's id or key." };
        Arguments.Add(id);
        var flags = new ServiceFlags(this, kinds);
        SetAction(async (arguments, cancellation) =>
        {
            var job = arguments.GetRequiredValue(id);
            await using var service = await flags.OpenAsync(arguments, mustRun: false, cancellation);
            Terminal.Print(await ActAsync(service.Desk, job, cancellation) ?? throw StatusCommand.NoSuchJob(job));
            return ExitCodes.Done;
        });
    }

    /// <returns>The line to print, or null if no job has this id or key.</returns>
    protected abstract Task<string?> ActAsync(IJobDesk desk, string job, CancellationToken cancellation);
}
