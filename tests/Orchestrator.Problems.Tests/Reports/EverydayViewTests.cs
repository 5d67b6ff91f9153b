using System.Text;
using System.Text.Json;
using ClosedXML.Excel;
using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Reports;
using Orchestrator.Optimization.Manifests;
using Orchestrator.Problems.Routing;

namespace Orchestrator.Problems.Tests.Reports;

public sealed class EverydayViewTests
{
    [Fact]
    public void The_terminal_shows_every_rule_with_clock_times()
    {
        using var text = new StringWriter { NewLine = "\n" };

        RoutingDescriber.Describe(BusyDay.Problem, BusyDay.Plan, text);

        Assert.Equal(
            [
                "Route 1 (Blue van, van), from 08:00 to 12:10, with 10 min of overtime",
                "  Trip 1, load 50 + 0.5 m3: Main store (hub) 08:00 > Bakery (a) 08:10 (done) > here 08:25 (where it is now) > "
                    + $"{BusyDay.Hostile} (b) 09:00 (collects 15) > Oven (s1/from) 09:20 (picks up s1) > [break 10:00-10:30] > "
                    + "Oven (s1/to) 12:05 (delivers s1, 25 min late)",
                "Route 2 (truck), from 08:30 to 11:15",
                "  Trip 1, load 300: Main store (hub) 08:30 > sand 09:00 (75% of the order) > Main store (hub) 09:30",
                "  Trip 2, load 100: Main store (hub) 09:30 > sand 10:00 (25% of the order) > [rest 10:10-10:55] > Main store (hub) 11:15",
                "Left out: piano (penalty 7). It is too heavy.",
            ],
            text.ToString().TrimEnd().Split('\n'));
    }

    [Fact]
    public void A_workbook_has_columns_for_the_rules_in_use_and_sheets_for_routes_and_breaks()
    {
        using var book = new XLWorkbook(new MemoryStream(Export(ExportFormat.Xlsx)));
        string[] Column(string sheet, string header) => [.. book.Worksheet(sheet).RangeUsed()!.Columns()
            .Single(column => column.FirstCell().GetText() == header).Cells().Skip(1).Select(cell => cell.GetFormattedString())];

        Assert.Equal(["depot", "customer", "position", "customer", "pickup", "delivery"], Column("Stops", "role")[..6]);
        Assert.Equal(["50", "20", "20", "15", "55", "15", "300", "0", "100", "0", "0"], Column("Stops", "onBoard"));
        Assert.Equal(["", "30", "", "20", "0", "40", "", "300", "", "100", ""], Column("Stops", "quantity"));
        Assert.Equal(["0.5", "0"], Column("Stops", "onBoard.m3")[..2]);
        Assert.Equal(
            [BusyDay.Hostile, "=gate: <4>", "06:40-07:00; 09:00-10:00", "540", "15"],
            ((string[])["name", "tags", "windows", "opens", "pickup"]).Select(header => Column("Stops", header)[3]));
        Assert.Equal(["s1", "25", "10:00-10:30"], ((string[])["shipment", "late", "breaksBefore"]).Select(header => Column("Stops", header)[5]));
        Assert.Equal(2, Column("Stops", "done").Count(cell => cell.Length > 0));
        Assert.Equal(["10", "0"], Column("Routes", "overtime"));
        Assert.Equal(["break", "rest"], Column("Breaks", "kind"));
        Assert.Equal(["It is too heavy."], Column("Unserved", "reason"));
        Assert.DoesNotContain(book.Worksheets.SelectMany(sheet => sheet.CellsUsed()), cell => cell.HasFormula);
    }

    [Fact]
    public void Names_and_tags_are_no_formulas_in_csv()
    {
        var csv = Encoding.UTF8.GetString(Export(ExportFormat.Csv));

        Assert.Contains("'=gate: <4>", csv);
        Assert.DoesNotMatch(",\"?=", csv);
    }

    [Fact]
    public void Each_driver_has_a_sheet_with_times_loads_and_breaks()
    {
        var page = ReportTests.Content(Encoding.UTF8.GetString(Export(ExportFormat.Html)));
        var sheets = page.Descendants("article").ToList();
        string[] Row(int sheet, int row) => [.. sheets[sheet].Descendants("tr").ElementAt(row).Elements().Select(cell => cell.Value)];

        Assert.Equal(["1 · Blue van", "2 · truck"], sheets.Select(sheet => sheet.Element("h1")!.Value));
        Assert.Equal(["", "08:00", "Main store (hub)load trip 1 · done", "", "", "500.5 m3", "500.5 m3", ""], Row(0, 1));
        Assert.Equal(
            ["2", "09:00to 09:10", $"{BusyDay.Hostile} (b)=gate: <4>arrive 08:30 and wait", "06:40-07:00\n09:00-10:00", "20", "15", "15", ""],
            Row(0, 4));
        Assert.Equal(["", "10:00", "Break of 30 min, until 10:30"], Row(0, 6));
        Assert.Equal(["Oven (s1/to)delivers s1 · 25 min late · the day ends here", "due 11:40", "40"], Row(0, 7)[2..5]);
        Assert.Equal("Rest of 45 min, until 10:55", Row(1, 5)[2]);
        Assert.DoesNotContain(page.Descendants(), element => (string?)element.Attribute("id") == "x");
    }

