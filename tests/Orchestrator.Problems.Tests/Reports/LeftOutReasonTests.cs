using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Explaining;

namespace Orchestrator.Problems.Tests.Reports;

public sealed class LeftOutReasonTests
{
    private static readonly VehicleType Van = new() { Id = "van", Depot = "hub", Count = 1, Capacity = 10, FixedCost = 100 };
    private static readonly Customer Extra = new() { Id = "extra", X = 15, Y = 0, Demand = 1, Penalty = 7 };

    /// <summary>Its one route takes 6 to "a" at minute 10.</summary>
    private static readonly RoutingProblem Day = new()
    {
        Travel = new Travel { Metric = TravelMetric.Euclidean },
        Depots = [new() { Id = "hub", X = 0, Y = 0 }],
        VehicleTypes = [Van],
        Customers = [new() { Id = "a", X = 10, Y = 0, Demand = 6, Window = [10, 10] }],
    };

    [Fact]
    public void An_order_that_no_type_can_take_names_what_bars_each()
    {
        Assert.Equal("No vehicle can take it: 'van' carries 10, and the order has 11.", Reason(Extra with { Pickup = 11 }));
        Assert.Equal("No vehicle can take it: 'van' lacks the skill 'crane'.", Reason(Extra with { Skills = ["crane"] }));
        Assert.Equal(
            "No vehicle can take it: 'van' is not among its vehicleTypes; 'truck' has no vehicle.",
            Reason(Extra with { VehicleTypes = ["truck"] }, Van, Van with { Id = "truck", Count = 0 }));
    }

    [Fact]
    public void An_order_that_does_not_pay_gives_its_cost()
    {
        Assert.Equal("Its penalty is 7, and the cheapest way that was found to serve it, on route 1, would add 10.", Reason(Extra));
        Assert.EndsWith("on route 1, would add 30.", Reason(Extra with { Demand = 5 }, Van with { ReloadAt = ["hub"] }));
        Assert.EndsWith("on route 1, would add 5.", Reason(Extra with { Penalty = 1 }, Van with { EndsAtLastStop = true }));
        Assert.Equal(
            "No route that may take it has room for it. Its penalty is 7, and the cheapest way that was found to serve it, with a further 'van', "
                + "would add 130.",
            Reason(Extra with { Demand = 5 }, Van with { Count = 2 }));
    }

    [Fact]
    public void An_order_that_the_search_missed_is_owned_up_to() =>
        Assert.StartsWith("Serving it on route 1 would add 10, which is less than its penalty of 50.", Reason(Extra with { Penalty = 50 }));

    [Fact]
    public void An_order_without_room_or_time_says_which()
    {
        Assert.Equal("No route that may take it has room for it. No vehicle that could take it is spare.", Reason(Extra with { Demand = 5 }));
        Assert.Matches(
            "^No place for it .* on route 1: '(extra|a)' starts at .* after its window closes .* No vehicle that could take it is spare.$",
            Reason(Extra with { X = -10, Window = [10, 12], Penalty = 50 }));
        Assert.StartsWith("The least detour to it would cost 20, which is more", Reason(Extra with { X = -10, Window = [10, 12] }));
        Assert.StartsWith("Even on a route of its own it breaks a rule. With 'van': 'extra' starts at 15", Reason(Extra with { Window = [0, 14] }));
    }

    [Fact]
    public void A_shipment_is_tried_around_other_stops()
    {
        var shipment = new Shipment
        {
            Id = "s",
            Demand = 4,
            Penalty = 1,
            Pickup = new() { Id = "p", X = 5, Y = 0, Window = [0, 6] },
            Delivery = new() { Id = "d", X = -2, Y = 0 },
        };

        Assert.EndsWith("on route 1, would add 4.", Reasons(Day with { Shipments = [shipment] })["s"]);
    }

    [Fact]
    public void A_vehicle_that_has_left_can_collect_but_has_no_further_goods()
    {
        var problem = Day with
        {
            Customers = [Day.Customers[0] with { Window = null }, Extra, Extra with { Id = "returns", Demand = 0, Pickup = 1 }],
            Progress = new DayProgress
            {
                Now = 5,
                Routes = [new() { VehicleType = "van", OnBoard = ["a"], Done = [new() { Id = "hub", Start = 0, Departure = 5 }] }],
            },
        };

        var reasons = Reasons(problem);

        Assert.EndsWith("on route 1, would add 10.", reasons["returns"]);
        Assert.EndsWith("No vehicle that could take it is spare.", reasons["extra"]);
    }

    [Fact]
    public void A_result_has_the_reasons()
    {
        var problem = Day with { Customers = [.. Day.Customers, Extra] };
        var result = Planner.Solve(new SolveRequest { Problem = problem });
        var plan = result.Plan!.Value.Deserialize<RoutingPlan>(ContractJson.Options)!;
        var cutOff = result with { Plan = JsonSerializer.SerializeToElement(plan with { Reasons = null }, ContractJson.WithoutNulls) };

        Assert.Equal(Reason(Extra), plan.Reasons!["extra"]);
        Assert.Equal(result.Plan.ToString(), LeftOutReasons.AddIfMissing(problem, cutOff).Plan.ToString());
    }

    [Fact]
    public void Every_order_gets_a_reason_however_many_there_are()
    {
        var reasons = Reasons(Day with { Customers = [.. Day.Customers, .. Enumerable.Range(0, 400).Select(index => Extra with { Id = $"{index}" })] });

        Assert.Equal(400, reasons.Count);
        Assert.EndsWith("would add 10.", reasons["0"]);
        Assert.Contains("Too many orders", reasons["399"]);
    }

    private static string Reason(Customer extra, params VehicleType[] types) =>
        Reasons(Day with { Customers = [.. Day.Customers, extra], VehicleTypes = types.Length == 0 ? [Van] : types })["extra"];

    private static IReadOnlyDictionary<string, string> Reasons(RoutingProblem problem) =>
        LeftOutReasons.AddTo(problem, OwnRoutesTests.Judge(problem, "vehicle,id\nvan,a\n").Plan).Reasons!;
}
