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
        await Expect(page.Locator(".timeline")).ToContainTextAsync("07:00");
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
    public async Task An_order_list_is_planned_with_a_fleet_once_its_doubtful_column_is_mapped()
    {
        var (orders, fleet) = (service.Scratch.Write("orders.csv", "id,x,y,Teher\na,3,4,6\nb,3,4,7\n"), service.Scratch.Write("fleet.json", Requests.Fleet));
        await page.GetByLabel("Fleet, for").SetInputFilesAsync(fleet);
        await Browser.UploadAsync(page, orders);

        await Expect(page.GetByText("In doubt")).ToBeVisibleAsync();
        await page.GetByLabel("What Teher holds").SelectOptionAsync("demand");
        await page.GetByRole(AriaRole.Button, new() { Name = "Solve", Exact = true }).ClickAsync();

        await Expect(page.GetByText("This plan is the best possible.")).ToBeVisibleAsync();
        Assert.Equal(20, (await service.Api.JobAsync("orders")).Cost);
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

    private async Task<string> DownloadAsync(string link)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).ClickAsync());
        await download.SaveAsAsync(service.Scratch.PathOf(download.SuggestedFilename));
        return service.Scratch.PathOf(download.SuggestedFilename);
    }
}
