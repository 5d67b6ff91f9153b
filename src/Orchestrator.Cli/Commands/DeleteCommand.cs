using Orchestrator.Optimization.Phases;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Cli.Commands;

internal sealed class DeleteCommand(KindCatalog kinds) : JobCommand("delete", "Remove a finished job from the service, which frees its id.", kinds)
{
    protected override async Task<string?> ActAsync(IJobDesk desk, string job, CancellationToken cancellation) =>
        await desk.DeleteAsync(job, cancellation) ? $"{job} is deleted." : null;
}
