using System.Collections.Concurrent;
using System.Diagnostics;
using Orchestrator.Contracts;
using Orchestrator.Workflow.Broker;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Saga;
using Orchestrator.Workflow.Solving;
using Orchestrator.Workflow.Store;
using Serilog;

namespace Orchestrator.Workflow.Workers;

/// <summary>What a worker's phases work with.</summary>
internal sealed record WorkerParts(
    IJobStore Store, ISolver Solver, Dispatcher Dispatcher, JobEvents Events, JobRoads Roads, OutsideServices Services, Settings Settings, ILogger Log);

/// <summary>Claims leases on phases, runs each as a <see cref="LeasedPhase"/>, and tells of their starts and ends.</summary>
internal sealed class PhaseLeases(WorkerParts parts)
{
    private readonly ConcurrentDictionary<(Guid Job, int Lease), LeasedPhase> running = new();

    /// <summary>It cannot be cancelled, since a claim that nobody knows of would cost the job an attempt.</summary>
    public Task<bool> ClaimAsync(Job job)
    {
        job.Join(parts.Store.Now + parts.Settings.Lease);
        job.Backend ??= parts.Settings.Backend;
        return parts.Store.SaveAsync(job, CancellationToken.None);
    }

    /// <summary>Has those of these leases that are held here look at the store without delay.</summary>
    public void Call(Guid job, IEnumerable<int> leases)
    {
        foreach (var lease in leases)
        {
            running.GetValueOrDefault((job, lease))?.Call();
        }
    }

    /// <param name="displaced">Hands the phase back, as <paramref name="stopping"/> does, because another job gets its cores.</param>
    /// <returns>The job as it was left, or null if the lease was lost.</returns>
    public async Task<Job?> RunAsync(Job claimed, int cores, CancellationToken displaced, CancellationToken stopping)
    {
        var (log, name) = (parts.Log.For(claimed), claimed.Phase.Name());
        using var activity = Telemetry.Source.StartActivity(name, ActivityKind.Consumer, claimed.TraceParent)?.SetTag(Telemetry.JobId, claimed.Id);
        var phase = running[(claimed.CorrelationId, claimed.Lease)] = new LeasedPhase(claimed, parts);
        try
        {
            log.Information("Started the {Phase} phase on {Cores} cores of {Backend}, from cost {Cost}", name, cores, claimed.Backend, claimed.Cost);
            parts.Events.Raise(claimed.Crew.Members.Count == 1 ? JobEventType.PhaseStarted : JobEventType.Progress, claimed);
            parts.Dispatcher.Dispatch(claimed);

            var (report, ended) = await phase.RunAsync(cores, displaced, stopping);
            Telemetry.PhaseSeconds.Record(report.Seconds, KeyValuePair.Create("phase", (object?)name));
            activity?.SetStatus(report.Failure is null ? ActivityStatusCode.Ok : ActivityStatusCode.Error, report.Failure);
            if (ended is null)
            {
                log.Warning("Lost the lease on the {Phase} phase, so this attempt's work is dropped", name);
                return null;
            }

            log.Information("Left the {Phase} phase as {Work}, at cost {Cost} and bound {LowerBound}", name, ended.Work.Name(), ended.Cost, ended.LowerBound);
            if (ended.Work is WorkState.Completed or WorkState.Leased)
            {
                parts.Events.Raise(ended.Work == WorkState.Completed ? JobEventType.PhaseFinished : JobEventType.Progress, ended);
            }

            parts.Dispatcher.Dispatch(ended);
            return ended;
        }
        finally
        {
            running.TryRemove((claimed.CorrelationId, claimed.Lease), out _);
        }
    }
}
