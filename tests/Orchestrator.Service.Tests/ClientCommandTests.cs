using Orchestrator.Contracts;
using Orchestrator.Service.Tests.Harness;
using Orchestrator.Service.Tests.Scripted;

namespace Orchestrator.Service.Tests;

/// <summary>The commands that talk to a service, through its store and through HTTP.</summary>
[Collection(nameof(LoneService))]
public sealed class ClientCommandTests(LoneService service)
{
    [Theory]
    [InlineData(false, "by store/1")]
    [InlineData(true, "..")]
    public async Task A_job_is_submitted_waited_for_shown_and_cancelled(bool http, string id)
    {
        string[] url = http ? ["--url", service.Process.Url] : [];
        var script = new Script(service.Scratch, "plan 20; gate never");

        var waited = await service.Scratch.RunAsync(["submit", service.Scratch.Write("one.json", Requests.OneSupplier(id)), "--wait", "--json", .. url]);
        var shown = await service.Scratch.RunAsync(["status", id, .. url]);
        await service.Api.SubmitAsync(script.Json);
        await service.Api.UntilAsync(script.Id, job => job.Cost == 20);
        var cancelled = await service.Scratch.RunAsync(["cancel", script.Id, .. url]);
        var unknown = await service.Scratch.RunAsync(["cancel", "no such job", .. url]);

        Assert.Equal((0, id, 10), (waited.ExitCode, waited.Result().Id, waited.Result().Cost));
        Assert.Contains("optimal", shown.Output);
        Assert.Equal((0, 2), (cancelled.ExitCode, unknown.ExitCode));
        Assert.Equal(StopReason.Cancellation, (await service.Api.FinishedAsync(script.Id)).Result.StoppedBy);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_job_is_retried_and_deleted(bool http)
    {
        string[] url = http ? ["--url", service.Process.Url] : [];
        var id = (await service.Api.SolveAsync(Requests.OneSupplier($"again {http}"))).Id;

        var retried = await service.Scratch.RunAsync(["retry", id, "--time-limit", "9", .. url]);
        var continued = await service.Scratch.RunAsync(["continue", id, .. url]);
        var deleted = await service.Scratch.RunAsync(["delete", id, .. url]);

        Assert.Equal(($"{id} (2)", 10), (retried.Output, (await service.Api.FinishedAsync(retried.Output)).Cost));
        Assert.Equal((2, 0), (continued.ExitCode, deleted.ExitCode));
        Assert.Contains("proved optimal", continued.Errors);
        Assert.Equal(12, (await service.Api.SolveAsync(Requests.OneSupplier(id, 6))).Cost);
    }

    [Fact]
    public async Task What_was_assumed_in_an_order_list_is_stored_with_the_result()
    {
        // The folder and the service are shared, so the files and the job need names of their own.
        var orders = service.Scratch.Write("assumed.csv", "Customer,Lat,Lon,Total kg\na,52.5,13.4,5");
        var fleet = service.Scratch.PathOf("assumed-fleet.json");
        await service.Scratch.RunAsync("new", "fleet", fleet);

        var submitted = await service.Scratch.RunAsync("submit", orders, "--with", fleet);

        Assert.True(submitted.ExitCode == 0, submitted.Errors + submitted.Output);
        var result = (await service.Api.FinishedAsync(submitted.Output)).Result;
        Assert.Single(result.Issues, issue => issue.Message.Contains("'Total kg' as demand", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_batch_uses_the_service_and_a_changed_file_is_a_new_job()
    {
        string[] batch = ["batch", service.Scratch.PathOf("night"), "--output", service.Scratch.PathOf("morning")];
        service.Scratch.Write("night/depot.json", Requests.OneSupplier(null, 1));
        await service.Scratch.RunAsync(batch);
        service.Scratch.Write("night/depot.json", Requests.OneSupplier(null, 2));

        var run = await service.Scratch.RunAsync(batch);

        Assert.Equal(0, run.ExitCode);
        var id = File.ReadAllLines(service.Scratch.PathOf("morning/summary.csv"))[1].Split(',')[1];
        Assert.Equal(4, (await service.Api.JobAsync(id)).Cost);
    }

    [Fact]
    public async Task A_batch_of_order_lists_shares_one_fleet()
    {
        var fleet = service.Scratch.Write("lists/fleet.json", Requests.Fleet);
        service.Scratch.Write("lists/monday.csv", "id,x,y,demand\na,3,4,6\nb,3,4,7\n");

        var run = await service.Scratch.RunAsync("batch", service.Scratch.PathOf("lists"), "--with", fleet, "--output", service.Scratch.PathOf("plans"));

        Assert.Equal(0, run.ExitCode);
        var row = Assert.Single(File.ReadAllLines(service.Scratch.PathOf("plans/summary.csv")).Skip(1)).Split(',');
        Assert.Equal(20, (await service.Api.JobAsync(row[1])).Cost);
    }

    [Fact]
    public async Task Health_and_pruning_work_on_the_store()
    {
        await service.Api.SolveAsync(Requests.OneSupplier("to be pruned"));

        var health = await service.Scratch.RunAsync("health");
        await service.Scratch.RunAsync("prune", "--older-than", "0");

        Assert.Equal(0, health.ExitCode);
        Assert.Equal(12, (await service.Api.SolveAsync(Requests.OneSupplier("to be pruned", 6))).Cost);
    }

    [Fact]
    public async Task With_no_service_submit_says_so()
    {
        using var elsewhere = new Scratch();

        var run = await elsewhere.RunAsync("submit", elsewhere.Write("one.json", Requests.OneSupplier("a")));

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("orchestrator serve", run.Errors);
    }
}
