using System.Net;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.RequestReading;
using Orchestrator.Service.Tests.Harness;
using Orchestrator.Service.Tests.Scripted;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Service.Tests;

[Collection(nameof(LoneService))]
public sealed class HttpApiTests(LoneService service)
{
    private readonly Api api = service.Api;

    [Theory]
    [InlineData("plant-7/2026-12-17", 1)]
    [InlineData("plant-7%2F2026-12-17", 2)]
    [InlineData("Łódź ?#&+ <b>", 3)]
    public async Task A_job_is_found_by_its_location_and_by_any_id(string id, int distance)
    {
        var accepted = await api.PostAsync("/jobs", Requests.OneSupplier(id, distance));
        await api.FinishedAsync(id);

        Assert.Equal(HttpStatusCode.Accepted, accepted.StatusCode);
        var result = await Api.ReadAsync<SolveResult>(await api.GetAsync($"{accepted.Headers.Location}/result"));
        Assert.Equal((id, 2 * distance), (result.Id, result.Cost));
    }

    [Fact]
    public async Task A_work_limit_gives_the_same_result_in_the_service_on_the_command_line_and_in_the_library()
    {
        using var scratch = new Scratch();
        var request = Requests.Cyclic("repeated", suppliers: 40, seed: 1, new { workLimit = 0.5, timeLimitSeconds = 0.001 });
        var file = scratch.Write("request.json", Requests.Cyclic("repeated", suppliers: 40, seed: 1));

        await api.PostAsync("/jobs", request);
        var command = (await scratch.RunAsync("solve", file, "--json", "--work-limit", "0.5")).Result();
        var library = Problems.Planner.Solve(System.Text.Encoding.UTF8.GetBytes(request));
        await api.FinishedAsync("repeated");
        var served = await Api.ReadAsync<SolveResult>(await api.GetAsync("/jobs/repeated/result"));

        Assert.Equal((StopReason.TimeLimit, 3), (library.StoppedBy, library.Phases.Count));
        Assert.All([command, served], result => Assert.Equal(
            (library.Cost, library.LowerBound, JsonSerializer.Serialize(library.Plan)),
            (result.Cost, result.LowerBound, JsonSerializer.Serialize(result.Plan))));
    }

    [Fact]
    public async Task A_deadline_ends_a_job_that_has_work_left()
    {
        await api.PostAsync(
            "/jobs",
            Requests.Cyclic("overdue", suppliers: 80, seed: 1, new { workLimit = 10_000, deadline = DateTimeOffset.UtcNow.AddSeconds(2) }));
        await api.FinishedAsync("overdue");

        Assert.Equal(StopReason.TimeLimit, (await Api.ReadAsync<SolveResult>(await api.GetAsync("/jobs/overdue/result"))).StoppedBy);
    }

    [Fact]
    public async Task A_refusal_says_why_and_can_be_looked_at()
    {
        await api.SolveAsync(Requests.OneSupplier("taken"));

        var conflict = await Api.ReadAsync<JobDetails>(await api.PostAsync("/jobs", Requests.OneSupplier("taken", 6)), HttpStatusCode.Conflict);
        var broken = await Api.ReadAsync<JobDetails>(await api.PostAsync("/jobs", "<script>"), HttpStatusCode.BadRequest);

        Assert.Equal("id", conflict.Result.Issues[0].Path);
        Assert.Equal(10, (await api.JobAsync("taken")).Cost);
        Assert.Equal([broken.Key, conflict.Key], (await ListAsync("status=invalid&limit=2")).Select(job => job.Key));
        var kept = await api.GetAsync($"/jobs/{broken.Key}/request");
        Assert.Equal(("<script>", "application/octet-stream"), (await kept.Content.ReadAsStringAsync(), kept.Content.Headers.ContentType?.MediaType));
    }

    [Fact]
    public async Task Validation_lists_faults_and_stores_nothing()
    {
        var good = await Api.ReadAsync<Validation>(await api.PostAsync("/validate", Requests.OneSupplier("validated")));
        var bad = await Api.ReadAsync<Validation>(await api.PostAsync("/validate", Requests.OneSupplier("validated", options: new { gap = 2, thread = 1 })));

        Assert.Equal((true, false), (good.Valid, bad.Valid));
        Assert.Equal(["options.thread", "options.gap"], bad.Issues.Select(issue => issue.Path));
        Assert.Equal(HttpStatusCode.NotFound, (await api.GetAsync("/jobs/validated")).StatusCode);
    }

    [Fact]
    public async Task Lists_come_in_pages_and_refuse_wrong_filters()
    {
        foreach (var id in (string[])["page 1", "page 2", "page 3"])
        {
            await api.SolveAsync(Requests.OneSupplier(id));
        }

        var first = await ListAsync("state=finished&limit=2");
        var second = await ListAsync($"limit=1&before={first[^1].Key}");

        Assert.Equal(["page 3", "page 2", "page 1"], first.Concat(second).Select(job => job.Id));
        Assert.Equal(HttpStatusCode.BadRequest, (await api.GetAsync("/jobs?state=asleep")).StatusCode);
    }

    [Fact]
    public async Task A_running_job_shows_its_best_plan_and_streams_its_progress()
    {
        var script = new Script(service.Scratch, "bound 5", "plan 20; gate go");
        await api.SubmitAsync(script.Json);
        var running = await api.UntilAsync(script.Id, job => job.Result.Plan is not null);
        Assert.Equal(
            (JobState.Running, Phase.Repair, 20, 5),
            (running.State, running.Phase, running.Result.Plan?.GetProperty("cost").GetDouble(), running.Result.LowerBound));
        Assert.Equal(HttpStatusCode.Conflict, (await api.GetAsync($"/jobs/{script.Id}/result")).StatusCode);

        var events = new List<(string, double?)>();
        await foreach (var item in SseParser.Create(
            await api.GetStreamAsync($"/jobs/{script.Id}/events"),
            (_, data) => JobResults.FromBytes<JobSummary>(data.ToArray())).EnumerateAsync())
        {
            events.Add((item.EventType, item.Data.Cost));
            script.Open("go");
        }

        Assert.Equal([("progress", 20), ("finished", 7)], [events[0], events[^1]]);
    }

