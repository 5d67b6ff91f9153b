using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using static Orchestrator.Problems.Tests.Routing.Samples;

namespace Orchestrator.Problems.Tests.Routing;

public class LegTableTests
{
    [Theory]
    [InlineData(TravelMetric.Euclidean, null, 1_101)]
    [InlineData(TravelMetric.Euclidean, LegRounding.Floor, 67)]
    [InlineData(TravelMetric.Euclidean, LegRounding.Nearest, 67)]
    [InlineData(TravelMetric.Haversine, null, 67)]
    public void The_table_has_the_very_legs_that_the_checker_works_out(TravelMetric metric, LegRounding? rounding, int count)
    {
        var random = new Random(1);
        double Coordinate() => random.Next(-800, 800) / 10.0;
        var places = Enumerable.Range(0, count).Select(_ => Hub with { X = Coordinate(), Y = Coordinate(), Lat = Coordinate(), Lon = Coordinate() }).ToArray();
        var travel = new Travel { Metric = metric };
        var roads = new RoadNetwork(rounding is { } way ? travel with { Rounding = way, Decimals = 1 } : travel, places);

        Assert.True(roads.Distances().SequenceEqual(Enumerable.Range(0, count * count).Select(leg => roads.Distance(leg / count, leg % count))));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.001, 0.111195)]
    [InlineData(90, 10_007.557221)]
    public void A_great_circle_is_measured_in_kilometres(double north, double kilometres)
    {
        var roads = new RoadNetwork(new Travel { Metric = TravelMetric.Haversine }, [Hub with { Lat = 0, Lon = 10 }, Hub with { Lat = north, Lon = 10 }]);

        Assert.Equal(kilometres, roads.Distance(0, 1), tolerance: 1e-6);
    }
}
