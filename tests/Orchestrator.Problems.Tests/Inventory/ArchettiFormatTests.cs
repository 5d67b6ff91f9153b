using System.Text;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Tests.Inventory;

public sealed class ArchettiFormatTests
{
    private const string Text = " \r\n\t3  3\t 101\r\n 1 10.0 20.0 500 40 .30\r\n 2 13.0 24.0 15 30 0 15 .25\r\n 3 0.0 5.5 25 50 0 25 .10";

    [Fact]
    public void A_file_is_read_as_a_cycle_whose_vehicles_share_its_capacity()
    {
        var problem = Assert.IsType<CyclicInventoryProblem>(Read(Text, new ImportOptions { Days = 6, Vehicles = 2 }).Request!.Problem);

        Assert.Equal((6, new Fleet { Count = 2, Capacity = 50 }, LegRounding.Floor), (problem.Days, problem.Vehicles, problem.Travel.Rounding));
        Assert.Equal(new Supplier { Id = "s2", X = 0, Y = 5.5, DailyQuantity = 25, HoldingCost = 0.1m }, problem.Suppliers[1]);
    }

    [Fact]
    public void A_file_is_read_as_split_delivery_with_the_suppliers_holding_cost()
    {
        var problem = Assert.IsType<SplitDeliveryProblem>(
            Read(Text, new ImportOptions { Kind = "split-delivery", Rounding = LegRounding.None }).Request!.Problem);

        Assert.Equal(
            (3, new DeliveryFleet { Capacity = 101 }, 0.3m, LegRounding.None),
            (problem.Days, problem.Vehicles, problem.Supplier.HoldingCost, problem.Travel.Rounding));
        Assert.Equal(new DeliveryCustomer { Id = "c1", X = 13, Y = 24, DailyDemand = 15 }, problem.Customers[0]);
    }

    [Fact]
    public void A_file_that_states_its_vehicles_is_read_with_its_stocks()
    {
        const string WithFleet = "2\t3\t40\t2\n0 10.0 20.0 500 45 0.30\n1 13.0 24.0 15 30 2 14 0.25\n";
        var problem = Assert.IsType<InventoryRoutingProblem>(Read(WithFleet, new ImportOptions()).Request!.Problem);

        Assert.Equal((3, new DeliveryFleet { Count = 2, Capacity = 40 }, LegRounding.Nearest), (problem.Days, problem.Vehicles, problem.Travel.Rounding));
        Assert.Equal(new StockSupplier { Id = "supplier", X = 10, Y = 20, OpeningStock = 500, DailyProduction = 45, HoldingCost = 0.3m }, problem.Supplier);
        Assert.Equal(
            new StockCustomer { Id = "c1", X = 13, Y = 24, OpeningStock = 15, Capacity = 30, MinStock = 2, DailyDemand = 14, HoldingCost = 0.25m },
            Assert.Single(problem.Customers));
    }

    [Theory]
    [InlineData(".25", "0,25", "Line 4: holding is '0,25'")]
    [InlineData(" 0 25 .10", "", "Line 5 has 5 values")]
    [InlineData("\t3  3", "4 3", "announces 4 nodes")]
    public void A_fault_names_its_line(string good, string bad, string words) =>
        Assert.Contains(words, Assert.Single(Read(Text.Replace(good, bad), new ImportOptions()).Issues).Message, StringComparison.Ordinal);

    [Fact]
    public void Its_flags_are_refused_for_other_files_rather_than_ignored() =>
        Assert.Contains("--vehicles", Assert.Single(Read("{}", new ImportOptions { Vehicles = 2 }).Issues).Message, StringComparison.Ordinal);

    private static ReadRequest Read(string text, ImportOptions options) =>
        RequestFile.Read("tiny.dat", Encoding.UTF8.GetBytes(text), options, new RequestReader(Kinds.Catalog));
}
