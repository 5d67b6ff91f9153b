using System.Net;
using Orchestrator.Contracts;
using Orchestrator.Service.Tests.Harness;
using Orchestrator.Service.Tests.Scripted;
using Orchestrator.Workflow.Broker;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Service.Tests;

/// <summary>Several workers on one job, and trees that outlive their workers.</summary>
[Collection(nameof(Servers))]
public sealed class CrewTests(Servers servers)
{
    /// <summary>Of <see cref="Proof"/>, as one undisturbed thread proves it.</summary>
    private const double Optimum = 1166.05;

    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(3);
    private static readonly (string, string)[] ShortLease = [("ORCHESTRATOR_LEASE_SECONDS", $"{Lease.TotalSeconds}"), ("ORCHESTRATOR_ATTEMPTS", "10")];

    [Fact]
    public async Task A_proof_survives_kills_pauses_newcomers_and_repeated_messages_and_no_bound_is_ever_above_the_optimum()
    {
        await using var cluster = await Cluster.CreateAsync(servers);
        Child Start() => cluster.Scratch.StartScripted(["serve", "--roles", Cluster.Workers, "--cores", "1"], ShortLease);
        List<Child> workers = [Start(), Start()];
        await Task.WhenAll([cluster.Scratch.ServeAsync("saga", ShortLease), .. workers.Select(worker => worker.ServingAsync())]);
        var events = await ListenAsync(cluster);
        await cluster.SendAsync(Proof("proof", workers: 3));
        var job = await cluster.UntilAsync("proof", job => job.Tree?.Holders.Count(holder => holder.Nodes > 0) == 2);

        var chaos = new Chaos(seed: 1, workers, Start, Lease);
        for (var round = 0; round < 4; round++)
        {
            await chaos.UpsetAsync();
            await Chaos.RepeatMessagesAsync(await cluster.ChannelAsync(), job.CorrelationId);
        }

        await cluster.UntilAsync("proof", job => job.Status is not null);
        var result = await cluster.OnlyResultAsync("proof");
        var seen = await HeardAsync(cluster, events);

        Assert.Equal((SolveStatus.Optimal, Optimum), (result.Status, result.Cost));
        Assert.All(seen.Select(news => news.LowerBound).Concat(result.History.Select(point => point.LowerBound)), bound => Assert.False(bound > result.Cost));
        Assert.Contains(seen, news => news is { Workers: > 1, OpenNodes: > 1 });
        Assert.DoesNotContain(seen, news => news.Workers > 3);
        Assert.Equal(0, await CountTicketsAsync(cluster));
    }

    [Fact]
    public async Task A_lone_worker_s_tree_goes_on_after_a_kill_and_in_a_continued_job()
    {
        await using var cluster = await Cluster.CreateAsync(servers);
        var processes = await Task.WhenAll(cluster.Scratch.ServeAsync("saga,web", ShortLease), cluster.Scratch.ServeAsync(Cluster.Workers, ShortLease));
        using var api = new Api(processes[0]);
        await api.SubmitAsync(Proof("first", workers: 1));
        await cluster.UntilAsync("first", job => job.Tree?.Tickets is [{ Nodes: > 3 }]);

        await processes[1].KillAsync();
        var left = await cluster.UntilAsync("first", job => job.Work == WorkState.Waiting);
        await api.CancelAsync("first");
        var first = await api.FinishedAsync("first");
        var second = await Api.ReadAsync<JobDetails>(await api.PostAsync("/jobs/first/continue"), HttpStatusCode.Accepted);
        await api.DeleteAsync("/jobs/first");
        var inherited = await cluster.Store.ReadTicketAsync(second.Key, left.Tree!.Tickets[0].Number, default);
        await cluster.Scratch.ServeAsync(Cluster.Workers);
        var resumed = await cluster.UntilAsync(second.Id, job => job.Tree?.Holders.Count > 0);
        var result = (await api.FinishedAsync(second.Id)).Result;

        Assert.Equal((SolveStatus.Feasible, left.Tree.OpenNodes, 0), (first.Status, first.OpenNodes, first.Workers));
        Assert.NotNull(inherited);
        Assert.Equal(left.Tree.Tree, resumed.Tree!.Tree);
        Assert.Equal((SolveStatus.Optimal, Optimum, Phase.Close), (result.Status, result.Cost, Assert.Single(result.Phases).Name));
    }

