using System.Text.Json;
using Orchestrator.Workflow.Broker;
using Orchestrator.Workflow.Saga;
using RabbitMQ.Client;

namespace Orchestrator.Service.Tests.Harness;

/// <summary>Upsets the workers of one job, in a seeded order.</summary>
/// <param name="start">Starts a worker.</param>
internal sealed class Chaos(int seed, List<Child> workers, Func<Child> start, TimeSpan lease)
{
    private const int MostWorkers = 3;

    private static readonly Type[] Messages =
        [typeof(JobSubmitted), typeof(PhaseCompleted), typeof(AttemptFailed), typeof(StopRequested), typeof(RunRepair), typeof(RunClose)];

    private readonly Random random = new(seed);
    private readonly Queue<Upset> deck = [];

    private enum Upset
    {
        Kill,
        Pause,
        Stop,
        Add,
    }

    public List<string> Done { get; } = [];

    /// <summary>Kills, pauses, stops or adds a worker: each once in every four calls. A worker that ends is replaced.</summary>
    public async Task UpsetAsync()
    {
        foreach (var next in deck.Count > 0 ? [] : Enum.GetValues<Upset>().OrderBy(_ => random.Next()).ToList())
        {
            deck.Enqueue(next);
        }

        var (upset, victim) = (deck.Dequeue(), workers[random.Next(workers.Count)]);
        Done.Add($"{upset}");
        if (upset == Upset.Pause)
        {
            // Its solver process goes on, and is heard again if the lease has held.
            victim.Send(Signal.Stop);
            await Task.Delay(lease * (0.5 + random.NextDouble()));
            victim.Send(Signal.Continue);
            return;
        }

        if (upset != Upset.Add)
        {
            victim.Send(upset == Upset.Kill ? Signal.Kill : Signal.Terminate);
            workers.Remove(victim);
        }

        if (workers.Count < MostWorkers)
        {
            workers.Add(await start().ServingAsync());
        }
    }

    /// <summary>Sends every message that the job has ever owed once more, and calls every worker.</summary>
    public static async Task RepeatMessagesAsync(IChannel channel, Guid job)
    {
        foreach (var (type, calling) in Messages.SelectMany(_ => new int[][] { [], [.. Enumerable.Range(1, 50)] }, (type, calling) => (type, calling)))
        {
            var envelope = new { messageType = new[] { $"urn:message:{Queues.NameOf(type)}" }, message = new { correlationId = job, calling } };
            var properties = new BasicProperties { ContentType = "application/vnd.masstransit+json" };
            await channel.ExchangeDeclareAsync(Queues.NameOf(type), ExchangeType.Fanout, durable: false, autoDelete: true);
            await channel.BasicPublishAsync(Queues.NameOf(type), "", mandatory: false, properties, JsonSerializer.SerializeToUtf8Bytes(envelope));
        }
    }
}
