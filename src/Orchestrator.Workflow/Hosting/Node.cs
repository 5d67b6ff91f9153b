using MassTransit;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;
using Orchestrator.Solvers;
using Orchestrator.Workflow.Broker;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Saga;
using Orchestrator.Workflow.Solving;
using Orchestrator.Workflow.Store;
using Orchestrator.Workflow.Webhooks;
using Orchestrator.Workflow.Workers;
using Serilog;

namespace Orchestrator.Workflow.Hosting;

/// <summary>One process's part of the service: it starts what its roles need, and stops it in the reverse order.</summary>
internal sealed class Node : IAsyncDisposable
{
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(3);

    /// <summary>Longer than a report to the database can take, with all its retries, to succeed or to fail.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(5);

    private readonly Stack<Func<ValueTask>> stops = new();
    private readonly TaskCompletionSource<SetupException> superseded = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Settings settings;
    private readonly ILogger log;
    private readonly Dispatcher dispatcher;
    private readonly RequestReader reader;
    private IBusControl? bus;
    private Gateways? gateways;
    private Worker? worker;
    private Chore? sweeping;
    private Chore? reporting;

    private Node(Settings settings, IJobStore store, KindCatalog kinds, ILogger log)
    {
        (this.settings, Store, this.log) = (settings, store, log);
        dispatcher = new Dispatcher(store, log);
        reader = new RequestReader(kinds);
        Desk = new JobDesk(store, reader, dispatcher.Dispatch, log);
        stops.Push(store.DisposeAsync);
    }

    public IJobStore Store { get; }

    /// <summary>For the jobs of no tenant.</summary>
    public JobDesk Desk { get; }

    public JobEvents Events { get; } = new();

    public bool IsSaga => settings.Roles.Contains(Role.Saga);

    /// <summary>Completes once a newer release has taken the store over, so that this process must end.</summary>
    public Task<SetupException> Superseded => superseded.Task;

    /// <summary>False only if the process itself is stuck. No outage of a server makes it so, since a restart would not help.</summary>
    public bool IsAlive => reporting is null || reporting.SinceLastRound < LongestSilence;

    /// <summary>Set while this process cannot write to the database.</summary>
    public string? DatabaseFault => reporting?.Fault;

    public IReadOnlyList<string> BrokerFaults =>
    [
        .. gateways?.OwnFaults ?? [],
        .. bus?.CheckHealth().Status is null or BusHealthStatus.Healthy ? [] : (string[])["The bus between the roles is not connected to RabbitMQ."],
    ];

    /// <summary>What this process cannot do just now, and why.</summary>
    public IReadOnlyList<string> Faults => [.. BrokerFaults.Union(gateways?.Faults ?? []).Concat([sweeping?.Fault, worker?.Fault]).OfType<string>()];

