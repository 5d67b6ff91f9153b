using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Problems.InventoryRouting;

namespace Orchestrator.Problems.Tests.InventoryRouting;

public sealed class SolveTests
{
    // It lies 10 away, lasts for one day, and then needs 8 more.
    private static readonly StockCustomer Shop = new() { Id = "shop", X = 6, Y = 8, OpeningStock = 4, DailyDemand = 4, Capacity = 12, HoldingCost = 1 };

    private static readonly InventoryRoutingProblem Problem = new()
    {
        Days = 3,
        Travel = new Travel { Metric = TravelMetric.Euclidean },
        Supplier = new StockSupplier { Id = "mill", X = 0, Y = 0 },
        Vehicles = new DeliveryFleet { Count = 2, Capacity = 12 },
        Customers = [Shop],
    };

    private static readonly Dictionary<string, (InventoryRoutingProblem Problem, string Path)> Impossible = new()
    {
        ["a small tank"] = (With(Shop with { MinStock = 4, DailyDemand = 9 }), "problem.customers[0].capacity"),
        ["one visit a day"] = (With(Shop with { DailyDemand = 15, Capacity = 40 }), "problem.customers[0]"),
        ["too far"] = (Problem with { Vehicles = Problem.Vehicles with { MaxDuration = 19 } }, "problem.customers[0]"),
        ["no goods"] = (Problem with { Supplier = Problem.Supplier with { OpeningStock = 7 } }, "problem.supplier"),
        ["a small fleet"] = (Problem with { Customers = [.. "abcdefg".Select(id => Shop with { Id = $"{id}", OpeningStock = 0 })] }, "problem.vehicles"),
        ["no packing"] = (
            Problem with { Customers = [.. "abc".Select(id => Shop with { Id = $"{id}", OpeningStock = 0, DailyDemand = 7 })] }, "problem.customers"),
    };

    public static TheoryData<string> Obstacles => [.. Impossible.Keys];

    [Fact]
    public void Each_option_changes_the_plan_as_the_manual_says()
    {
        AssertPlan(Problem, 20 + 4, [4, 0, 4, 0]);
        AssertPlan(With(Shop with { Capacity = 9 }) with { FillUp = true }, 20 + 5 + 1, [4, 0, 5, 1]);
        AssertPlan(With(Shop with { ClosingStock = 2 }), 20 + 6 + 2, [4, 0, 6, 2]);
        AssertPlan(With(Shop with { ClosingStock = 2, ClosingShortfallCost = 1.5m }), 20 + 4 + 3, [4, 0, 4, 0]);
        AssertPlan(With(Shop with { MinStock = 5, Capacity = 17, HoldingCost = 0 }) with { Days = 2 }, 20, null);
        AssertPlan(Problem with { Vehicles = new DeliveryFleet { Capacity = 12, FixedCost = 7, MaxDuration = 20 } }, 20 + 7 + 4, [4, 0, 4, 0]);
        AssertPlan(With(Shop with { DailyDemand = 20, Capacity = 30 }) with { Days = 1, SplitDeliveries = true }, 2 * 20, [4, 0]);
    }

    [Fact]
    public void Running_short_is_priced_and_listed()
    {
        var plan = AssertPlan(With(Shop with { ShortageCost = 2 }), 2 * 8, [4, 0, 0, 0]);

        Assert.Equal([new() { Id = "shop", Day = 2, Quantity = 4 }, new Shortage { Id = "shop", Day = 3, Quantity = 4 }], plan.Shortages);
    }

    [Fact]
    public void Vast_stocks_and_capacities_hide_no_delivery() => AssertPlan(
        With(Shop with { Capacity = 1e11m }) with
        {
            Supplier = Problem.Supplier with { OpeningStock = 1e11m },
            Vehicles = new DeliveryFleet { Capacity = 1e11m },
        },
        20 + 4,
        [4, 0, 4, 0]);

    [Fact]
    public void Without_customers_the_supplier_keeps_its_stock() =>
        AssertPlan(Problem with { Customers = [], Supplier = Problem.Supplier with { DailyProduction = 1, HoldingCost = 2 } }, 2 * (1 + 2 + 3), [0, 1, 2, 3]);

