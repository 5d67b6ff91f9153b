using MassTransit.Mediator;
using Orchestrator.Workflow.Workers;
using Serilog;

namespace Orchestrator.Workflow.Saga;

/// <summary>
/// Takes the bus's place where the store is in memory, so that no other process can take part. Starting, using and stopping
/// even an in-memory bus takes longer than solving a small request.
/// </summary>
internal sealed class DirectDelivery(IMediator saga, Worker worker, ILogger log) : IAsyncDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private bool stopped;

    public async Task DeliverAsync(JobMessage message)
    {
        if (message is PhaseCommand command)
        {
            worker.Hear(command);
            return;
        }

        // As on a bus, the step does not hold up the sender's thread.
        await turn.WaitAsync().ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            await (stopped ? Task.CompletedTask : saga.Send(message, message.GetType()));
        }
        catch (Exception error)
        {
            log.Error(error, "{Message} failed, and is left to the sweeper", message);
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>Waits for a step that is under way, since the store closes next.</summary>
    public async ValueTask DisposeAsync()
    {
        await turn.WaitAsync();
        stopped = true;
        turn.Release();
    }
}
