using System.Text;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.Formats.Routing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.RequestReading;
using static Orchestrator.Problems.Tests.Routing.Samples;

namespace Orchestrator.Problems.Tests.Routing;

public class FormatTests
{
    private const string Reloads = "routing-reloads.vrp";
    private const string Solomon = "routing-solomon.txt";
    private const string Cordeau = "routing-cordeau.txt";
    private const string Green = "routing-green.txt";
    private const string Streets = "arc-routing-dumps.txt";
    private const string TwoNodes = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 5 7";
    private const string GreenWithHeader = " T1 2 1 660 280 0.5 20 10\n 0 d 0 0\n 0 f 0 0\n 1 c 1 0\n 2 c 9 0\n\n Infeasible customers \n2";

    [Fact]
    public void A_Solomon_file_is_read()
    {
        var problem = Read(Example(Solomon));

        Assert.Equal(new VehicleType { Id = "vehicle", Count = 3, Capacity = 20, Depot = "0" }, Assert.Single(problem.VehicleTypes));
        Assert.Equal([0, 200], problem.Depots.Single().Window);
        Assert.Equivalent(new Customer { Id = "2", X = 20, Y = 0, Demand = 9, Window = [40, 90], ServiceTime = 10 }, problem.Customers[1]);
    }

    [Fact]
    public void A_Cordeau_file_has_a_fleet_at_each_depot()
    {
        var problem = Read(Example(Cordeau));

        Assert.Equal(
            [
                new VehicleType { Id = "vehicle-5", Count = 1, Capacity = 20, Depot = "5", MaxDuration = 200 },
                new VehicleType { Id = "vehicle-6", Count = 1, Capacity = 15, Depot = "6" },
            ],
            problem.VehicleTypes);
        Assert.Equivalent(new Customer { Id = "2", X = 20, Y = 0, Demand = 9, Window = [40, 90], ServiceTime = 10 }, problem.Customers[1]);
        Assert.Equivalent(new Depot { Id = "6", X = 60, Y = 0, Window = [0, 300] }, problem.Depots[1]);
        Assert.Equal(
            new Customer { Id = "1", X = 3, Y = 4, ServiceTime = 2, Demand = 6 },
            Read("2 1 1 1\n0 9\n1 3 4 2 6 1 1 1\n2 0 0 0 0 0 0").Customers.Single());
    }

    [Fact]
    public void A_green_file_is_read_in_miles_and_minutes_without_those_out_of_reach()
    {
        var read = ReadFile(Example(Green));
        var problem = (RoutingProblem)read.Request!.Problem;
        var instance = Instance.Of(problem);

        Assert.Equal(new VehicleType { Id = "vehicle", Capacity = 0, Depot = "Home", Range = 300, MaxDuration = 660 }, Assert.Single(problem.VehicleTypes));
        Assert.Equal(["Near", "Far"], problem.Customers.Select(customer => customer.Id));
        Assert.EndsWith("left out: Away.", Assert.Single(read.Notes));
        Assert.Equal((15, 15, 30), (problem.Depots[0].DockingTime, problem.Stations![0].RefuelTime, problem.Customers[0].ServiceTime));
        Assert.Equal(4182.44949 * double.DegreesToRadians(1.5), instance.Distance(instance.NodeOf["Home"], instance.NodeOf["Pump"]), 9);
        Assert.Equal(1.5 * instance.Distance(0, 1), instance.Duration(0, 1), 9);
    }

    [Fact]
    public void A_green_file_may_have_its_settings_first_and_list_those_to_leave_out()
    {
        var problem = Read(GreenWithHeader);

        Assert.Equal(new VehicleType { Id = "vehicle", Capacity = 0, Depot = "d0", Range = 280, MaxDuration = 660 }, Assert.Single(problem.VehicleTypes));
        Assert.Equal(new Customer { Id = "c1", Lon = 1, Lat = 0, ServiceTime = 20 }, Assert.Single(problem.Customers));
        Assert.Equal(new Station { Id = "f0", Lon = 0, Lat = 0, RefuelTime = 10 }, Assert.Single(problem.Stations!));
        Assert.Equal(0.5, problem.Travel.Speed);
        Assert.StartsWith("Line 8: 3 is no customer's number", Assert.Single(ReadFile($"{GreenWithHeader} 3").Issues).Message);
        Assert.StartsWith("Line 1: this line calls for 2 customers", Assert.Single(ReadFile(GreenWithHeader.Replace(" 1 c 1 0", "")).Issues).Message);
    }

