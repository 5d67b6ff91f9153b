using System.Globalization;
using System.Net.Mime;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Solving;
using Orchestrator.Workflow.Store;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Orchestrator.Workflow.Broker;

/// <param name="Seconds">How long the phase waits for it.</param>
internal sealed record ServiceCall(string Name, double Seconds);

/// <summary>
/// Lets the service that a request names take part in a phase, in the tenant's own virtual host. Its offers come on a queue that lasts as long as
/// the attempt and whose name only the invitation tells, so none can reach another job.
/// </summary>
/// <param name="broker">Null without RabbitMQ.</param>
internal sealed class OutsideServices(BrokerAddress? broker, IJobStore store, RequestReader reader, Settings settings)
{
    /// <summary>Null if the phase has no service, or has waited for it in earlier attempts.</summary>
    public static ServiceCall? CallFor(Job job, double secondsLeft)
    {
        var services = job.Options.Services;
        var name = job.Phase switch { Phase.Bound => services?.Bound, Phase.Repair => services?.Repair, _ => services?.Close };
        var seconds = (services?.Share * Math.Min(secondsLeft + job.PhaseSeconds, job.Options.TimeLimitSeconds)) - job.PhaseSeconds;
        return name is not null && seconds >= 0 ? new ServiceCall(name, seconds.Value) : null;
    }

    /// <summary>Invites the service and hears its offers, until it is done or the attempt has ended. It never throws.</summary>
    /// <returns>What the result should say of it.</returns>
    public async Task<IEnumerable<Issue>> HostAsync(Job job, ServiceCall call, Assignment assignment, SolverLine line, CancellationToken ended)
    {
        var isTrusted = settings.TrustedServices.Contains(job.Tenant == Tenant.None ? call.Name : $"{job.Tenant}/{call.Name}");
        var visit = new ServiceVisit(line, isTrusted, assignment.Seconds);
        string? fault;
        try
        {
            fault = await AddressAsync(job.Tenant, ended) is { } address
                ? await HostAsync(address, call, Invitation(job, call, assignment, isTrusted), visit, ended)
                : "was not asked, since that takes a service on RabbitMQ, and for a tenant a virtual host of its own.";
        }
        catch (PublishException error) when (error.IsReturn)
        {
            fault = $"was not asked, since there is no queue {Queues.OfService(call.Name)}. Start it, or correct its name.";
        }
        catch (Exception error)
        {
            fault = ended.IsCancellationRequested ? null : $"could not be reached: {error.Message}";
        }

        line.Tell(new News { EndsHold = true });
        var isSettled = line.Latest.Standing?.Settles(job.Options.Gap) is not null;
        return visit.Remarks.Prepend(fault ?? (visit.HasAnswered || isSettled || visit.Seconds < call.Seconds ? null : "did not answer in its time."))
            .OfType<string>()
            .Select(remark => new Issue($"options.services.{job.Phase.Name()}", $"The service '{call.Name}' {remark}"));
    }

    private static async Task<string?> HostAsync(BrokerAddress address, ServiceCall call, byte[] invitation, ServiceVisit visit, CancellationToken ended)
    {
        var connection = await address.ConnectAsync("offers", ended);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(ended);
        try
        {
            var channel = await connection.CreateChannelAsync(
                new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true), ended);
            var offers = Queues.NewForOffers();
            await channel.QueueDeclareAsync(offers, durable: false, exclusive: true, autoDelete: true, cancellationToken: ended);

            async Task TakeAsync(string queue, Received offer, CancellationToken cancellation)
            {
                var verdict = await visit.JudgeAsync(offer.Body, cancellation);
                if (offer.Properties.ReplyTo is { Length: > 0 } replyTo && replyTo != Queues.Results && !Queues.IsOwn(replyTo))
                {
                    var properties = new BasicProperties { ContentType = MediaTypeNames.Application.Json, CorrelationId = offer.Properties.CorrelationId };
                    await channel.BasicPublishAsync("", replyTo, mandatory: false, properties, verdict.ToBytes(), cancellation);
                }

                await (visit.IsDone ? ending.CancelAsync() : Task.CompletedTask);
            }

            var listening = await Subscription.StartAsync(connection, offers, prefetch: 1, TakeAsync, ending);
            var expiration = Math.Ceiling(1000 * Math.Max(1, call.Seconds)).ToString("F0", CultureInfo.InvariantCulture);
            var asking = new BasicProperties { ContentType = MediaTypeNames.Application.Json, ReplyTo = offers, Expiration = expiration };
            await channel.BasicPublishAsync("", Queues.OfService(call.Name), mandatory: true, asking, invitation, ended);
            await listening.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return visit.IsDone || ended.IsCancellationRequested ? null : "could no longer be heard, since RabbitMQ stopped delivering its offers.";
        }
        finally
        {
            await ending.CancelAsync();
            await connection.DropAsync();
        }
    }

    private async Task<BrokerAddress?> AddressAsync(string tenant, CancellationToken cancellation) => broker is null || tenant == Tenant.None
        ? broker
        : (await store.Tenants.ListAsync(cancellation)).Find(known => known.Name == tenant)?.VirtualHost is { } host && host != broker.VirtualHost
            ? broker.In(host)
            : null;

    /// <summary>The problem is written anew, with its roads, so that a service need not be as lenient a reader as this one.</summary>
    private byte[] Invitation(Job job, ServiceCall call, Assignment assignment, bool isTrusted) => JsonSerializer.SerializeToUtf8Bytes(
        new PhaseInvitation
        {
            Id = job.Id,
            Phase = job.Phase,
            Problem = JobRoads.Apply(reader.Read(assignment.Request).Request!, assignment.Roads).Problem,
            Plan = assignment.Standing.Plan,
            Cost = assignment.Standing.Cost,
            LowerBound = assignment.Standing.LowerBound,
            Seconds = Math.Round(call.Seconds, 3),
            SecondsLeft = Math.Round(assignment.Seconds, 3),
            Trusted = isTrusted,
        },
        ContractJson.WithoutNulls);
}