    /// <summary>Waits for a database or broker that is down.</summary>
    /// <exception cref="SetupException">Waiting will not help.</exception>
    public static async Task<Node> StartAsync(Settings settings, KindCatalog kinds, ISolver solver, ILogger log, CancellationToken cancellation)
    {
        var broker = settings.Broker is null ? null : new BrokerAddress(settings.Broker, settings.BrokerAuthority);
        var probing = settings.Roles.Phases().Any() ? solver.ProbeAsync(cancellation) : Task.FromResult<IReadOnlyList<BackendProbe>>([]);
        var store = await Patiently.RunAsync(token => SqlJobStore.OpenAsync(settings.Database, token), log, cancellation);
        var node = new Node(settings, store, kinds, log);
        try
        {
            await node.StartAsync(broker, solver, await probing, cancellation);
            return node;
        }
        catch
        {
            await node.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        while (stops.TryPop(out var stop))
        {
            try
            {
                await stop();
            }
            catch (Exception error)
            {
                log.Warning("A part of the service did not stop cleanly: {Error}", error.Message);
            }
        }
    }

    private T Own<T>(T part)
        where T : IAsyncDisposable
    {
        stops.Push(part.DisposeAsync);
        return part;
    }

    private async Task StartAsync(BrokerAddress? broker, ISolver solver, IReadOnlyList<BackendProbe> backends, CancellationToken cancellation)
    {
        if (backends.FirstOrDefault(probe => probe.Name == settings.Backend) is { Missing: { } missing })
        {
            throw new SetupException($"This worker's default back end, {settings.Backend}, cannot be loaded. {missing}");
        }

        var key = Guid.NewGuid();
        var topology = new BusTopology(settings.Roles, key);
        gateways = broker is null ? null : Own(await Gateways.OpenAsync(broker, topology, Store, Events, log, cancellation));
        var saga = IsSaga
            ? new SagaParts(new SolveStateMachine(new JobSteps(Store, settings.Attempts)), new JobRepository(Store, dispatcher, Events, log))
            : null;
        var parts = new WorkerParts(Store, solver, dispatcher, Events, new(Store, reader), new(broker, Store, reader, settings), settings, log);
        worker = backends.Count > 0 ? new Worker(Store, new PhaseLeases(parts), backends, settings, log) : null;
        if (broker is null && settings.Database is null && saga is not null && worker is not null)
        {
            dispatcher.Direct = Own(new DirectDelivery(WorkflowBus.Direct(saga), worker, log));
        }
        else
        {
            bus = WorkflowBus.Create(broker, topology, saga, worker, log);
            await bus.StartAsync(cancellation);
            stops.Push(() => new ValueTask(bus.StopAsync(StopPatience).WaitAsync(StopPatience)));
            dispatcher.Bus = bus;
        }

        if (worker is not null)
        {
            Own(worker).Start();
        }

        if (broker is not null && (IsSaga || worker is not null))
        {
            await Rehearsal.MessagesAsync(dispatcher);
        }

        if (saga is not null)
        {
            StartSagaChores(saga);
        }

        await (gateways?.StartAsync(IsSaga ? Desk : null, dispatcher, cancellation) ?? Task.CompletedTask);
        await ReportPresenceAsync(new Presence(key, Environment.MachineName, settings.Roles, backends) { SchemaVersion = Schema.Version }, cancellation);
    }

    private void StartSagaChores(SagaParts saga)
    {
        var sweeper = new Sweeper(Store, dispatcher, gateways is null ? null : WorkflowBus.Direct(saga), settings);
        sweeping = Own(new Chore("Sweeping", settings.Tick, sweeper.SweepAsync, log));

        // A store in memory lasts for one command, and has no operator.
        if (settings.Database is null)
        {
            return;
        }

        Own(new Chore("Tidying the store", TimeSpan.FromSeconds(2), Store.TidyAsync, log));
        Own(new Followers<Webhook, WebhookCaller>("Reading the webhooks", Store.Tenants.WebhooksAsync, hook => new WebhookCaller(Store, hook, log), log));
        if (settings.Retention is { } retention)
        {
            Own(new Chore("Removing old jobs", TimeSpan.FromSeconds(5), token => Store.PruneAsync(Store.Now - retention, tenant: null, token), log));
        }
    }

    private async Task ReportPresenceAsync(Presence presence, CancellationToken cancellation)
    {
        async Task<bool> ReportAsync(TimeSpan aliveFor, CancellationToken token)
        {
            try
            {
                var now = presence with { Faults = Faults, Parked = gateways?.Parked ?? presence.Parked, AliveUntil = Store.Now + aliveFor };
                await Store.Roster.ReportAsync(now, token);
            }
            catch (SetupException error)
            {
                superseded.TrySetResult(error);
            }

            return true;
        }

        await Patiently.RunAsync(token => ReportAsync(settings.Lease, token), log, cancellation);
        stops.Push(async () => await ReportAsync(TimeSpan.Zero, CancellationToken.None).WaitAsync(StopPatience, CancellationToken.None));
        reporting = Own(new Chore("Reporting to the database", TimeSpan.FromSeconds(1), token => ReportAsync(settings.Lease, token), log));
    }
}
