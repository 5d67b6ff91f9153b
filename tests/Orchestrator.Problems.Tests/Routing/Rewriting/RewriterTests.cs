using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Rewriting;
using static Orchestrator.Problems.Tests.Routing.Samples;

namespace Orchestrator.Problems.Tests.Routing.Rewriting;

public class RewriterTests
{
    // One van must cross the hub twice to keep the windows, for 60. Two cost 40.
    private static readonly RoutingProblem Zigzag = Serving(
        Van with { Count = 2 },
        At("a", 10) with { Window = [10, 10] },
        At("b", -10) with { Window = [30, 30] },
        At("c", 10) with { Window = [50, 50] }) with
    { FewestVehiclesFirst = true };

    [Fact]
    public void Fewer_routes_are_better_whatever_they_cost()
    {
        var (first, plain) = (Solve(Zigzag), Solve(Zigzag with { FewestVehiclesFirst = null }));

        Assert.Equal((SolveStatus.Optimal, 60, 60, 1), (first.Status, first.Cost, first.LowerBound, first.FewestVehicles));
        Assert.Equal((SolveStatus.Optimal, 40), (plain.Status, plain.Cost));
        Assert.All(first.History, point => Assert.False(point.Cost > 60 || point.LowerBound > 60));
    }

    [Fact]
    public void The_cheapest_plan_settles_nothing_while_one_with_fewer_routes_may_exist()
    {
        var request = new SolveRequest { Problem = Zigzag, Options = new() { Gap = 0.1 } };
        var (rewriter, kind) = (Rewriter.Of(Zigzag), Kinds.Catalog.Of(Zigzag));
        Scoreboard Resume(IncumbentAndBound start)
        {
            var board = new Scoreboard(kind, request, start);
            board.Pose(new(Zigzag) { RouteWeight = rewriter.RouteWeight });
            return board;
        }

        using var first = Resume(new());
        first.Offer(rewriter.Instance.Form.ToPlan([new(0, [3, 0, 2, 3]), new(0, [3, 1, 3])]));
        first.RaiseUnweightedBound(40);
        using var second = Resume(first.Snapshot());
        var open = second.Snapshot();
        second.Offer(rewriter.Instance.Form.ToPlan([new(0, [3, 0, 1, 2, 3])]));
        var dearer = second.Snapshot();
        second.RaiseBound(rewriter.RouteWeight!.Weight + 60);

        Assert.Equal((40, null), (open.Cost, open.Settles(request.Options.Gap)));
        Assert.InRange(open.LowerBound!.Value, 39.99, 40);
        Assert.Equal((60, null), (dearer.Cost, dearer.Settles(request.Options.Gap)));
        Assert.Equal((60, 1, StopReason.Proof), (second.Snapshot().LowerBound, second.Snapshot().FewestVehicles, second.Snapshot().Settles(0)));

        // A worker that is still at the cheaper plan neither refutes the proof nor wins over it.
        Assert.False(open.Contradicts(second.Snapshot()));
        Assert.All([open.MergedWith(dearer, 0), dearer.MergedWith(open, 0)], merged => Assert.Equal((60, null), (merged.Cost, merged.Settles(0))));
        first.Adopt(second.Snapshot());
        Assert.Equal((60, StopReason.Proof), (first.Snapshot().Cost, first.Snapshot().Settles(0)));
    }

    [Fact]
    public void A_baseline_is_compared_by_its_ordinary_cost()
    {
        var fleet = Zigzag with { VehicleTypes = [Van, Van with { Id = "truck", DistanceCost = 2 }], CompareWith = [RoutingBaseline.OneVehicleType] };

        Assert.Equal([60, 120.0], Solve(fleet).Comparisons!.Select(other => other.Cost!.Value));
    }

    [Fact]
    public void An_order_that_fits_no_vehicle_goes_as_whole_loads_and_a_rest_that_shares_a_trip()
    {
        var result = Solve(Serving(Van with { ReloadAt = ["hub"] }, At("big", 10) with { Demand = 25, Split = true }, At("small", 4) with { Demand = 5 }));

        Assert.Equal((SolveStatus.Optimal, 60), (result.Status, result.Cost));
        Assert.Equal([0.2m, 0.4m, 0.4m], PlanOf(result).Routes[0].Stops.Where(stop => stop.Id == "big").Select(stop => stop.Share!.Value).Order());
    }

    [Fact]
    public void A_part_of_an_optional_order_is_left_out_at_its_share_of_the_penalty()
    {
        var result = Solve(Serving(Van with { ReloadAt = ["hub"] }, At("big", 10) with { Demand = 25, Split = true, Penalty = 75 }));

        Assert.Equal((SolveStatus.Optimal, 40 + 15), (result.Status, result.Cost));
        Assert.Equal(["big"], PlanOf(result).Unserved!);
    }

    [Fact]
    public void A_shipment_is_split_by_its_tightest_load_on_matrices_too()
    {
        var volume = new Dictionary<string, decimal> { ["m3"] = 7 };
        var (from, to) = (new ShipmentEnd { Id = "from", X = 1, Y = 0 }, new ShipmentEnd { Id = "to" });
        var problem = Serving(Van with { Capacities = new Dictionary<string, decimal> { ["m3"] = 3 } }) with
        {
            Travel = new() { Ids = ["hub", "from", "to"], Distance = [[0, 1, 9], [9, 0, 2], [4, 3, 0]] },
            Shipments = [new() { Id = "sand", Demand = 11, Demands = volume, Split = true, Pickup = from, Delivery = to }],
        };

        var result = Solve(problem);

        Assert.Equal((SolveStatus.Optimal, 1 + (3 * 2) + (2 * 3) + 4), (result.Status, result.Cost));
    }

    private static RoutingPlan PlanOf(SolveResult result) => result.Plan!.Value.Deserialize<RoutingPlan>(ContractJson.Options)!;
}
