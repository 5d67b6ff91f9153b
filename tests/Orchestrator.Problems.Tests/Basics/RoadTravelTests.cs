using System.Text;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Tests.Basics;

public sealed class RoadTravelTests
{
    /// <summary>Of a tenth of a degree of latitude.</summary>
    private const double Kilometres = 11.119508;

    [Theory]
    [InlineData("", 1.3 * Kilometres, 1.3 * Kilometres * 1.5)]
    [InlineData(""" "profile": "Bike", "detour": 1, """, Kilometres, Kilometres * 4)]
    [InlineData(""" "detour": 2, "speed": 1, "durationFactor": 3, """, 2 * Kilometres, 6 * Kilometres)]
    [InlineData(""" "detour": 1, "speed": 1, "kilometreWeight": 2, "hourWeight": 30, """, 2.5 * Kilometres, Kilometres)]
    public void An_estimate_follows_its_fields(string fields, double distance, double minutes)
    {
        var problem = (RoutingProblem)RoadLegs.Estimate.ApplyTo(Read($"""{fields} "metric": "road" """).Request!.Problem);
        var roads = new RoadNetwork(problem.Travel, [problem.Depots[0], problem.Customers[0]]);

        Assert.Equal(distance, roads.Distance(0, 1), tolerance: 1e-5);
        Assert.Equal(minutes, roads.Duration(0, 1), tolerance: 1e-5);
    }

    [Fact]
    public void A_servers_legs_are_weighed_and_rounded_and_a_location_is_one_row()
    {
        var problem = Read(
            """ "metric": "road", "durationFactor": 2, "hourWeight": 10, "rounding": "nearest", "decimals": 1 """,
            """ "location": "mall", """).Request!.Problem;
        var matrix = new RoadMatrix(new MatrixHeader("car", "", "", default, [new(47_000_000, 8_000_000), new(47_100_000, 8_000_000)]));
        (matrix[0, 1], matrix[1, 0]) = (new RoadLeg(Metres: 12_345, Seconds: 900), RoadLeg.None);

        var travel = ((RoutingProblem)new RoadLegs([matrix]).ApplyTo(problem)).Travel;

        Assert.Equal(["hub", "mall"], travel.Ids!);
        Assert.Equal((17.3, 30, null), (travel.Distance![0][1], travel.Duration![0][1], travel.Distance[1][0]));
    }

    [Theory]
    [InlineData(""" "metric": "road", "profile": "http://elsewhere" """, "", "travel.profile")]
    [InlineData(""" "metric": "haversine", "profile": "car" """, "", "travel.profile")]
    [InlineData(""" "metric": "road", "detour": 0.5 """, "", "travel.detour")]
    [InlineData(""" "metric": "road", "radius": 3958.8 """, "", "travel.radius")]
    [InlineData(""" "metric": "road", "kilometreWeight": 0 """, "", "travel.kilometreWeight")]
    [InlineData(""" "metric": "road" """, """ "location": "hub", """, "customers[0].location")]
    [InlineData(""" "ids": ["hub"], "distance": [[0]] """, """ "location": "hob", """, "customers[0].location")]
    public void A_wrong_travel_is_refused_at_its_field(string travel, string customer, string path) =>
        Assert.Equal($"problem.{path}", Assert.Single(Read(travel, customer).Issues).Path);

    [Fact]
    public void Another_kind_is_solved_on_roads_too()
    {
        var cycle = new CyclicInventoryProblem
        {
            Days = 1,
            Travel = new Travel { Metric = TravelMetric.Road },
            Plant = new() { Id = "plant", Lat = 47, Lon = 8 },
            Vehicles = new() { Count = 1, Capacity = 1 },
            Suppliers = [new() { Id = "mill", Lat = 47.1, Lon = 8, DailyQuantity = 1 }],
        };

        var result = Planner.Solve(new SolveRequest { Problem = RoadLegs.Estimate.ApplyTo(cycle) });

        Assert.Equal(2.6 * Kilometres, result.Cost!.Value, tolerance: 1e-5);
    }

    private static ReadRequest Read(string travel, string customer = "") => new RequestReader(Kinds.Catalog).Read(Encoding.UTF8.GetBytes($$"""
        { "problem": { "kind": "routing", "timeUnit": "minutes", "travel": { {{travel}} }, "depots": [{ "id": "hub", "lat": 47, "lon": 8 }],
          "vehicleTypes": [{ "id": "van", "depot": "hub", "capacity": 1 }], "customers": [{ {{customer}} "id": "a", "lat": 47.1, "lon": 8 }] } }
        """));
}
