using System.Text;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.Formats.Sheets;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Tests.Sheets;

public sealed class RoundTripTests
{
    private const string Awkward = """
        { "id": "=all", "options": { "gap": 0.01, "allowFallback": true, "deadline": "2027-01-31T06:00:00+01:00" },
          "problem": { "kind": "routing", "days": 2, "maxVehicles": 3, "compareWith": ["separateDays", "oneVehicleType"],
            "travel": { "ids": ["007", "a; b", "-c", "pump"], "distance": [[0, 1.234, 2, 1], [3, 0, null, 1], [5, 6, 0, 1], [1, 1, 1, 0]],
              "duration": [[0, 2, 2, 1], [3, 0, 4, 1], [5, 6, 0, 1], [1, 1, 1, 0]] },
            "depots": [{ "id": "007", "window": [0, 1530.5], "capacity": 4 }], "stations": [{ "id": "pump", "refuelTime": 5 }],
            "vehicleTypes": [
              { "id": "van, long", "capacity": 9, "depot": "007", "reloadAt": [], "distanceCost": 0, "keepsCargo": false,
                "shift": [480, 1020.001], "range": 50, "refuelAt": ["pump"] },
              { "id": "bike", "capacity": 9, "depot": "007",
                "travel": { "ids": ["007", "a; b", "-c", "pump"], "distance": [[0, 7, 2, 1], [3, 0, null, 1], [5, 6, 0, 1], [1, 1, 1, 0]] } } ],
            "customers": [{ "id": "a; b", "demand": 1.125, "days": [1, 2], "vehicleTypes": ["van, long", "bike"] },
              { "id": "-c", "releaseTime": 600, "penalty": 0 }],
            "initialPlan": { "routes": [{ "vehicleType": "bike", "stops": [{ "id": "007" }, { "id": "a; b", "day": 1 }, { "id": "007" }] }],
              "unserved": ["-c"] } } }
        """;

    private const string Everyday = """
        { "id": "all", "problem": { "kind": "routing", "fewestVehiclesFirst": true, "longestWorkdayCost": 0.5,
            "travel": { "ids": ["hub", "mall", "b", "here"], "distance": [[0, 1, 2, 1], [3, 0, 4, 1], [5, 6, 0, 1], [1, 1, 1, 0]] },
            "traffic": [{ "window": [420, 540], "factor": 1.5 }],
            "depots": [{ "id": "hub", "name": "hub", "tags": { "gate": { "no": 4 } } }],
            "vehicleTypes": [
              { "id": "van", "name": "HUB", "depot": "hub", "capacity": 9, "capacities": { "m3": 2.5, "Euro pallets": 3 }, "deliveriesFirst": false,
                "mustDeliver": false, "endDepot": "hub", "durationCost": 0.35, "overtimeAfter": 480, "overtimeCost": 0.1, "maxTrips": 2, "maxDistance": 99,
                "skills": ["B", "cooled"], "drivingRest": { "after": 270, "duration": 45 }, "startsEarly": true, "traffic": [],
                "breaks": [{ "window": [660, 810], "duration": 30 }, { "window": [900, 930.5], "duration": 10 }], "tags": ["red", "2019"] },
              { "id": "bike", "depot": "hub", "capacity": 0, "capacities": { "m3": 1, "Euro pallets": 0 }, "endsAtLastStop": true,
                "traffic": [{ "window": [600, 700], "factor": 2 }] } ],
            "customers": [
              { "id": "a", "name": "N/A", "location": "mall", "demands": { "m3": 0.4 }, "pickup": 1, "pickups": { "Euro pallets": 1 }, "dueTime": 600,
                "windows": [[480, 720], [840, 1020.001]], "setupTime": 3, "serviceTimes": { "bike": 4 }, "skills": ["cooled"],
                "tags": { "Phone (day)": "+49 30 1", "zip": "01067" } },
              { "id": "b", "window": [0, 900], "group": "A", "tags": [1, "two; three"] },
              { "id": "c", "location": "mall", "demand": 20, "split": true, "windows": [[480, 720]] }],
            "shipments": [{ "id": "s", "name": "Sofa", "demand": 1, "demands": { "m3": 1 }, "penalty": 50, "vehicleTypes": ["van"], "maxRideTime": 90,
              "pickup": { "id": "s/from", "location": "mall", "window": [480, 600], "serviceTimes": { "van": 5 }, "tags": { "floor": "3" } },
              "delivery": { "id": "s/to", "location": "b", "windows": [[500, 600], [700, 800]], "dueTime": 550, "lateCost": 2, "name": "Flat" } }],
            "pins": [{ "stops": ["s", "a"], "vehicleType": "van", "sequence": true }, { "stops": ["c"] }],
            "progress": { "now": 600, "moveCost": 5, "routes": [
              { "vehicleType": "van", "done": [{ "id": "hub", "start": 480, "departure": 490.25 }, { "id": "s/from", "start": 500, "departure": 510 }],
                "breaks": [{ "start": 520, "duration": 10 }], "position": { "id": "here" }, "onBoard": ["a"] },
              { "vehicleType": "bike", "assigned": ["b"] }] } } }
        """;