    [Fact]
    public void An_arc_routing_file_is_read()
    {
        var read = ReadFile(Example(Streets).Replace("(3,4)   serv_cost 4", "(2,3) serv_cost 9").Replace("SITES : 5", "SITES : 5,2"));
        var problem = (ArcRoutingProblem)read.Request!.Problem;

        Assert.Equal(new StreetVehicleType { Id = "vehicle", Capacity = 5, Depot = "1", MaxDuration = 60 }, Assert.Single(problem.VehicleTypes));
        Assert.Equal(["5", "2"], problem.DumpSites!.Select(site => site.Junction));
        Assert.Equal(
            [
                new Street { Id = "2-3/2", From = "2", To = "3", Length = 4, Demand = 2, ServiceTime = 5 },
                new Street { Id = "3-5", From = "3", To = "5", Length = 6 },
                new Street { Id = "4-1", From = "4", To = "1", Length = 3, Demand = 1, OneWay = true },
            ],
            problem.Streets.Skip(2));
        Assert.Contains("not towards the cost", Assert.Single(read.Notes));
    }

    [Theory]
    [InlineData("TYPE : TSP (a remark)", 1)]
    [InlineData("TYPE: atsp\nVEHICLES: 1", 1)]
    [InlineData("TYPE: TSPTW", 1)]
    [InlineData("TYPE: CVRPTW", null)]
    public void A_tour_has_one_vehicle(string head, int? count) => Assert.Equal(count, Read($"{head}\n{TwoNodes}").VehicleTypes.Single().Count);

    [Theory]
    [InlineData("TYPE: PDPTW", "TYPE 'PDPTW' is not read")]
    [InlineData("TYPE: SOP", "TYPE 'SOP' is not read")]
    [InlineData("TYPE: SDVRP", "TYPE SDVRP is read only with a VEHICLES_ALLOWED_CLIENTS_SECTION")]
    [InlineData("TYPE: TSP\nVEHICLES: 2", "TYPE TSP has one vehicle")]
    public void A_type_whose_rules_cannot_be_stated_is_refused(string head, string message) =>
        Assert.StartsWith($"Line 1: {message}", Assert.Single(ReadFile($"{head}\n{TwoNodes}").Issues).Message);

    [Fact]
    public void An_assumed_rounding_is_noted()
    {
        Assert.Contains("rounded to a whole number", Assert.Single(ReadFile($"TYPE: CVRP\n{TwoNodes}").Notes));
        Assert.Contains("rounded down to one decimal", Assert.Single(ReadFile(Example(Solomon)).Notes));
        Assert.Empty(ReadFile(Example(Solomon), new ImportOptions { Rounding = LegRounding.None }).Notes);
    }

    [Fact]
    public void Releases_and_reloads_are_read()
    {
        var problem = Read(Example(Reloads));

        Assert.Equivalent(new VehicleType { Id = "vehicle", Count = 1, Capacity = 10, Depot = "0", ReloadAt = ["0"] }, Assert.Single(problem.VehicleTypes));
        Assert.Equivalent(new Customer { Id = "4", X = -5, Y = -7, Demand = 3, Window = [0, 150], ServiceTime = 5, ReleaseTime = 60 }, problem.Customers[3]);
    }

    [Theory]
    [InlineData(null, null, 14.1)]
    [InlineData(null, 2, 14.14)]
    [InlineData(LegRounding.Nearest, null, 14)]
    [InlineData(LegRounding.None, null, 14.142135623730951)]
    public void Options_change_the_usual_rounding(LegRounding? rounding, int? decimals, double leg) =>
        Assert.Equal(leg, Instance.Of(Read(Example(Solomon), new ImportOptions { Rounding = rounding, Decimals = decimals })).Distance(4, 0));

    [Theory]
    [InlineData("EUC_2D", "", 9)]
    [InlineData("EUC_2D", "TIME_WINDOW_SECTION\n1 0 99\n2 0 99", 8.6)]
    [InlineData("FLOOR_2D", "", 8)]
    [InlineData("CEIL_2D", "", 9)]
    [InlineData("MAN_2D", "", 12)]
    [InlineData("MAX_2D", "", 7)]
    [InlineData("ATT", "", 3)]
    [InlineData("GEO", "", 957)]
    public void Each_edge_weight_type_has_its_own_legs(string type, string rest, double leg) =>
        Assert.Equal(leg, Instance.Of(Read($"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {type}\nNODE_COORD_SECTION\n1 0 0\n2 5 7\n{rest}")).Distance(0, 1));

