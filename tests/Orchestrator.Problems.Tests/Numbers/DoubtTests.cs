using Orchestrator.Contracts;
using static Orchestrator.Problems.Tests.Routing.Samples;

namespace Orchestrator.Problems.Tests.Numbers;

public sealed class DoubtTests
{
    [Theory]
    [InlineData(99_999, true)]
    [InlineData(100_000, true)]
    [InlineData(int.MaxValue, true)]
    [InlineData(123_456_789, true)]
    [InlineData(999, false)]
    [InlineData(1000, false)]
    [InlineData(45_678, false)]
    public void A_stand_in_for_no_road_is_doubted_only_if_it_is_driven(double leg, bool isDoubted)
    {
        var problem = Serving(Van, At("a", 0), At("b", 0));
        Travel Roads(double home) => new() { Ids = ["hub", "a", "b"], Distance = [[0, 310, 420], [leg, 0, 250], [home, 270, 0]] };

        Assert.Empty(Solve(problem with { Travel = Roads(home: 400) }).Issues);
        Assert.Equal(
            isDoubted ? ["problem.travel.distance[2][0]"] : [],
            Solve(problem with { Travel = Roads(home: leg) }).Issues.Where(issue => issue.Message.Contains("null")).Select(issue => issue.Path));
    }

    [Theory]
    [InlineData("routing")]
    [InlineData("weekly-fleet")]
    [InlineData("cyclic-inventory")]
    [InlineData("inventory-routing")]
    [InlineData("split-delivery")]
    public void Every_kind_with_distances_doubts_a_stand_in(string kind)
    {
        var results = Enumerable.Range(0, 3).Select(seed => Solve(new WordedProblems(seed, new Wording { Toll = 1e7m }).Of(kind)));

        Assert.Contains(results, result => result.Issues.Any(issue => issue.Message.Contains("to 'c1', whose distance")));
    }

    [Fact]
    public void A_street_or_a_passage_can_be_a_stand_in_too()
    {
        var streets = (ArcRoutingProblem)new WordedProblems(0, new Wording()).Of("arc-routing");
        var bridge = new Street { Id = "bridge", From = "j0", To = "isle", Length = 99_999, Required = true };
        var farm = WindFarm.Farms.Pair();

        var walked = Solve(streets with
        {
            Streets = [bridge, .. streets.Streets],
            VehicleTypes = [streets.VehicleTypes[0] with { Capacity = 99, MaxDuration = null }],
        });
        var sailed = Solve(farm with { Travel = farm.Travel with { Duration = farm.Travel.Distance, Distance = [[0, 999, 999], [1, 0, 1], [1, 1, 0]] } });

        Assert.Equal("problem.streets[0].length", Assert.Single(walked.Issues).Path);
        Assert.Contains(sailed.Issues, issue => issue.Path == "problem.travel.distance[0][1]");
    }

    [Theory]
    [InlineData(11.58, 48.14, "swapped")]
    [InlineData(0, 0, "0,0")]
    [InlineData(-33.9, 151.2, "far from")]
    [InlineData(48.14, -11.58, "far from")]
    [InlineData(49.45, 11.08, null)]
    public void A_stray_place_is_named_with_a_plan_and_without(double lat, double lon, string? doubt)
    {
        Customer Near(int index) => new() { Id = $"c{index}", Lat = 48.1 + (index % 3 * 0.02), Lon = 11.5 + (index * 0.01) };
        var problem = Serving(Van, [.. Enumerable.Range(0, 4).Select(Near), new Customer { Id = "odd", Lat = lat, Lon = lon }]) with
        {
            Travel = new Travel { Metric = TravelMetric.Haversine },
            Depots = [new Depot { Id = "hub", Lat = 48.2, Lon = 11.6 }],
        };

        SolveResult[] results = [Solve(problem), Solve(problem with { VehicleTypes = [Van with { MaxDuration = 1 }] })];

        Assert.Equal([SolveStatus.Optimal, SolveStatus.Infeasible], results.Select(result => result.Status));
        Assert.All(results, result => Assert.Equal(
            doubt is null ? [] : [("problem.customers[4]", true)],
            result.Issues.Where(issue => issue.Message.StartsWith("'odd' is ", StringComparison.Ordinal))
                .Select(issue => (issue.Path, issue.Message.Contains(doubt ?? "")))));
    }

    [Fact]
    public void On_a_plane_a_depot_at_the_origin_is_doubted_only_far_from_the_rest()
    {
        RoutingProblem From(double east) => Serving(Van, At("a", east + 10), At("b", east + 25), At("c", east + 31));

        Assert.Empty(Solve(From(100)).Issues);
        Assert.Contains("'hub' is at 0,0", Assert.Single(Solve(From(690_000)).Issues).Message);
    }
}
