using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Playwright;
using Orchestrator.Optimization.Roads;
using Orchestrator.Service.Tests.Harness;
using Orchestrator.Web.Pages;
using Orchestrator.Workflow.Hosting;
using static Microsoft.Playwright.Assertions;

namespace Orchestrator.Service.Tests;

/// <summary>A day of 1,000 stops in a browser, on a service with a street map and roads.</summary>
public sealed class LargePageTests
{
    private const double DepotLat = 52.1;
    private const double DepotLon = 5.1;

    private readonly ConcurrentQueue<string> tiles = new();

    [Fact]
    public async Task A_thousand_orders_go_from_the_upload_to_the_street_map_the_report_and_the_drivers_sheets()
    {
        using var scratch = new Scratch();
        await using var maps = await StartMapsAsync();
        var service = await scratch.ServeAsync(settings:
        [
            (StreetMap.AddressName, $"{maps.Urls.Single()}/{{z}}/{{x}}/{{y}}.svg"),
            (StreetMap.CreditName, "<Test tiles>"),
            (RoadSettings.ServersName, maps.Urls.Single()),
        ]);
        await using var browser = await Browser.StartAsync();
        var page = await browser.OpenAsync(service.Url);

        await UploadAsync(page, scratch, Orders(1000), "\"haversine\"");
        await Expect(page.Locator(".map .dot")).ToHaveCountAsync(1000);
        await StreetsLieUnderTheDepotAsync(page);
        await page.GetByLabel("Zoom in").DblClickAsync();
        await StreetsLieUnderTheDepotAsync(page);
        await ExploreAsync(await browser.OpenAsync(await SaveAsync(page, scratch, "Save the report")));

        await page.GetByRole(AriaRole.Link, new() { Name = "Drivers' sheets" }).ClickAsync();
        await Expect(page.Locator("tr.stop")).ToHaveCountAsync(1000);
        var printed = Encoding.Latin1.GetString(await page.PdfAsync(new() { Format = "A4" }));
        Assert.Equal(await page.Locator(".sheet").CountAsync(), Regex.Count(printed, @"/Type /Page\b"));

        await page.GotoAsync(service.Url);
        await UploadAsync(page, scratch, Orders(1), "\"road\"");
        await Expect(page.Locator(".map.roads")).ToBeVisibleAsync();
        await RouteTurnsAtItsCornerAsync(page);
        Assert.Empty(browser.Errors);
    }

    [Theory]
    [InlineData("https://tiles.example.com/{z}/{x}.png")]
    [InlineData("https://{s}.example.com/{z}/{x}/{y}.png")]
    [InlineData("file:///{z}/{x}/{y}.png")]
    public void A_wrong_tile_address_names_its_setting(string address) =>
        Assert.Contains(StreetMap.AddressName, Assert.Throws<SetupException>(() => StreetMap.Of(address, credit: null)).Message);

    private static string Orders(int count)
    {
        var random = new Random(1);
        return "Customer No.,Name,Latitude,Longitude,Weight (kg)\n" + string.Concat(Enumerable.Range(1, count).Select(order => string.Create(
            CultureInfo.InvariantCulture,
            $"C{order},<b>Shop</b> {order},{DepotLat + (0.2 * random.NextDouble()) - 0.1:F5},{DepotLon + (0.4 * random.NextDouble()) - 0.2:F5},50\n")));
    }

    /// <summary>As OSRM's route service answers with steps. Each leg goes first north or south, and then east or west.</summary>
    private static object Route(string query)
    {
        var points = query.Split('/')[^1].Split(';').Select(point => JsonSerializer.Deserialize<double[]>($"[{point}]")!).ToList();
        var legs = points.Zip(points.Skip(1), (from, to) =>
            new { steps = new[] { new { geometry = new { coordinates = new[] { from, [from[0], to[1]], to } } } } });
        return new { code = "Ok", routes = new[] { new { legs } } };
    }

    /// <summary>As its table service answers, with every leg alike.</summary>
    private static object Table(IQueryCollection query)
    {
        var (sources, destinations) = (query["sources"].ToString().Split(';'), query["destinations"].ToString().Split(';'));
        var legs = sources.Select(_ => destinations.Select(_ => 600));
        static object Snapped(string[] points) => points.Select(_ => new { distance = 0 });

        return new { code = "Ok", distances = legs, durations = legs, sources = Snapped(sources), destinations = Snapped(destinations) };
    }

    private static async Task UploadAsync(IPage page, Scratch scratch, string orders, string metric)
    {
        await page.GetByLabel("Fleet, for").SetInputFilesAsync(scratch.Write("fleet.json", $$"""
            { "problem": { "kind": "routing", "timeUnit": "minutes", "travel": { "metric": {{metric}} },
              "depots": [{ "id": "hub", "lat": 52.1, "lon": 5.1 }], "vehicleTypes": [{ "id": "van", "depot": "hub", "capacity": 1000 }] } }
            """));
        await page.GetByLabel("Gap to stop at").FillAsync("99");
        await page.Locator("[name=files]").SetInputFilesAsync(scratch.Write("orders.csv", orders));
        await Expect(page.Locator("#reading")).ToContainTextAsync($"The files hold {orders.Count(sign => sign == '\n') - 1:N0} order");
        await page.GetByRole(AriaRole.Button, new() { Name = "Solve", Exact = true }).ClickAsync();
    }