    private const string OnlyShipments = """
        { "id": "courier", "problem": { "kind": "routing", "travel": { "metric": "euclidean" }, "depots": [{ "id": "hub", "x": 0, "y": 0 }],
            "vehicleTypes": [{ "id": "bike", "depot": "hub" }],
            "shipments": [{ "id": "s", "pickup": { "id": "a", "x": 1, "y": 2 }, "delivery": { "id": "b", "x": 3, "y": 4 } }] } }
        """;

    public static TheoryData<string> SheetKinds => [.. Table.Kinds.Keys];

    [Theory]
    [MemberData(nameof(SheetKinds))]
    public void Each_template_reads_back_as_the_same_request(string kind) => AssertRoundTrip(Templates.Json(kind)!, Templates.SecondsPerTimeUnit(kind));

    [Theory]
    [InlineData(null)]
    [InlineData(60.0)]
    public void Awkward_names_matrices_and_an_initial_plan_read_back(double? secondsPerTimeUnit) =>
        AssertRoundTrip(Encoding.UTF8.GetBytes(Awkward), secondsPerTimeUnit);

    [Theory]
    [InlineData(null)]
    [InlineData(60.0)]
    public void Every_everyday_rule_reads_back(double? secondsPerTimeUnit) => AssertRoundTrip(Encoding.UTF8.GetBytes(Everyday), secondsPerTimeUnit);

    [Fact]
    public void Shipments_need_no_sheet_of_customers() => AssertRoundTrip(Encoding.UTF8.GetBytes(OnlyShipments), null);

    [Fact]
    public void A_drone_keeps_its_own_unit_of_time() =>
        AssertRoundTrip(Encoding.UTF8.GetBytes(Routing.Samples.Example("routing-drones.json").Replace(", \"secondsPerTimeUnit\": 60", "")), 60);

    [Fact]
    public void Every_kind_has_a_valid_template() =>
        Assert.All(Kinds.Catalog.All, kind => Assert.Equal(kind.ProblemType, Book.Reader.Read(Templates.Json(kind.Name)).Valid().Problem.GetType()));

    [Theory]
    [MemberData(nameof(SheetKinds))]
    public void Every_column_is_known_by_its_own_name(string kind) => Assert.All(Table.Of(Table.Kinds[kind]).AndBelow, table =>
        Assert.All(table.Columns.Where(column => column.Name != "name"), column =>
        {
            var found = new HeaderNames(table.Columns, table.RowName).Find(column.Spread == Spread.ByName ? $"{column.Name}.m3" : column.Name)?.Column;
            Assert.Same(column, found?.EntryOf?.Owner ?? found);
        }));

    private static void AssertRoundTrip(byte[] json, double? secondsPerTimeUnit)
    {
        var request = Book.Reader.Read(json).Valid();
        var folder = Directory.CreateTempSubdirectory("orchestrator-");
        try
        {
            using var workbook = new MemoryStream();
            SheetWriter.WriteWorkbook(request, secondsPerTimeUnit, workbook);
            SheetWriter.WriteFolder(request, secondsPerTimeUnit, folder);
            foreach (var read in (ReadRequest[])[Book.Read("a.xlsx", workbook.ToArray()), RequestFile.Read(folder, new ImportOptions(), Book.Reader)])
            {
                Book.AssertSame<SolveRequest>(TimeUnits.Stated(request, secondsPerTimeUnit), read.Valid());
                Assert.DoesNotContain(read.Notes, note => note.Contains("not read", StringComparison.OrdinalIgnoreCase));
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
