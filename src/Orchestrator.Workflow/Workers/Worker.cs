using System.Collections.Concurrent;
using Orchestrator.Solvers;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Saga;
using Orchestrator.Workflow.Store;
using Serilog;

namespace Orchestrator.Workflow.Workers;

/// <summary>Claims the phases that its <see cref="CoreShare"/> chooses, and runs them.</summary>
internal sealed class Worker : IAsyncDisposable
{
    /// <summary>How long cores are kept for a job's next phase, so that a job of lower priority does not slip in between.</summary>
    private static readonly TimeSpan HoldForNextPhase = TimeSpan.FromSeconds(1);

    private readonly IJobStore store;
    private readonly PhaseLeases leases;
    private readonly ILogger log;
    private readonly HashSet<Skill> skills;
    private readonly CoreShare share;
    private readonly Lock sharing = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly ConcurrentDictionary<Guid, TaskCompletionSource> nextPhases = new();
    private readonly Dictionary<Seat, (Task Task, CancellationTokenSource Displace)> running = [];
    private Chore? claiming;

    public Worker(IJobStore store, PhaseLeases leases, IEnumerable<BackendProbe> backends, Settings settings, ILogger log)
    {
        (this.store, this.leases, this.log) = (store, leases, log);
        share = new CoreShare(settings.Cores, settings.Turn);
        var names = backends.Where(probe => probe.Found).Select(string? (probe) => probe.Name).ToList();
        skills = [.. settings.Roles
            .Phases()
            .SelectMany(phase => (names.Contains(settings.Backend) ? names.Append(null) : names).Select(name => new Skill(phase, name)))];
    }

    public string? Fault => claiming?.Fault;

    /// <summary>Polling finds the work whose command was lost or came while all workers were busy, and the work to make room for.</summary>
    public void Start() => claiming = new Chore("Looking for work", TimeSpan.FromSeconds(1), ClaimAsync, log);

    /// <summary>Hears that a job waits, or has news for its workers. What is claimed is the job whose turn it is, which may be another.</summary>
    public void Hear(PhaseCommand command)
    {
        if (command.Calling.Count > 0)
        {
            leases.Call(command.CorrelationId, command.Calling);
            return;
        }

        nextPhases.GetValueOrDefault(command.CorrelationId)?.TrySetResult();
        if (Shared(() => share.Free) > 0)
        {
            claiming?.Wake();
        }
    }

    /// <summary>Hands back all work.</summary>
    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await (claiming?.DisposeAsync() ?? ValueTask.CompletedTask);
        await Task.WhenAll(running.Values.Select(phase => phase.Task));
        ForgetEnded();
        stopping.Dispose();
    }

    private async Task ClaimAsync(CancellationToken cancellation)
    {
        while (!stopping.IsCancellationRequested)
        {
            var waiting = (await store.HeadsOfLinesAsync(cancellation))
                .Where(job => skills.Contains(job.Skill) && (job.Work == WorkState.Waiting || (job.WantsHelp(store.Now) && !job.LeaseExpired(store.Now))));
            if (Shared(() => share.Choose(waiting, store.Now)) is not { } choice)
            {
                return;
            }

            // The claim comes first, so that only the worker that wins it makes room.
            if (await leases.ClaimAsync(choice.Seat.Job))
            {
                Begin(choice);
                if (Shared(() => share.Free) == 0)
                {
                    return;
                }
            }
        }
    }

    private void Begin(Choice choice)
    {
        lock (sharing)
        {
            share.Take(choice);
        }

        foreach (var seat in choice.Displaced)
        {
            log.For(seat.Job).Information("Making room for the job with key {Key}, and going on later", choice.Seat.Job.CorrelationId);
            running[seat].Displace.Cancel();
        }

        ForgetEnded();
        var displace = new CancellationTokenSource();
        running[choice.Seat] = (Task.Run(() => RunAsync(choice.Seat, displace.Token), CancellationToken.None), displace);
    }

    private void ForgetEnded()
    {
        foreach (var (seat, phase) in running.Where(entry => entry.Value.Task.IsCompleted).ToList())
        {
            running.Remove(seat);
            phase.Displace.Dispose();
        }
    }

    private async Task RunAsync(Seat seat, CancellationToken displaced)
    {
        var job = seat.Job;
        var nextPhase = nextPhases[job.CorrelationId] = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            if (await leases.RunAsync(job, seat.Cores, displaced, stopping.Token) is { } ended && GoesOnHere(ended))
            {
                await nextPhase.Task.WaitAsync(HoldForNextPhase, stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        catch (Exception error)
        {
            log.For(job).Error(error, "Gave up the {Phase} phase, which runs again once its lease ends", job.Phase.Name());
        }
        finally
        {
            nextPhases.TryRemove(KeyValuePair.Create(job.CorrelationId, nextPhase));
            lock (sharing)
            {
                share.Release(seat, store.Now);
            }

            claiming?.Wake();
        }
    }

    private T Shared<T>(Func<T> read)
    {
        lock (sharing)
        {
            return read();
        }
    }

    private bool GoesOnHere(Job job) => job.Work == WorkState.Completed && job.NeedsWork(store.Now) && skills.Contains(new Skill(job.Phase + 1, job.Backend));
}
