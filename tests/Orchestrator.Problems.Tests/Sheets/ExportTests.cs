using System.Text;
using System.Text.Json;
using ClosedXML.Excel;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.Formats.Exports;

namespace Orchestrator.Problems.Tests.Sheets;

public sealed class ExportTests
{
    private static readonly RoutingProblem Problem = new()
    {
        Travel = new Travel { Ids = ["007", "=1+1", "@b", "far"], Distance = [[0, 1, 2, 9], [3, 0, 4, 9], [5, 6, 0, 9], [9, 9, 9, 0]] },
        Depots = [new Depot { Id = "007", Lat = 50, Lon = -1 }],
        VehicleTypes = [new VehicleType { Id = "-van", Capacity = 5, Depot = "007", ReloadAt = ["007"] }],
        Customers =
        [
            new Customer { Id = "=1+1", Demand = 5, Window = [500, 600], Lat = 51, Lon = 2 },
            new Customer { Id = "@b", Demand = 2.5m, Lat = 52, Lon = 3 },
            new Customer { Id = "far", Penalty = 1, Lat = 0, Lon = 0 },
        ],
    };

    private static readonly SolveResult Result = new()
    {
        Id = "+x",
        Status = SolveStatus.Feasible,
        Plan = JsonSerializer.SerializeToElement(
            new RoutingPlan
            {
                Routes = [new VehicleRoute
                {
                    VehicleType = "-van",
                    Stops = [Stop("007", 509), Stop("=1+1", 510), Stop("007", 513), Stop("@b", 1530), Stop("007", 1535)],
                }],
            },
            ContractJson.WithoutNulls),
    };

    public static TheoryData<string> AllKinds => [.. Kinds.Catalog.All.Select(kind => kind.Name)];

    [Fact]
    public void Csv_has_a_row_for_each_stop_and_no_formula()
    {
        var lines = Encoding.UTF8.GetString(Write(Problem, Result, ExportFormat.Csv)).TrimEnd().Split("\r\n");

        Assert.Equal(6, lines.Length);
        Assert.Equal(
            "\uFEFFroute,vehicleType,day,stop,id,role,arrivalClock,startClock,departureClock,"
                + "trip,arrival,start,departure,quantity,distance,opens,closes,lat,lon,windows",
            lines[0]);
        Assert.Equal("1,'-van,1,2,'=1+1,customer,08:30,08:30,08:30,1,510,510,510,5,1,500,600,51,2,08:20-10:00", lines[2]);
        Assert.Equal("1,'-van,1,5,007,depot,25:35,25:35,25:35,2,1535,1535,1535,,5,,,50,-1,", lines[5]);
    }

    [Fact]
    public void A_workbook_keeps_text_as_text_and_lists_who_is_left_out()
    {
        using var book = new XLWorkbook(new MemoryStream(Write(Problem, Result, ExportFormat.Xlsx)));
        var stops = book.Worksheet("Stops");

        Assert.Equal(["007", "=1+1", "007", "@b", "007"], stops.Range("E2:E6").Cells().Select(cell => cell.Value.GetText()));
        Assert.DoesNotContain(book.Worksheets.SelectMany(sheet => sheet.CellsUsed()), cell => cell.HasFormula);
        Assert.Equal(
            (510, "[hh]:mm", 2.5),
            (Math.Round(1440 * stops.Cell("G3").Value.GetUnifiedNumber()), stops.Cell("G3").Style.NumberFormat.Format, stops.Cell("N5").GetDouble()));
        Assert.Equal("far", book.Worksheet("Unserved").Cell("A2").GetText());
    }