    [Fact]
    public async Task Workers_share_plans_and_bounds_give_way_to_waiting_jobs_and_are_gathered_in()
    {
        await using var cluster = await Cluster.CreateAsync(servers);
        Task<Child> StartAsync() => cluster.Scratch.StartScripted(["serve", "--roles", Cluster.Workers, "--cores", "1"]).ServingAsync();
        await Task.WhenAll(cluster.Scratch.ServeAsync("saga"), StartAsync(), StartAsync());
        var options = new { timeLimitSeconds = 600, threads = 1, workers = 2 };

        // The helper has the plan, and would search for ever. In close, neither worker alone has a proof.
        var script = new Script(cluster.Scratch, "", "leader gate go; helper plan 9; helper gate never", "leader bound 7; helper plan 7; gate never", options);
        await cluster.SendAsync(script.Json);
        await cluster.UntilAsync(script.Id, job => job is { Cost: 9, Crew.Members.Count: 2 });
        await cluster.SendAsync(Requests.OneSupplier("urgent"));
        Assert.Equal("urgent", (await cluster.ResultAsync()).Id);
        await script.StartedAsync(Phase.Repair, times: 3);
        script.Open("go");
        var result = await cluster.OnlyResultAsync(script.Id);

        Assert.Equal((SolveStatus.Optimal, 7), (result.Status, result.Cost));
        Assert.Equal([(Phase.Bound, null), (Phase.Repair, 9), (Phase.Close, 7)], result.Phases.Select(phase => (phase.Name, phase.Cost)));
        Assert.Equal(2, script.Runs.Where(run => run.Phase == Phase.Close).DistinctBy(run => run.Process).Count());

        // No tree is in reach of so many customers, so the workers search side by side until the time is up.
        await cluster.SendAsync(Requests.Routing("searched", customers: 1_200, new { timeLimitSeconds = 5, threads = 1, workers = 2 }));
        await cluster.UntilAsync("searched", job => job.Crew.Members.Count == 2);
        var searched = await cluster.ResultAsync();
        Assert.Equal((SolveStatus.Feasible, 0, 0), (searched.Status, searched.Issues.Count, (await cluster.UntilAsync("searched", _ => true)).Failures));
        Assert.InRange(searched.LowerBound!.Value, 1, searched.Cost!.Value);

        // Neither engine finds the plan of cost 0 in the time.
        await cluster.SendAsync(Requests.MarketSplit("raced", rows: 7, new { timeLimitSeconds = 5, threads = 1, workers = 2 }).Request);
        await cluster.UntilAsync("raced", job => job is { Phase: Phase.Close, Crew.Members.Count: 2 });
        var raced = await cluster.ResultAsync();
        Assert.Equal((SolveStatus.Feasible, StopReason.TimeLimit, 0), (raced.Status, raced.StoppedBy, raced.Issues.Count));
        Assert.InRange(raced.LowerBound!.Value, -1e-6, 1e-6);
    }

    [Theory]
    [InlineData("sqlite")]
    [InlineData("postgres")]
    public async Task A_store_of_version_2_gains_tickets_which_a_stale_save_cannot_write(string engine)
    {
        using var scratch = new Scratch();
        var location = engine == "sqlite" ? scratch.PathOf("jobs.db") : await servers.Private.NewDatabaseAsync();
        await using var database = Database.At(location);
        await database.ExecuteAsync(
            $"""
            CREATE TABLE {Schema.Table} (version INTEGER PRIMARY KEY, oldest_writer INTEGER NOT NULL);
            INSERT INTO {Schema.Table} VALUES (2, 2);
            {string.Concat(Migrations.All.Take(2).Select(step => $"{step.Sql(database).TrimEnd(';')};"))}
            INSERT INTO jobs (job, id_hash, refused, priority, submitted, version, state, body) VALUES (@job, 'old', 0, 0, 0, @version, 'Running', @body)
            """,
            [("job", $"{Guid.Empty}"), ("version", -(2L << Schema.RandomBits)), ("body", $$"""{"correlationId": "{{Guid.Empty}}", "id": "old"}""")],
            default);

        await using var store = await SqlJobStore.OpenAsync(location, default);
        var (job, stale) = ((await store.FindAsync(Guid.Empty, default))!, (await store.FindAsync(Guid.Empty, default))!);
        (job.Tree, stale.Tree) = (new() { Bodies = { [1] = [1] } }, new() { Bodies = { [1] = null, [2] = [2] } });

        Assert.Equal((true, false), (await store.SaveAsync(job, default), await store.SaveAsync(stale, default)));
        Assert.Equal([1], await store.ReadTicketAsync(Guid.Empty, 1, default));
        Assert.Null(await store.ReadTicketAsync(Guid.Empty, 2, default));
        var older = await Assert.ThrowsAnyAsync<Exception>(() => database.ExecuteAsync($"UPDATE jobs SET version = {-(2L << Schema.RandomBits)}", [], default));
        Assert.Contains("newer release", older.Message);
    }

    /// <summary>Its tree takes one core about ten seconds.</summary>
    private static string Proof(string id, int workers) => Requests.Cyclic(id, suppliers: 20, seed: 1, new { timeLimitSeconds = 3_000, threads = 1, workers });

    private static async Task<string> ListenAsync(Cluster cluster)
    {
        var channel = await cluster.ChannelAsync();
        await channel.QueueDeclareAsync("heard", durable: true, exclusive: false, autoDelete: false);
        await channel.QueueBindAsync("heard", Queues.Events, "#");
        return "heard";
    }

    private static async Task<List<JobSummary>> HeardAsync(Cluster cluster, string queue)
    {
        var heard = new List<JobSummary>();
        while (await cluster.TryReceiveAsync(queue) is { } message)
        {
            heard.Add(JobResults.FromBytes<JobEvent>(message.Body.ToArray()).Job);
        }

        return heard;
    }

    private static async Task<long> CountTicketsAsync(Cluster cluster)
    {
        await using var database = Database.At(cluster.Database);
        return await database.OneAsync("SELECT count(*) FROM tickets", [], row => row.GetInt64(0), default);
    }
}
