using System.Collections.Concurrent;
using System.Text;
using Orchestrator.Contracts;
using Orchestrator.Service.Tests.Harness;
using Orchestrator.Workflow.Broker;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Orchestrator.Soak;

/// <summary>Private servers, the service's processes, and a client that collects every result.</summary>
internal sealed class Testbed : IAsyncDisposable
{
    private readonly Scratch scratch = new();
    private readonly ConcurrentDictionary<string, TaskCompletionSource<SolveResult>> firstResults = new();
    private IConnection? connection;
    private IConnection? listening;
    private IChannel channel = null!;

    public PrivateServers Servers { get; } = new();

    /// <summary>Every result as it came, repeats too.</summary>
    public ConcurrentQueue<(string Id, string Json)> Deliveries { get; } = new();

    public int Answered => firstResults.Values.Count(result => result.Task.IsCompleted);

    public IChannel Channel => channel;

    public string Database => scratch.Settings[Settings.DatabaseName];

    /// <summary>Lets the caller quieten the machine between the set-up and the measurement.</summary>
    public static async Task PauseAsync(bool pause)
    {
        if (pause)
        {
            Console.WriteLine("Ready. Press Enter to measure.");
            await Console.In.ReadLineAsync();
        }
    }

    /// <summary>The queues are under RabbitMQ 4's limit of deliveries.</summary>
    public async Task StartAsync()
    {
        await Servers.StartAsync();
        scratch.Settings[Settings.BrokerName] = await Servers.NewBrokerAsync();
        await Servers.LimitDeliveriesAsync(scratch.Settings[Settings.BrokerName]);
        scratch.Settings[Settings.DatabaseName] = await Servers.NewRoleAsync(await Servers.NewDatabaseAsync(), owner: true);
        connection = await new BrokerAddress(scratch.Settings[Settings.BrokerName], null).ConnectAsync("benchmark", default);
        await using (var declarer = new Declarer(connection, default))
        {
            await Queues.DeclareAsync(declarer, compare: false);
        }

        channel = await connection.CreateChannelAsync(
            new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true));

        // An alarm blocks a connection that publishes, acknowledgements and all.
        listening = await new BrokerAddress(scratch.Settings[Settings.BrokerName], null).ConnectAsync("results", default);
        var results = await listening.CreateChannelAsync();
        await results.BasicQosAsync(0, 100, global: false);
        var consumer = new AsyncEventingBasicConsumer(results);
        consumer.ReceivedAsync += async (_, delivery) =>
        {
            var result = JobResults.FromBytes<SolveResult>(delivery.Body.ToArray());
            Deliveries.Enqueue((result.Id, Encoding.UTF8.GetString(delivery.Body.Span)));
            FirstResult(result.Id).TrySetResult(result);
            await results.BasicAckAsync(delivery.DeliveryTag, multiple: false);
        };
        await results.BasicConsumeAsync(Queues.Results, autoAck: false, consumer);
    }

    public Child Serve(string roles, params (string, string)[] settings) =>
        scratch.Start(Scratch.Product, ["serve", "--roles", roles, "--urls", "http://127.0.0.1:0"], settings);

    public Child ServeWorker(int cores, params (string, string)[] settings) =>
        scratch.Start(Scratch.Product, ["serve", "--roles", "bound,repair,close", "--cores", $"{cores}"], settings);

    public Task SendAsync(string json) => SendAsync(Encoding.UTF8.GetBytes(json));

    public async Task SendAsync(byte[] body) => await channel.BasicPublishAsync("", Queues.Requests, body);

    /// <summary>Sends jobs of three suppliers and one thread, and waits for their results.</summary>
    public async Task<SolveResult[]> SolveAtOnceAsync(string name, int jobs)
    {
        var ids = Enumerable.Range(0, jobs).Select(job => $"{name} {job}").ToList();
        await Parallel.ForAsync(0, jobs, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (job, _) =>
            await SendAsync(Requests.Cyclic(ids[job], suppliers: 3, seed: job, new { threads = 1 })));
        return await Task.WhenAll(ids.Select(ResultAsync)).WaitAsync(2 * Wait.Limit);
    }

    public Task<SolveResult> ResultAsync(string id) => FirstResult(id).Task;

    public async ValueTask DisposeAsync()
    {
        scratch.Dispose();
        connection?.Dispose();
        listening?.Dispose();
        await Servers.DisposeAsync();
    }

    private TaskCompletionSource<SolveResult> FirstResult(string id) => firstResults.GetOrAdd(id, _ => new(TaskCreationOptions.RunContinuationsAsynchronously));
}