    [Fact]
    public void GeoJson_has_longitude_first_and_needs_every_place()
    {
        var features = JsonDocument.Parse(Write(Problem, Result, ExportFormat.GeoJson)).RootElement.GetProperty("features");

        Assert.Equal("[[-1,50],[2,51],[-1,50],[3,52],[-1,50]]", features[0].GetProperty("geometry").GetProperty("coordinates").GetRawText());
        Assert.Equal("""{"id":"far","role":"customer","visited":false}""", features[6].GetProperty("properties").GetRawText());
        Assert.DoesNotContain(ExportFormat.GeoJson, PlanExport.FormatsFor(Problem with { Depots = [new Depot { Id = "007" }] }, Result));
        Assert.Empty(PlanExport.FormatsFor(Problem, Result with { Plan = null }));
    }

    [Fact]
    public void A_walk_has_a_row_and_a_line_for_each_street_that_it_drives()
    {
        var district = new ArcRoutingProblem
        {
            Streets =
            [
                new Street { Id = "=a", From = "yard", To = "tip", Length = 2.5m, Demand = 4 },
                new Street { Id = "b", From = "yard", To = "tip", Length = 9 },
            ],
            VehicleTypes = [new StreetVehicleType { Id = "lorry", Capacity = 5, Depot = "yard" }],
            DumpSites = [new DumpSite { Junction = "tip" }],
            Junctions = [new Junction { Id = "yard", Lat = 50, Lon = 1 }, new Junction { Id = "tip", Lat = 51, Lon = 2 }],
        };
        StreetStep[] steps =
        [
            new() { Street = "=a", From = "yard", To = "tip", Serves = true, Dumps = true, Arrival = 2.5, Load = 4 },
            new() { Street = "=a", From = "tip", To = "yard", Arrival = 5, Load = 0 },
        ];
        var result = Result with
        {
            Plan = JsonSerializer.SerializeToElement(
            new ArcRoutingPlan { Routes = [new StreetRoute { VehicleType = "lorry", Steps = steps }] }, ContractJson.WithoutNulls)
        };

        var features = JsonDocument.Parse(Write(district, result, ExportFormat.GeoJson)).RootElement.GetProperty("features").EnumerateArray();

        Assert.Equal(
            ["1,lorry,1,'=a,yard,tip,true,true,1,2.5,4,4,2.5,00:03", "1,lorry,2,'=a,tip,yard,false,false,2,5,,0,2.5,00:05"],
            Encoding.UTF8.GetString(Write(district, result, ExportFormat.Csv)).TrimEnd().Split("\r\n")[1..]);
        Assert.Equal(
            ["[[1,50],[2,51]]", "[[2,51],[1,50]]", "[[1,50],[2,51]]", "[1,50]", "[2,51]"],
            features.Select(feature => feature.GetProperty("geometry").GetProperty("coordinates").GetRawText()));
        Assert.DoesNotContain(ExportFormat.GeoJson, PlanExport.FormatsFor(district with { Junctions = null }));
    }

    [Theory]
    [MemberData(nameof(AllKinds))]
    public void Every_kinds_plan_is_exported_in_each_format_that_applies(string kind)
    {
        var request = Book.Reader.Read(Templates.Json(kind)).Valid();
        var result = Planner.Solve(request with { Options = new SolveOptions { Gap = 1, Threads = 1 } });

        Assert.All(PlanExport.FormatsFor(request.Problem, result), format => Assert.NotEmpty(Write(request.Problem, result, format)));
        using var book = new XLWorkbook(new MemoryStream(Write(request.Problem, result, ExportFormat.Xlsx)));
        var rows = Write(request.Problem, result, ExportFormat.Csv).Count(sign => sign == '\n');
        Assert.InRange(rows, 4, int.MaxValue);
        Assert.Equal(rows, book.Worksheet(1).RowsUsed().Count());
    }

    private static RouteStop Stop(string id, double time) => new() { Id = id, Arrival = time, Start = time, Departure = time };

    private static byte[] Write(Problem problem, SolveResult result, ExportFormat format)
    {
        using var bytes = new MemoryStream();
        PlanExport.Write(problem, result, format, bytes, secondsPerTimeUnit: 60);
        return bytes.ToArray();
    }
}