    [Fact]
    public void The_report_shows_every_rule()
    {
        var report = ReportTests.Content(Report.Html(BusyDay.Problem, BusyDay.Result));

        Assert.All(
            [
                "Planned again at08:25", "Late1", "Wages125", "Overtime10", "Break or rest", "Done already", "pianoIt is too heavy.9997",
                $"Main store › Bakery › here › {BusyDay.Hostile} › Oven › Oven", "08:00-12:1010 min455 + 0.5 m3160",
                "Open 06:40-07:00; 09:00-10:00\nUnloads 20\nLoads 15\nLeaves with 15\n=gate: <4>", "75% of the order",
            ],
            words => Assert.Contains(words, report.Value));
        Assert.DoesNotContain(report.Descendants(), element => (string?)element.Attribute("id") == "x");
    }

    [Fact]
    public void Only_the_missing_share_of_a_split_order_is_left_out_and_no_member_of_a_group()
    {
        var problem = BusyDay.Problem with
        {
            Customers = [BusyDay.Problem.Customers[2] with { Penalty = 80 }, new() { Id = "locker", Group = "parcel" }],
        };
        var plan = new RoutingPlan { Routes = [BusyDay.Plan.Routes[1] with { Stops = [.. BusyDay.Plan.Routes[1].Stops.Take(3)] }] };

        Assert.Equal(
            [("sand", 0.25m, "100", 20), ("s1", 1, "40", null)],
            LeftOutOrder.AllOf(problem, plan).Select(order => (order.Id, order.Share, $"{order.Load}", order.Penalty)));
    }

    [Fact]
    public void Clock_times_follow_a_change_of_the_clocks_in_every_export()
    {
        // The clocks go forward at 02:00 on Sunday, 28 March 2027.
        var problem = new RoutingProblem
        {
            TimeUnit = TimeUnit.Hours,
            TimeOrigin = new DateTimeOffset(2027, 3, 27, 0, 0, 0, TimeSpan.FromHours(1)),
            TimeZone = "Europe/Berlin",
            Travel = new Travel { Metric = TravelMetric.Haversine },
            Depots = [new() { Id = "hub", Lat = 52, Lon = 13 }],
            VehicleTypes = [new() { Id = "van", Depot = "hub", Capacity = 1 }],
            Customers = [new() { Id = "a", Lat = 52, Lon = 13 }],
        };
        RouteStop[] stops = [new() { Id = "hub", Start = 23 }, new() { Id = "a", Start = 25.5 }, new() { Id = "hub", Start = 26.5 }];
        var plan = new RoutingPlan { Routes = [new() { VehicleType = "van", Stops = stops }] };
        var result = BusyDay.Result with { Plan = JsonSerializer.SerializeToElement(plan, ContractJson.WithoutNulls) };
        string Text(ExportFormat format) => Encoding.UTF8.GetString(Export(format, problem, result));

        Assert.All(["Sat 27 Mar 2027", "Sun 01:30", "Sun 03:30"], words => Assert.Contains(words, Text(ExportFormat.Html)));
        Assert.All(["27:30", "2027-03-28T03:30:00+02:00"], words => Assert.Contains(words, Text(ExportFormat.Csv)));
        Assert.Contains("\"startClock\":\"27:30\"", Text(ExportFormat.GeoJson));
    }

    [Theory]
    [InlineData(null, 90.126, "90.13", "90.13")]
    [InlineData(60, 59.6, "01:00", "1 h 00 min")]
    [InlineData(60, 0.5, "00:01", "30 s")]
    [InlineData(3600, 25.5, "25:30", "25 h 30 min")]
    [InlineData(1, 1.8e9, "1800000000", "1800000000")]
    public void Times_are_worded_by_their_unit(int? secondsPerUnit, double value, string time, string duration) =>
        Assert.Equal((time, duration), (new WallClock(secondsPerUnit).Time(value), new WallClock(secondsPerUnit).Duration(value)));

    private static byte[] Export(ExportFormat format, Problem? problem = null, SolveResult? result = null)
    {
        using var file = new MemoryStream();
        PlanExport.Write(problem ?? BusyDay.Problem, result ?? BusyDay.Result, format, file);
        return file.ToArray();
    }
}
