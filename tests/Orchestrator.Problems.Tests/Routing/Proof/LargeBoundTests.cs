using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Proof;
using Orchestrator.Problems.Routing.Proof.Large;

namespace Orchestrator.Problems.Tests.Routing.Proof;

public sealed class LargeBoundTests
{
    [Fact]
    public void Full_loads_are_bounded_by_the_way_there_and_back()
    {
        using var run = new ProofRun(Problem([Customer(0, 3, 4, demand: 50), Customer(1, 6, 8, demand: 50)]));

        Assert.Equal(30, QuickBound.Of(new LooseTrips(run.Instance), run.Context.Deadline), precision: 9);
    }

    [Fact]
    public void Full_workdays_are_bounded_by_the_way_there_and_back()
    {
        var problem = Problem([.. Enumerable.Range(0, 4).Select(index => Customer(index, 3, 4, demand: 0) with { ServiceTime = 10 })]);
        using var run = new ProofRun(problem with { VehicleTypes = [problem.VehicleTypes[0] with { MaxDuration = 30 }] });

        Assert.Equal(20, QuickBound.Of(new LooseTrips(run.Instance), run.Context.Deadline), precision: 4);
    }

    // Seventy customers also take enumeration past one word of its sets.
    [Fact]
    public void The_load_bound_lies_between_the_quick_bound_and_the_optimum()
    {
        var random = new Random(1);
        var problem = Problem([.. Enumerable.Range(0, 70).Select(index => Customer(index, random.Next(-50, 50), random.Next(-50, 50), random.Next(12, 30)))]);
        using var exact = new ProofRun(problem);
        using var loose = new ProofRun(problem);
        var trips = new LooseTrips(loose.Instance);

        var optimum = exact.Relax(new Method()).Prove(new Method()).Result;
        LoadBound.Raise(trips, loose.Scoreboard, loose.Context.Deadline, mostRounds: 300);

        Assert.Equal(SolveStatus.Optimal, optimum.Status);
        Assert.InRange(loose.Scoreboard.LowerBound, Math.Max(QuickBound.Of(trips, loose.Context.Deadline), 0.95 * optimum.Cost!.Value), optimum.Cost.Value);
    }

    private static Customer Customer(int index, double x, double y, int demand) => new() { Id = $"c{index}", X = x, Y = y, Demand = demand };

    private static RoutingProblem Problem(Customer[] customers) => new()
    {
        Travel = new Travel { Metric = TravelMetric.Euclidean },
        Depots = [new Depot { Id = "hub", X = 0, Y = 0 }],
        VehicleTypes = [new VehicleType { Id = "van", Capacity = 50, Depot = "hub" }],
        Customers = customers,
    };
}
