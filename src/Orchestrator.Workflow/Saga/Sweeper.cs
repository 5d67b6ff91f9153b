using MassTransit.Mediator;
using Orchestrator.Solvers;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Workflow.Saga;

/// <summary>The saga's timer and outbox: repeats lost messages, and reports expired leases, deadlines and missing back ends.</summary>
/// <param name="saga">The state machine in this process, so that jobs go on and end whatever has become of the broker. Null without a broker.</param>
internal sealed class Sweeper(IJobStore store, Dispatcher dispatcher, IMediator? saga, Settings settings)
{
    private const int StepsAtOnce = 4;

    private DateTimeOffset lastSweep;
    private DateTimeOffset sweepingSince;

    public async Task SweepAsync(CancellationToken cancellation)
    {
        IReadOnlyList<Job> overdue;
        do
        {
            overdue = await store.TakeOverdueAsync(cancellation);

            // Workers cannot renew or report while the database is down, so they get time to do so once it is back.
            var now = store.Now;
            sweepingSince = now - lastSweep > settings.Lease / 2 ? now : sweepingSince;
            lastSweep = now;
            await SendAsync(overdue.Where(job => WorkersHadTime() || !job.LeaseExpired(now)).Select(job => Dispatcher.Owed(job, now)), cancellation);
        }
        while (overdue.Count == SqlJobStore.Batch && saga is not null);

        if (WorkersHadTime())
        {
            await ReportMissingBackendsAsync(store.Now, cancellation);
        }
    }

    private bool WorkersHadTime() => lastSweep - sweepingSince >= settings.StartGrace;

    private Task SendAsync(IEnumerable<JobMessage?> messages, CancellationToken cancellation) => messages.OfType<JobMessage>().ToList() is [_, ..] owed
        ? Parallel.ForEachAsync(
            owed,
            new ParallelOptions { MaxDegreeOfParallelism = StepsAtOnce, CancellationToken = cancellation },
            async (message, token) =>
                await (saga is null || message is PhaseCommand ? dispatcher.PublishAsync(message) : saga.Send(message, message.GetType(), token)))
        : Task.CompletedTask;

    /// <summary>A back end is missing when a phase has live workers, and none has had it lately: its machine may be restarting.</summary>
    private async Task ReportMissingBackendsAsync(DateTimeOffset now, CancellationToken cancellation)
    {
        var heads = (await store.HeadsOfLinesAsync(cancellation)).Where(job => job is { Work: WorkState.Waiting, Backend: not null }).ToList();
        var processes = heads.Count == 0 ? [] : await store.Roster.RecentAsync(cancellation);
        foreach (var head in heads)
        {
            var recent = processes.Where(process => process.Roles.Phases().Contains(head.Phase) && process.AliveUntil + settings.BackendWait > now).ToList();
            if (!recent.Any(process => process.Has(head.Backend!)) && ProbeOf(head.Backend!, recent, now) is { Missing: { } remedy })
            {
                var line = (await store.LineOfAsync(head, cancellation)).Where(job => now - job.WaitingSince >= settings.StartGrace);
                await SendAsync(line.Select(job => new BackendMissed(job.CorrelationId, head.Phase, head.Backend!, remedy)), cancellation);
            }
        }
    }

    private static BackendProbe? ProbeOf(string backend, List<Presence> processes, DateTimeOffset now) =>
        processes.Where(process => process.AliveUntil > now).SelectMany(process => process.Backends).FirstOrDefault(probe => probe.Name == backend);
}