    [Theory]
    [InlineData("FULL_MATRIX", "0 1 2 3\n1 0 4 5 2 4 0 6\n3 5 6 0")]
    [InlineData("UPPER_ROW", "1 2 3 4 5 6")]
    [InlineData("LOWER_COL", "1 2 3 4 5 6")]
    [InlineData("LOWER_ROW", "1 2 4 3 5 6")]
    [InlineData("UPPER_COL", "1 2 4 3 5 6")]
    [InlineData("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0")]
    [InlineData("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0")]
    [InlineData("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0")]
    [InlineData("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0")]
    public void Every_matrix_layout_gives_the_same_matrix(string layout, string numbers)
    {
        var problem = Read($"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}");

        Assert.Equal([0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0], problem.Travel.Distance!.SelectMany(row => row));
    }

    [Fact]
    public void Vehicles_that_are_alike_become_one_type()
    {
        var problem = Read("""
            DIMENSION: 4
            VEHICLES: 3
            VEHICLES_MAX_DURATION: 50
            NODE_COORD_SECTION
            1 0 0
            2 9 0
            3 1 1
            4 2 2
            DEMAND_SECTION
            1 0
            2 0
            3 4
            4 5
            PRIZE_SECTION
            1 0
            2 0
            3 0
            4 8
            CAPACITY_SECTION
            1 10
            2 20
            3 10
            VEHICLES_DEPOT_SECTION
            1 1
            2 2
            3 1
            VEHICLES_ALLOWED_CLIENTS_SECTION
            1 3 4
            2 4
            3 4 3
            DEPOT_SECTION
            1
            2
            """);

        Assert.Equal(
            [
                new VehicleType { Id = "vehicle-1", Count = 2, Capacity = 10, Depot = "0", MaxDuration = 50 },
                new VehicleType { Id = "vehicle-2", Count = 1, Capacity = 20, Depot = "1", MaxDuration = 50 },
            ],
            problem.VehicleTypes);
        Assert.Equal([("vehicle-1", null), (null, 8)], problem.Customers.Select(customer => (customer.VehicleTypes?.Single(), customer.Penalty)));
    }

    [Theory]
    [InlineData(Reloads)]
    [InlineData(Solomon)]
    [InlineData(Cordeau)]
    [InlineData(Green)]
    [InlineData(Streets)]
    public void Encoding_line_ends_blanks_and_letter_case_change_nothing(string name)
    {
        var text = Example(name);
        var mangled = "\r\n" + text.ToLowerInvariant().Replace(" ", "\t ").Replace("\n", " \r\n\r\n");

        var read = RequestFile.Read(
            "file",
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(mangled)],
            new ImportOptions(),
            new RequestReader(Kinds.Catalog));