    private static async Task<string> SaveAsync(IPage page, Scratch scratch, string link)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByText(link).ClickAsync());
        await download.SaveAsAsync(scratch.PathOf(download.SuggestedFilename));
        return new Uri(scratch.PathOf(download.SuggestedFilename)).AbsoluteUri;
    }

    private static async Task<(double X, double Y)> MiddleAsync(ILocator mark) =>
        await mark.BoundingBoxAsync() is { } box ? (box.X + (box.Width / 2), box.Y + (box.Height / 2)) : throw new InvalidOperationException("It is hidden.");

    private static async Task ExploreAsync(IPage report)
    {
        var requests = 0;
        report.Request += (_, _) => requests++;
        await report.ReloadAsync();
        var (stop, depot) = (report.Locator(".dot[data-tip^='<b>Shop</b> 7 (']"), report.Locator(".place.home"));
        async Task<double> ApartAsync() => (await MiddleAsync(stop), await MiddleAsync(depot)) is var (one, other) ? one.X - other.X : 0;

        // Zooming with the wheel keeps the place under the pointer.
        await stop.ScrollIntoViewIfNeededAsync();
        var (before, at) = (await ApartAsync(), await MiddleAsync(stop));
        await report.Mouse.MoveAsync((float)at.X, (float)at.Y);
        await report.Keyboard.DownAsync("Control");
        for (var notch = 0; notch < 3; notch++)
        {
            await report.Mouse.WheelAsync(0, -100);
        }

        await report.Keyboard.UpAsync("Control");
        await Expect(report.Locator(".world")).ToHaveAttributeAsync("width", "800%");
        Assert.Equal(8 * before, await ApartAsync(), tolerance: 1);
        Assert.Equal(at.X, (await MiddleAsync(stop)).X, tolerance: 8);

        at = await MiddleAsync(stop);
        await report.Mouse.ClickAsync((float)at.X, (float)at.Y);
        await Expect(report.Locator(".tip")).ToContainTextAsync(new Regex(@"^<b>Shop</b> 7 \(C7\)\d\d:\d\d, route \d+ · van\s+Unloads 50"));
        var route = (await stop.GetAttributeAsync("data-route"))!;
        await Expect(report.Locator(".picker select")).ToHaveValueAsync(route);
        await Expect(report.Locator(".lane.picked")).ToHaveCountAsync(2);
        await Expect(report.Locator($".dot:not([data-route='{route}'])").First).ToHaveCSSAsync("opacity", "0.14");

        await report.Keyboard.PressAsync("Escape");
        await Expect(report.Locator(".picked")).ToHaveCountAsync(0);
        await report.Locator(".lane[data-route='3'] > span").First.ClickAsync();
        await Expect(report.Locator(".line.picked").First).ToHaveAttributeAsync("data-route", "3");

        await report.EmulateMediaAsync(new() { Media = Media.Print });
        await Expect(report.Locator(".tools")).ToBeHiddenAsync();
        Assert.Equal(1, requests);
    }

    /// <summary>Out, the corner lies due north or south of the depot, and level with the stop.</summary>
    private static async Task RouteTurnsAtItsCornerAsync(IPage page)
    {
        static double Number(string? text) => double.Parse(text!.Trim('M', '%'), CultureInfo.InvariantCulture);

        var corner = (Number(await page.Locator(".place.home").GetAttributeAsync("x")), Number(await page.Locator(".map .dot").GetAttributeAsync("cy")));
        var points = (await page.Locator(".map .line").GetAttributeAsync("d"))!.Split(' ').Select(Number).Chunk(2);
        Assert.Contains(points, point => double.Hypot(point[0] - corner.Item1, point[1] - corner.Item2) < 0.01);
    }

    /// <summary>By the formulas of OpenStreetMap's "slippy map" tile names.</summary>
    private async Task StreetsLieUnderTheDepotAsync(IPage page)
    {
        await Expect(page.Locator(".credit")).ToHaveTextAsync("<Test tiles>");
        await page.WaitForFunctionAsync("() => document.querySelector('.tiles image')?.getBoundingClientRect().width < 370");
        var zoom = int.Parse((await page.Locator(".tiles image").First.GetAttributeAsync("data-tile"))!.Split('/')[0], CultureInfo.InvariantCulture);
        var lat = double.DegreesToRadians(DepotLat);
        var (x, y) = ((1 << zoom) * (DepotLon + 180) / 360, (1 << zoom) * (1 - (Math.Log(Math.Tan(lat) + (1 / Math.Cos(lat))) / Math.PI)) / 2);
        var name = $"{zoom}/{(int)x}/{(int)y}";
        var (tile, depot) = ((await page.Locator($"[data-tile='{name}']").BoundingBoxAsync())!, await MiddleAsync(page.Locator(".place.home")));

        Assert.Equal(tile.X + (x % 1 * tile.Width), depot.X, tolerance: 1);
        Assert.Equal(tile.Y + (y % 1 * tile.Height), depot.Y, tolerance: 1);
        await Wait.UntilAsync(() => tiles.Contains($"/{name}.svg"), "the depot's tile to be asked for");
    }

    /// <summary>Serves tiles, and stands in for a road server.</summary>
    private async Task<WebApplication> StartMapsAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var server = builder.Build();
        server.Run(context =>
        {
            var path = context.Request.Path.Value!;
            if (path.Split('/') is [_, ("table" or "route") and var service, ..])
            {
                return context.Response.WriteAsJsonAsync(service == "table" ? Table(context.Request.Query) : Route(path));
            }

            tiles.Enqueue(path);
            context.Response.ContentType = "image/svg+xml";
            return context.Response.WriteAsync("""<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>""");
        });
        await server.StartAsync();
        return server;
    }
}
