using Orchestrator.Contracts;
using static Orchestrator.Problems.Tests.Routing.Samples;

namespace Orchestrator.Problems.Tests.Routing;

public class ValidationTests
{
    [Fact]
    public void Every_fault_is_listed_with_its_path()
    {
        var problem = Serving(
            Van with { Count = -1, Depot = "hbu", ReloadAt = ["a"], MaxRideTime = -1, Drone = Copter with { Rotors = 0 } },
            At("a", 1) with { Window = [9, 3], Demand = -1 },
            At("b", 2) with { Window = [1], VehicleTypes = ["vna"], Penalty = -2 },
            At("hub", 3));

        var result = Solve(problem);

        Assert.Equal(SolveStatus.Invalid, result.Status);
        Assert.Equal(
            [
                "customers[0].demand", "customers[0].window", "customers[1].penalty", "customers[1].vehicleTypes[0]", "customers[1].window", "customers[2].id",
                "vehicleTypes[0].count", "vehicleTypes[0].depot", "vehicleTypes[0].drone.rotors", "vehicleTypes[0].maxRideTime", "vehicleTypes[0].reloadAt[0]",
            ],
            result.Issues.Select(issue => issue.Path["problem.".Length..]).Order(StringComparer.Ordinal));
        Assert.Contains(result.Issues, issue => issue.Message == "'hbu' is no depot of this problem. Did you mean 'hub'?");
    }

    [Fact]
    public void A_problem_needs_a_depot_and_a_vehicle_type()
    {
        var result = Solve(Serving(Van) with { Depots = [], VehicleTypes = [] });

        Assert.Equal(["problem.depots", "problem.vehicleTypes"], result.Issues.Select(issue => issue.Path));
    }

    [Fact]
    public void Demands_that_cannot_be_added_exactly_are_refused()
    {
        var result = Solve(Serving(Van with { Capacity = 1e12m }, At("a", 1) with { Demand = 9e11m }, At("b", 2) with { Demand = 0.123456789m }));

        Assert.Contains("Round them to 6 decimals", Assert.Single(result.Issues).Message);
    }
}