    [Fact]
    public void Many_customers_with_a_longest_duration_get_a_plan_and_a_bound_from_little_work()
    {
        var random = new Random(1);
        StockCustomer Customer(int number) => Shop with { Id = $"c{number}", X = random.Next(-90, 90), Y = random.Next(-90, 90), ServiceTime = 10 };
        var problem = Problem with
        {
            Days = 7,
            Vehicles = new DeliveryFleet { Capacity = 200, MaxDuration = 400, FixedCost = 50 },
            Customers = [.. Enumerable.Range(0, 400).Select(Customer)],
        };

        var result = Planner.Solve(new SolveRequest { Problem = problem, Options = new SolveOptions { WorkLimit = 0.3 } });

        Assert.Equal(SolveStatus.Feasible, result.Status);
        Assert.InRange(result.LowerBound!.Value, 1, result.Cost!.Value);
    }

    [Theory]
    [MemberData(nameof(Obstacles))]
    public void What_leaves_no_plan_is_named(string obstacle)
    {
        var result = Planner.Solve(new SolveRequest { Problem = Impossible[obstacle].Problem });

        Assert.Equal((SolveStatus.Infeasible, Impossible[obstacle].Path), (result.Status, Assert.Single(result.Issues).Path));
    }

    [Fact]
    public void Every_fault_of_a_request_is_listed()
    {
        var wrong = Problem with
        {
            FillUp = true,
            Supplier = Problem.Supplier with { HoldingCost = 1 },
            Vehicles = Problem.Vehicles with { MaxDuration = 0 },
            Customers =
            [
                Shop with { OpeningStock = 13, ClosingShortfallCost = 1 },
                Shop with { Id = "b", Capacity = null, ClosingStock = 1, ClosingShortfallCost = 3, ShortageCost = 2, ServiceTime = -1 },
            ],
        };

        Assert.Equal(
            [
                "supplier.holdingCost", "customers[0].openingStock", "customers[0].closingShortfallCost", "customers[1].capacity",
                "customers[1].closingShortfallCost", "vehicles.maxDuration", "customers[1].serviceTime",
            ],
            Planner.Solve(new SolveRequest { Problem = wrong }).Issues.Select(issue => issue.Path["problem.".Length..]));
    }

    [Theory]
    [InlineData(0, 8, 0, false, "closes with 0, under its closing stock of 1")]
    [InlineData(0, 3, 5, false, "ends day 2 with -1")]
    [InlineData(9, 0, 0, false, "holds 13 on day 1, over its capacity of 12")]
    [InlineData(0, 9, 2, false, "ships 11, but 'mill' has had only 10")]
    [InlineData(0, 9, 0, true, "is filled to 9 on day 2")]
    [InlineData(0, 9, 0, false, null)]
    public void The_checker_follows_every_stock(int first, int second, int third, bool fillUp, string? words)
    {
        var problem = With(Shop with { ClosingStock = 1 }) with { FillUp = fillUp, Supplier = Problem.Supplier with { OpeningStock = 10, HoldingCost = 2 } };

        var check = new InventoryRoutingKind().Check(problem, PlanOf(first, second, third));

        Assert.Equal(words is null ? 0 : 1, check.Violations.Count);
        Assert.True(words is null ? check.Cost == 20 + (5 + 1) + (2 * (10 + 1 + 1)) : check.Violations[0].Message.Contains(words, StringComparison.Ordinal));
    }

    [Fact]
    public void The_checker_times_a_route_with_its_service()
    {
        var problem = With(Shop with { ServiceTime = 3 }) with { Vehicles = Problem.Vehicles with { MaxDuration = 22 } };

        Assert.Contains("takes 23", Assert.Single(new InventoryRoutingKind().Check(problem, PlanOf(0, 8, 0)).Violations).Message, StringComparison.Ordinal);
    }

    private static InventoryRoutingProblem With(StockCustomer customer) => Problem with { Customers = [customer] };

    private static InventoryRoutingPlan PlanOf(params int[] quantities) => new()
    {
        Days =
        [
            .. quantities.Select((quantity, day) => new CycleDay
            {
                Day = day + 1,
                Routes = quantity == 0 ? [] : [new InventoryRoute { Stops = [new InventoryStop { Id = "shop", Quantity = quantity }] }],
            }),
        ],
    };

    private static InventoryRoutingPlan AssertPlan(InventoryRoutingProblem problem, double cost, decimal[]? lastLevels)
    {
        var result = Planner.Solve(new SolveRequest { Problem = problem });
        var plan = result.Plan!.Value.Deserialize<InventoryRoutingPlan>(ContractJson.Options)!;

        Assert.Equal((SolveStatus.Optimal, cost), (result.Status, result.Cost));
        Assert.Equal(lastLevels ?? plan.Stock![^1].Levels, plan.Stock![^1].Levels);
        return plan;
    }
}