        Assert.Equal(JsonSerializer.Serialize(ReadFile(text).Request!.Problem), JsonSerializer.Serialize(read.Request!.Problem), ignoreCase: true);
    }

    [Theory]
    [InlineData(Reloads, "3 6 8", "3 6,5 8", "Line 12: '6,5' is no number")]
    [InlineData(Reloads, "3 6 8", "3 6", "Line 12: there are 2 values")]
    [InlineData(Reloads, "3 6 8", "2 6 8", "Line 12: number 2 is also on line 11")]
    [InlineData(Reloads, "3 6 8", "9 6 8", "Line 12: '9' does not fit here")]
    [InlineData(Reloads, "3 6 8", "", "Line 9: NODE_COORD_SECTION has no row for number 3")]
    [InlineData(Reloads, "RELEASE_TIME_SECTION", "RELEASE_SECTION", "Line 27: 'RELEASE_SECTION' is no key or section that is read")]
    [InlineData(Reloads, "CAPACITY : 10", "", "the file ends without CAPACITY")]
    [InlineData(Reloads, "EUC_2D", "XRAY1", "Line 8: 'XRAY1' is no edge weight type")]
    [InlineData(Reloads, "SECTION\n1 1", "SECTION\n1 2", "Line 34: node 2 is no depot")]
    [InlineData(Solomon, "20         0         9", "20         9", "Line 12: there are 6 values")]
    [InlineData(Solomon, "3          20", "3", "Line 5: there are 1 values")]
    [InlineData(Cordeau, "6 1 4 2", "1 1 4 2", "Line 1: type 1 is not read")]
    [InlineData(Cordeau, "6 1 4 2", "6 1 5 2", "Line 9: the file has 9 lines of values, and its first line calls for 10")]
    [InlineData(Cordeau, "40  90", "40", "Line 5: there are 10 values. Give 11")]
    [InlineData(Green, "Pump  f", "Pump  p", "Line 3: 'p' is no type of place")]
    [InlineData(Green, "Pump  f", "Pump  d", "Line 3: the depot is on line 2 already")]
    [InlineData(Green, "/0.2/", "/0/", "Line 9: '0' does not fit here")]
    [InlineData(Green, "/0.2/", "/0.2", "Line 9: this is no setting that is read")]
    [InlineData(Green, "TL TourLength /11/", "", "Line 12: the file ends without TL")]
    [InlineData(Green, "39.8", "139.8", "Line 5: the place is not on the globe")]
    [InlineData(Streets, "MAX_TRIP", "MAX_TRIPS", "Line 9: 'MAX_TRIPS' is no key that is read")]
    [InlineData(Streets, "REQ_EDGES : 3", "REQ_EDGES : 4", "Line 3: REQ_EDGES is 4, and LIST_REQ_EDGES has 3 rows")]
    [InlineData(Streets, "demand 3", "", "Line 12: this is no row of LIST_REQ_EDGES")]
    [InlineData(Streets, "(3,5)", "(3,6)", "Line 15: '6' does not fit here")]
    [InlineData(Streets, "serv_cost 4", "serv_cost 2", "Line 11: the costs do not fit")]
    [InlineData(Streets, "DEPOT : 1", "", "the file ends without DEPOT")]
    public void A_fault_names_its_line(string name, string good, string bad, string message)
    {
        var read = RequestFile.Read(name, Encoding.UTF8.GetBytes(Example(name).Replace(good, bad)), new ImportOptions(), new RequestReader(Kinds.Catalog));

        Assert.Contains(message, Assert.Single(read.Issues).Message);
    }

    [Fact]
    public void A_solution_file_numbers_places_as_VRPLIB_does()
    {
        using var imported = new StringWriter();
        using var named = new StringWriter();

        VrplibSolution.Write(Read(Example(Reloads)), new RoutingPlan { Routes = [Driving("vehicle", "0", "1", "2", "0", "4", "3", "0")] }, 40.6, imported);
        VrplibSolution.Write(
            Serving(Van, At("a", 1), At("b", 2)),
            new RoutingPlan { Routes = [Driving("van", "hub", "b", "hub"), Driving("van", "hub", "a", "hub")] },
            6,
            named);

        Assert.Equal("Route #1: 1 2 0 4 3\nCost 40.6\n", imported.ToString());
        Assert.Equal("Route #1: 2\nRoute #2: 1\nCost 6\n", named.ToString());
    }

    [Fact]
    public void A_file_of_Li_and_Lim_becomes_shipments()
    {
        const string Text = "2 10 0\n0 0 0 0 0 99 0 0 0\n1 3 4 -5 10 50 2 2 0\n2 6 8 5 0 20 1 0 1\n";

        var problem = Read(Text);

        var shipment = Assert.Single(problem.Shipments!);
        Assert.Equal(("2-1", 5m, "2", true), (shipment.Id, shipment.Demand, shipment.Pickup.Id, problem.FewestVehiclesFirst));
        Assert.Equivalent(new ShipmentEnd { Id = "1", X = 3, Y = 4, Window = [10, 50], ServiceTime = 2 }, shipment.Delivery);
        Assert.Contains("Line 3: the demand of -4", Assert.Single(ReadFile(Text.Replace("-5", "-4")).Issues).Message);
        Assert.Contains("Line 3: task 1 has no other end", Assert.Single(ReadFile(Text.Replace("2 2 0", "2 7 0")).Issues).Message);
    }

    [Fact]
    public void Open_routes_backhauls_and_groups_are_read()
    {
        const string Loads = "CAPACITY: 9\nDEMAND_SECTION\n1 0\n2 0\nBACKHAUL_SECTION\n1 0\n2 4";

        var backhauls = Read($"TYPE: VRPB\n{TwoNodes}\n{Loads}");

        Assert.True(backhauls is { VehicleTypes: [{ DeliveriesFirst: true, MustDeliver: true }], Customers: [{ Pickup: 4 }] });
        Assert.Null(Read($"TYPE: VRPSPD\n{TwoNodes}\n{Loads}").VehicleTypes[0].DeliveriesFirst);
        Assert.True(Read($"TYPE: OVRP\n{TwoNodes}").VehicleTypes[0].EndsAtLastStop);
        Assert.Equal("1", Read($"TYPE: GVRP\n{TwoNodes}\nMUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 2").Customers[0].Group);
    }

    private static ReadRequest ReadFile(string text, ImportOptions? options = null) =>
        RequestFile.Read("file", Encoding.UTF8.GetBytes(text), options ?? new ImportOptions(), new RequestReader(Kinds.Catalog));

    private static RoutingProblem Read(string text, ImportOptions? options = null)
    {
        var read = ReadFile(text, options);
        Assert.Empty(read.Issues);
        return (RoutingProblem)read.Request!.Problem;
    }
}
