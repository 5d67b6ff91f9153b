using System.Text;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.Formats.Routing;
using Orchestrator.Optimization.Input;
using Orchestrator.Problems.Routing.Model;
using static Orchestrator.Problems.Tests.Routing.Samples;

namespace Orchestrator.Problems.Tests.Routing;

public class FormatTests
{
    private const string Reloads = "routing-reloads.vrp";
    private const string Solomon = "routing-solomon.txt";

    [Fact]
    public void A_Solomon_file_is_read()
    {
        var problem = Read(Example(Solomon));

        Assert.Equal(new VehicleType { Id = "vehicle", Count = 3, Capacity = 20, Depot = "0" }, Assert.Single(problem.VehicleTypes));
        Assert.Equal([0, 200], problem.Depots.Single().Window);
        Assert.Equivalent(new Customer { Id = "2", X = 20, Y = 0, Demand = 9, Window = [40, 90], ServiceTime = 10 }, problem.Customers[1]);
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
            [new VehicleType { Id = "vehicle-1", Count = 2, Capacity = 10, Depot = "0", MaxDuration = 50 }, new VehicleType { Id = "vehicle-2", Count = 1, Capacity = 20, Depot = "1", MaxDuration = 50 }],
            problem.VehicleTypes);
        Assert.Equal([("vehicle-1", null), (null, 8)], problem.Customers.Select(customer => (customer.VehicleTypes?.Single(), customer.Penalty)));
    }

    [Theory]
    [InlineData(Reloads)]
    [InlineData(Solomon)]
    public void Encoding_line_ends_blanks_and_letter_case_change_nothing(string name)
    {
        var text = Example(name);
        var mangled = "\r\n" + text.ToLowerInvariant().Replace(" ", "\t ").Replace("\n", " \r\n\r\n");

        var read = RequestFile.Read("file", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(mangled)], new ImportOptions(), new RequestReader(Kinds.Catalog));

        Assert.Equal(JsonSerializer.Serialize<Problem>(Read(text)), JsonSerializer.Serialize(read.Request!.Problem));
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
        VrplibSolution.Write(Serving(Van, At("a", 1), At("b", 2)), new RoutingPlan { Routes = [Driving("van", "hub", "b", "hub"), Driving("van", "hub", "a", "hub")] }, 6, named);

        Assert.Equal("Route #1: 1 2 0 4 3\nCost 40.6\n", imported.ToString());
        Assert.Equal("Route #1: 2\nRoute #2: 1\nCost 6\n", named.ToString());
    }

    private static RoutingProblem Read(string text, ImportOptions? options = null)
    {
        var read = RequestFile.Read("file", Encoding.UTF8.GetBytes(text), options ?? new ImportOptions(), new RequestReader(Kinds.Catalog));
        Assert.Empty(read.Issues);
        return (RoutingProblem)read.Request!.Problem;
    }
}
