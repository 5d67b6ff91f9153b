using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Service.Tests.Harness;
using Orchestrator.Workflow.Broker;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;
using RabbitMQ.Client;

namespace Orchestrator.Service.Tests;

/// <summary>Services with nothing but the broker take part in jobs.</summary>
[Collection(nameof(Servers))]
public sealed class OutsideServiceTests(Servers servers)
{
    private const string Verdicts = "verdicts";

    [Fact]
    public async Task Offers_are_checked_and_only_a_trusted_bound_counts()
    {
        await using var cluster = await Cluster.CreateAsync(servers);
        await cluster.Scratch.ServeAsync($"saga,{Cluster.Workers}", (Settings.TrustedServicesName, "other, oracle"));
        await DeclareAsync(cluster, Queues.OfService("stranger"), Queues.OfService("oracle"), Verdicts);

        // No engine finds the planted solution in the time, so only an offer can end these jobs.
        var (request, planted) = Requests.MarketSplit("guessed", rows: 7, new { timeLimitSeconds = 600, threads = 1, services = new { close = "stranger" } });
        await cluster.SendAsync(request);
        var invited = await cluster.ReceiveAsync(Queues.OfService("stranger"));
        var invitation = JobResults.FromBytes<PhaseInvitation>(invited.Body.ToArray());
        var unreadable = await OfferAsync(cluster, invited, "{");
        var newer = await OfferAsync(cluster, invited, new { version = 2, plan = new { values = planted } });
        var broken = await OfferAsync(cluster, invited, new { plan = new { values = new { x0 = 0.5 } }, lowerBound = 1 });
        await cluster.SendAsync(JsonSerializer.Serialize(new { plan = new { values = planted } }), invited.BasicProperties.ReplyTo!);
        var guessed = await cluster.ResultAsync();

        Assert.Equal((1, "guessed", Phase.Close, false), (invitation.Version, invitation.Id, invitation.Phase, invitation.Trusted));
        Assert.Equal(7, Assert.IsType<MilpProblem>(invitation.Problem).Constraints.Count);
        Assert.InRange(invitation.Seconds / invitation.SecondsLeft, 0.24, 0.26);
        Assert.Equal((1, "version"), (unreadable.Issues.Count, Assert.Single(newer.Issues).Path));
        Assert.Equal((false, "plan", "lowerBound"), (broken.Kept, broken.Issues[0].Path[..4], broken.Issues[^1].Path));
        Assert.InRange(broken.LowerBound!.Value, -1e-6, 1e-6);
        Assert.Equal((SolveStatus.Optimal, 0), (guessed.Status, guessed.Cost));
        Assert.Contains("'stranger' had 3 of its offers refused", Assert.Single(guessed.Issues).Message);

        await cluster.SendAsync(Requests.Cyclic("vouched", 60, seed: 1, new { timeLimitSeconds = 8, threads = 1, services = new { close = "oracle" } }));
        invited = await cluster.ReceiveAsync(Queues.OfService("oracle"));
        var standing = await OfferAsync(cluster, invited, new { });
        var absurd = await OfferAsync(cluster, invited, new { lowerBound = 2 * standing.Cost });
        var raised = await OfferAsync(cluster, invited, new { lowerBound = standing.LowerBound + 1 });
        await cluster.SendAsync("""{"id": "vouched"}""", Queues.Cancellations);

        Assert.Equal(("lowerBound", 0), (Assert.Single(absurd.Issues).Path, raised.Issues.Count));
        Assert.InRange((await cluster.ResultAsync()).LowerBound!.Value, standing.LowerBound!.Value + 0.999, standing.Cost!.Value);
    }

    [Fact]
    public async Task The_example_answers_and_a_silent_or_missing_service_costs_at_most_its_share()
    {
        await using var cluster = await Cluster.CreateAsync(servers);
        var script = Path.Combine(Scratch.Repository, "examples", "clients", "outside_service.py");
        using var example = new Child("/usr/bin/python3", [script, cluster.Broker, "two-opt"], new Dictionary<string, string>());
        await Task.WhenAll(example.ServingAsync(), cluster.Scratch.ServeAsync($"saga,{Cluster.Workers}"), DeclareAsync(cluster, Queues.OfService("mute")));

        var services = new { bound = "mute", repair = "two-opt", close = "absent", share = 0.3 };
        await cluster.SendAsync(Requests.Cyclic("monday", 60, seed: 1, new { timeLimitSeconds = 6, threads = 1, services }));
        var result = await cluster.ResultAsync();

        await Wait.UntilAsync(() => example.Output.Length > 0, "the example's verdict");
        Assert.Matches(@"^monday: (kept|no cheaper), best cost [\d.]+$", example.Output);
        Assert.Equal((SolveStatus.Feasible, 3), (result.Status, result.Phases.Count));
        Assert.InRange(result.Phases[0].Seconds, 0.3 * 6, 0.6 * 6);
        Assert.Equal(["options.services.bound", "options.services.close"], result.Issues.Select(issue => issue.Path));
        Assert.Contains("did not answer", result.Issues[0].Message);
        Assert.Contains("no queue solve-service.absent", result.Issues[1].Message);
    }

    private static async Task DeclareAsync(Cluster cluster, params string[] queues)
    {
        foreach (var queue in queues)
        {
            await (await cluster.ChannelAsync()).QueueDeclareAsync(queue, durable: true, exclusive: false, autoDelete: false);
        }
    }

    private static async Task<OfferVerdict> OfferAsync(Cluster cluster, BasicGetResult invited, object offer)
    {
        await cluster.SendAsync(offer as string ?? JsonSerializer.Serialize(offer), invited.BasicProperties.ReplyTo!, new() { ReplyTo = Verdicts });
        return JobResults.FromBytes<OfferVerdict>((await cluster.ReceiveAsync(Verdicts)).Body.ToArray());
    }
}
