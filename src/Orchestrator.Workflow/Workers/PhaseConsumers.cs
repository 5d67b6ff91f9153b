using MassTransit;
using Orchestrator.Workflow.Saga;

namespace Orchestrator.Workflow.Workers;

/// <summary>
/// Every worker of a phase hears its commands, and one with free cores claims a lease in the store. The message is
/// acknowledged at once, so a phase may outlast the broker's patience, and a busy worker holds nothing back.
/// </summary>
internal abstract class PhaseConsumer<TCommand>(Worker worker) : IConsumer<TCommand>
    where TCommand : PhaseCommand
{
    public Task Consume(ConsumeContext<TCommand> context)
    {
        worker.Hear(context.Message);
        return Task.CompletedTask;
    }
}

internal sealed class BoundConsumer(Worker worker) : PhaseConsumer<RunBound>(worker);

internal sealed class RepairConsumer(Worker worker) : PhaseConsumer<RunRepair>(worker);

internal sealed class CloseConsumer(Worker worker) : PhaseConsumer<RunClose>(worker);