    [Theory]
    [InlineData("Origin", "https://other.example")]
    [InlineData("Origin", "null")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Host", "rebound.example")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public async Task Other_sites_pages_are_refused(string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/jobs")
        {
            Content = new StringContent(Requests.OneSupplier("forged")),
            Headers = { { header, value } },
        };

        Assert.Equal(HttpStatusCode.Forbidden, (await api.SendAsync(request)).StatusCode);
    }

    [Fact]
    public async Task The_services_own_pages_are_let_in()
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/health")
        {
            Headers = { { "Origin", service.Process.Url }, { "Sec-Fetch-Site", "same-origin" } },
        };

        var health = await Api.ReadAsync<JsonElement>(await api.SendAsync(request));

        Assert.Equal(1, health.GetProperty("roles").GetProperty("close").GetInt32());
    }

    [Fact]
    public async Task A_body_over_the_limit_is_refused_before_it_is_sent()
    {
        using var patient = new HttpClient(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = Wait.Limit })
        {
            BaseAddress = api.BaseAddress,
        };
        using var request = new HttpRequestMessage(HttpMethod.Post, "/jobs")
        {
            Content = new ByteArrayContent(new byte[Limits.RequestBytes + 1]),
            Headers = { ExpectContinue = true },
        };

        var refusal = await Api.ReadAsync<JsonElement>(await patient.SendAsync(request), HttpStatusCode.RequestEntityTooLarge);

        Assert.Contains($"{Limits.RequestBytes}", refusal.GetProperty("detail").GetString());
    }

    [Theory]
    [InlineData("GET", "/nothing", HttpStatusCode.NotFound, "openapi")]
    [InlineData("PUT", "/jobs", HttpStatusCode.MethodNotAllowed, "PUT")]
    [InlineData("GET", "/jobs?limit=many", HttpStatusCode.BadRequest, "limit")]
    [InlineData("GET", "/jobs?before=yesterday", HttpStatusCode.BadRequest, "before")]
    [InlineData("DELETE", "/jobs/nobody", HttpStatusCode.NotFound, "No job")]
    [InlineData("POST", "/jobs", HttpStatusCode.BadRequest, "empty")]
    public async Task Every_error_has_a_problem_body(string method, string path, HttpStatusCode status, string detail)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path) { Headers = { { "Accept", "application/problem+json" } } };

        Assert.Contains(detail, await Api.ProblemAsync(await api.SendAsync(request), status));
    }

    [Fact]
    public async Task An_id_cannot_stand_in_for_another_jobs_key()
    {
        var first = await api.SolveAsync(Requests.OneSupplier("has a key"));

        var refused = await Api.ReadAsync<JobDetails>(await api.PostAsync("/jobs", Requests.OneSupplier($"{first.Key}", 6)), HttpStatusCode.Conflict);

        Assert.Contains("key of another job", refused.Result.Issues[0].Message);
        Assert.Equal("has a key", (await api.JobAsync($"{first.Key}")).Id);
    }

    [Fact]
    public async Task A_gzipped_body_is_taken_as_far_as_the_limit()
    {
        Task<HttpResponseMessage> PostAsync(byte[] plain, string encoding) =>
            api.PostAsync("/jobs", new ByteArrayContent(Api.Zip(plain)) { Headers = { ContentEncoding = { encoding } } });
        var request = System.Text.Encoding.UTF8.GetBytes(Requests.OneSupplier("zipped"));

        Assert.Equal(HttpStatusCode.Accepted, (await PostAsync(request, "gzip")).StatusCode);

        Assert.Equal(10, (await api.FinishedAsync("zipped")).Cost);
        Assert.Contains("Unzipped", await Api.ProblemAsync(await PostAsync(new byte[Limits.RequestBytes + 1], "gzip"), HttpStatusCode.RequestEntityTooLarge));
        Assert.Contains("gzip", await Api.ProblemAsync(await PostAsync(request, "br"), HttpStatusCode.UnsupportedMediaType));
    }

    [Fact]
    public async Task OpenApi_describes_every_route_and_the_request()
    {
        var document = await api.GetFromJsonAsync<JsonElement>("/openapi.json");

        Assert.Equal(
            [
                "/health", "/health/live", "/health/ready", "/jobs", "/jobs/{id}", "/jobs/{id}/cancel", "/jobs/{id}/continue", "/jobs/{id}/events",
                "/jobs/{id}/plan.csv", "/jobs/{id}/plan.geojson", "/jobs/{id}/plan.html", "/jobs/{id}/plan.xlsx", "/jobs/{id}/report",
                "/jobs/{id}/request", "/jobs/{id}/result", "/jobs/{id}/retry", "/jobs/{id}/roads", "/metrics", "/validate", "/vroom",
            ],
            document.GetProperty("paths").EnumerateObject().Select(path => path.Name).Order(StringComparer.Ordinal));
        Assert.Contains("dailyQuantity", document.GetProperty("components").GetRawText());
    }

    private async Task<List<JobSummary>> ListAsync(string query) => await Api.ReadAsync<List<JobSummary>>(await api.GetAsync($"/jobs?{query}"));
}
