using Orchestrator.Optimization.Phases;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Cli.Commands;

internal sealed class CancelCommand(KindCatalog kinds) : JobCommand("cancel", "End a job of the service with its best plan so far.", kinds)
{
    protected override async Task<string?> ActAsync(IJobDesk desk, string job, CancellationToken cancellation) =>
        await desk.CancelAsync(job, cancellation) switch
        {
            null => null,
            { Status: { } status } finished => $"{finished.Id} has already finished, as {status.Name()}.",
            var open => $"{open.Id} is cancelled, and ends with its best plan so far.",
        };
}
