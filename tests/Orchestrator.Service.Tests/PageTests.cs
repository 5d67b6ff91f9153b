using System.Net;
using Microsoft.Playwright;
using Orchestrator.Contracts;
using Orchestrator.Service.Tests.Harness;
using Orchestrator.Service.Tests.Scripted;
using static Microsoft.Playwright.Assertions;

namespace Orchestrator.Service.Tests;

[Collection(nameof(LoneService))]
public sealed class PageTests(LoneService service) : IAsyncLifetime
{
    private Browser browser = null!;
    private IPage page = null!;

    public async Task InitializeAsync()
    {
        browser = await Browser.StartAsync();
        page = await browser.OpenAsync(service.Process.Url);
    }

    public async Task DisposeAsync()
    {
        await browser.DisposeAsync();
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_template_is_uploaded_solved_reported_and_downloaded()
    {
        var workbook = await DownloadAsync("routing");
        await page.GetByLabel("Name").FillAsync("Łódź/Monday");
        await Browser.UploadAsync(page, workbook);

        await Expect(page.GetByText("This plan is the best possible.")).ToBeVisibleAsync();
        var plan = await DownloadAsync("Plan as CSV");
        Assert.Equal("Łódź-Monday-plan.csv", Path.GetFileName(plan));
        Assert.Contains("arrivalClock", File.ReadLines(plan).First());
        Assert.Equal("PK"u8.ToArray(), File.ReadAllBytes(await DownloadAsync("Plan as Excel"))[..2]);
        Assert.Equal(HttpStatusCode.Conflict, (await service.Api.GetAsync($"/jobs/{Uri.EscapeDataString("Łódź/Monday")}/plan.geojson")).StatusCode);

        await page.GetByText("Open the report").ClickAsync();
        await Expect(page).ToHaveTitleAsync("Łódź/Monday – report");
        await Expect(page.Locator("section > .timeline")).ToContainTextAsync("07:00");
        await page.SetViewportSizeAsync(360, 700);
        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    [Fact]
    public async Task Several_CSV_files_are_one_problem_and_a_fault_names_its_cell()
    {
        var files = Directory.GetFiles(Path.Combine(Scratch.Repository, "examples", "routing-csv"))
            .Select(file => service.Scratch.Write(Path.Combine("csv", Path.GetFileName(file)), File.ReadAllText(file))).Order().ToArray();
        var customers = File.ReadAllLines(files[0]);

        await Browser.UploadAsync(page, files[0]);
        await Expect(page.Locator("#reading")).ToContainTextAsync("Choose all its CSV files together");

        File.WriteAllLines(files[0], [.. customers, "new shop,52.1,5.1,heavy,5,,"]);
        await page.GetByLabel("Time limit").FillAsync("45");
        await Browser.UploadAsync(page, files);
        await Expect(page.Locator(".issues")).ToContainTextAsync($"row {customers.Length + 1}");
        await Expect(page.GetByLabel("Time limit")).ToHaveValueAsync("45");

        File.WriteAllLines(files[0], customers);
        await Browser.UploadAsync(page, files);
        await Expect(page.GetByText("This plan is the best possible.")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_doubtful_column_is_mapped_in_the_preview_and_saved_with_the_fleet()
    {
        var orders = service.Scratch.Write("orders.csv", "id,x,y,Teher\na,3,4,6\nb,3,4,7\n");
        await page.GetByLabel("Fleet, for").SetInputFilesAsync(service.Scratch.Write("given/fleet.json", Requests.Fleet));
        await page.Locator("[name=files]").SetInputFilesAsync(orders);

        await Expect(page.Locator("tr", new() { HasText = "In doubt" })).ToContainTextAsync("6 · 7");
        await page.GetByLabel("What Teher holds").SelectOptionAsync("demand");
        await Expect(page.GetByText("The files hold 2 orders")).ToBeVisibleAsync();
        var saved = await DownloadAsync("Save the fleet with these columns", AriaRole.Button);

        await page.ReloadAsync();
        await page.GetByLabel("Fleet, for").SetInputFilesAsync(saved);
        await Browser.UploadAsync(page, orders);
        await Expect(page.GetByText("This plan is the best possible.")).ToBeVisibleAsync();
        Assert.Equal(20, (await service.Api.JobAsync("orders")).Cost);

        await page.GetByText("Compare with your own routes").ClickAsync();
        foreach (var (routes, words) in new[] { ("route,id\n1,a\n1,z\n", "'z' is no place"), ("route,id\n1,a\n1,b\n", "The trip carries 13") })
        {
            await page.Locator("[name=own]").SetInputFilesAsync(service.Scratch.Write("own.csv", routes));
            await page.GetByRole(AriaRole.Button, new() { Name = "Compare" }).ClickAsync();
            await Expect(page.GetByText(words)).ToBeVisibleAsync();
        }
    }

    [Fact]
    public async Task Orders_alone_get_a_fleet_to_fill_in_which_keeps_each_correction()
    {
        var orders = service.Scratch.Write("hétfő.csv", "Vevő;Szélesség;Hosszúság;Teher\na;52,5;13,4;600\nb;52,5;13,5;700\n");
        await page.Locator("[name=files]").SetInputFilesAsync(orders);
        await Expect(page.GetByText("These orders need a fleet")).ToBeVisibleAsync();
        foreach (var (header, field) in new[] { ("Vevő", "id"), ("Szélesség", "lat"), ("Hosszúság", "lon"), ("Teher", "ignore") })
        {
            await page.GetByLabel($"What {header} holds").SelectOptionAsync(field);
        }

        await page.GetByLabel("Fleet, for").SetInputFilesAsync(await DownloadAsync("Get a fleet file to fill in", AriaRole.Button));
        await Expect(page.GetByText("The files hold 2 orders")).ToBeVisibleAsync();
        await page.GetByLabel("What Teher holds").SelectOptionAsync("demand");
        var saved = await DownloadAsync("Save the fleet with these columns", AriaRole.Button);

        var result = (await service.Scratch.RunAsync("solve", orders, "--with", saved, "--json")).Result();
        Assert.Equal(2, result.Plan!.Value.GetProperty("routes").GetArrayLength());
    }

    [Fact]
    public async Task Names_stay_text_and_each_upload_is_a_job_of_its_own()
    {
        const string Name = "\"><b id=\"bold\">&amp;</b>";
        foreach (var (distance, id) in new[] { (5, Name), (6, $"{Name} (2)") })
        {
            await Browser.UploadAsync(page, service.Scratch.Write("request.json", Requests.OneSupplier(Name, distance, supplier: Name)));
            await Expect(page.Locator("h1")).ToHaveTextAsync(id);
            await Expect(page.Locator(".order")).ToContainTextAsync(Name);
            await Expect(page.Locator("dd").First).ToHaveTextAsync($"{2 * distance}");
            Assert.Equal(0, await page.Locator("#bold").CountAsync());

            await page.GetByRole(AriaRole.Link, new() { Name = "Jobs", Exact = true }).ClickAsync();
            await Expect(page.Locator("#jobs a").First).ToHaveTextAsync(id);
        }
    }

    [Fact]
    public async Task The_gap_closes_live_and_a_cancelled_job_keeps_its_plan_and_its_history()
    {
        var script = new Script(service.Scratch, bound: "bound 50", repair: "plan 100; gate first", close: "plan 80; bound 64; gate never");
        await service.Api.SubmitAsync(script.Json);

        await page.GetByText(script.Id).ClickAsync();
        await Expect(page.GetByText("The plan so far keeps every rule. The bound is too weak to judge it by.")).ToBeVisibleAsync();
        await Expect(page.Locator(".figures")).ToContainTextAsync("Workers1");
        Assert.Equal(HttpStatusCode.Conflict, (await service.Api.GetAsync($"/jobs/{script.Id}/report")).StatusCode);
        script.Open("first");
        await Expect(page.GetByText("No plan is more than 20% cheaper than the plan so far.")).ToBeVisibleAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Cancel" }).ClickAsync();
        await Expect(page.GetByText("The job was cancelled.")).ToBeVisibleAsync();

        var result = (await service.Api.JobAsync(script.Id)).Result;
        Assert.Equal((SolveStatus.Feasible, 80), (result.Status, result.Cost));
        Assert.Equal([(50, null), (50, 100), (50, 80), (64, 80)], result.History.Select(point => (point.LowerBound, point.Cost)));
        Assert.InRange(result.History[2].Seconds, result.Phases[0].Seconds + result.Phases[1].Seconds - 0.001, result.Seconds + 0.001);
    }

    private async Task<string> DownloadAsync(string link, AriaRole role = AriaRole.Link)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByRole(role, new() { Name = link, Exact = true }).ClickAsync());
        await download.SaveAsAsync(service.Scratch.PathOf(download.SuggestedFilename));
        return service.Scratch.PathOf(download.SuggestedFilename);
    }
}
