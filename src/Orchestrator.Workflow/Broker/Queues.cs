using Orchestrator.Contracts;
using RabbitMQ.Client;

namespace Orchestrator.Workflow.Broker;

/// <summary>What clients and operators see in a virtual host.</summary>
internal static class Queues
{
    public const string Requests = "solve-requests";
    public const string Cancellations = "solve-cancellations";
    public const string Results = "solve-results";
    public const string Events = "solve-events";
    public const string Parked = "solve-parked";
    public const string Saga = "solve-saga";

    /// <summary>An exchange that leads nowhere. A confirm from it shows that the broker takes messages.</summary>
    public const string Pulse = "solve-pulse";

    private const string ServicePrefix = "solve-service.";
    private const string OffersPrefix = "solve-offers.";

    /// <summary>RabbitMQ 4 drops a message after 20 deliveries unless told otherwise, and RabbitMQ 3 takes -1 for 0.</summary>
    private const int DeliveryLimit = 1_000_000;

    /// <summary>A policy can lower the limit, so whatever the broker still gives up on is parked.</summary>
    private static readonly Dictionary<string, object?> Guarded = new()
    {
        [Headers.XQueueType] = "quorum",
        ["x-delivery-limit"] = DeliveryLimit,
        [Headers.XDeadLetterExchange] = Parked,
        ["x-dead-letter-strategy"] = "at-least-once",
        [Headers.XOverflow] = "reject-publish",
    };

    /// <summary>What MassTransit calls a contract: the name of its exchange, and the end of its URN.</summary>
    public static string NameOf(Type contract) => $"{contract.Namespace}:{contract.Name}";

    /// <summary>A result sent to one of these would be read as something else.</summary>
    public static bool IsOwn(string queue) => queue is Requests or Cancellations or Saga or Parked
        || BusTopology.IsWorkerQueue(queue)
        || queue.StartsWith(ServicePrefix, StringComparison.Ordinal)
        || queue.StartsWith(OffersPrefix, StringComparison.Ordinal);

    /// <summary>An outside service declares it, and takes its invitations from it.</summary>
    public static string OfService(string name) => ServicePrefix + name;

    public static string NewForOffers() => $"{OffersPrefix}{Guid.NewGuid():N}";

    /// <summary>Declares the queues, along with the exchanges that MassTransit clients send and publish to.</summary>
    /// <param name="compare">Also declare the queues that exist, to learn whether they differ. The broker logs each that does as an error.</param>
    /// <returns>The queues that differ.</returns>
    public static async Task<List<string>> DeclareAsync(Declarer declare, bool compare)
    {
        // A classic queue has no delivery limit, so an operator may look at it any number of times.
        await EnsureAsync(declare, Parked, new() { [Headers.XQueueType] = "classic" }, compare: false);
        await RouteAsync(declare, Parked, Parked);
        var differing = new List<string>();
        foreach (var queue in (string[])[Requests, Cancellations, Results])
        {
            differing.AddRange(await EnsureAsync(declare, queue, Guarded, compare) ? [] : [queue]);
        }

        await declare.ExchangeAsync(Events, ExchangeType.Topic);
        await declare.ExchangeAsync(Pulse);
        await RouteAsync(declare, Requests, Requests, NameOf(typeof(SolveRequest)));
        await RouteAsync(declare, Cancellations, Cancellations, NameOf(typeof(CancelRequest)));
        return differing;
    }

    private static async Task<bool> EnsureAsync(Declarer declare, string queue, Dictionary<string, object?> arguments, bool compare) =>
        (!compare && await declare.LengthAsync(queue) is not null) || await declare.QueueAsync(queue, arguments, mayDiffer: true);

    private static async Task RouteAsync(Declarer declare, string queue, params string[] exchanges)
    {
        foreach (var exchange in exchanges)
        {
            await declare.ExchangeAsync(exchange);
            await declare.BindQueueAsync(queue, exchange);
        }
    }
}
