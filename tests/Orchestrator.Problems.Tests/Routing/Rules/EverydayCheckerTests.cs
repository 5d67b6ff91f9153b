using Orchestrator.Contracts;
using Orchestrator.Problems.Routing;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.RequestReading;
using static Orchestrator.Problems.Tests.Routing.Samples;

namespace Orchestrator.Problems.Tests.Routing.Rules;

public class EverydayCheckerTests
{
    // The plan below keeps every limit of this problem with nothing to spare. Its break lies in the middle of the second leg, and the third is slowed.
    private static readonly VehicleType Type = Van with
    {
        Capacity = 7,
        Capacities = M3(2),
        EndsAtLastStop = true,
        DurationCost = 2,
        OvertimeAfter = 20,
        OvertimeCost = 1,
        MaxDistance = 15,
        MaxTrips = 1,
        MaxDuration = 27,
        Skills = ["lift"],
        Breaks = [new DriverBreak { Window = [10, 10], Duration = 3 }],
        DrivingRest = new DrivingRest { After = 10, Duration = 3 },
    };

    private static readonly Customer Shop = At("shop", 10) with
    {
        Demand = 3,
        Pickup = 4,
        Demands = M3(2),
        Windows = [[0, 1], [14, 14]],
        SetupTime = 2,
        ServiceTime = 9,
        ServiceTimes = new Dictionary<string, decimal> { ["van"] = 1 },
        DueTime = 11,
        LateCost = 5,
        Skills = ["lift"],
        Group = "g",
    };

    private static readonly Shipment Parcel = new()
    {
        Id = "parcel",
        Demand = 3,
        MaxRideTime = 18,
        Pickup = new ShipmentEnd { Id = "from", X = 5, Y = 0, ServiceTime = 1 },
        Delivery = new ShipmentEnd { Id = "to", X = 15, Y = 0, ServiceTime = 3 },
    };

    private static readonly RoutingProblem Tight = Serving(Type, Shop, At("locker", 99) with { Group = "g" }) with
    {
        Shipments = [Parcel],
        Pins = [new RoutePin { Stops = ["from", "shop"], Sequence = true, VehicleType = "van" }],
        Traffic = [new TrafficPeriod { Window = [18, 22], Factor = 2 }],
        LongestWorkdayCost = 10,
    };

    private static readonly VehicleRoute Driven = Route(Stop("hub", 0, 0), Stop("from", 5, 6), Stop("shop", 14, 17), Stop("to", 24, 27)) with
    {
        Breaks = [new RouteBreak { Start = 10, Duration = 3 }],
    };

    // The van was too fast for 'a', and is now at 'here' with the goods of 'b'.
    private static readonly RoutingProblem Begun =
        Serving(
            Van with { Count = 2, ReloadAt = ["hub"] },
            At("a", 5) with { Window = [7, 8] },
            At("b", 9) with { Demand = 1 },
            At("c", 2) with { Demand = 1 }) with
        {
            Progress = new DayProgress
            {
                Now = 10,
                MoveCost = 100,
                Routes =
                [
                    new RouteProgress
                    {
                        VehicleType = "van",
                        Done = [Stop("hub", 0, 0), Stop("a", 3, 4)],
                        Position = new Waypoint { Id = "here", X = 7, Y = 0 },
                        OnBoard = ["b"],
                        Assigned = ["c"],
                    },
                ],
            },
        };

    private static readonly RouteStop[] SoFar = [Stop("hub", 0, 0), Stop("a", 3, 4), Stop("here", 10, 10)];

    public static TheoryData<string, RoutingProblem> Tightened => new()
    {
        { "carries 7 from 'shop' on", With(Type with { Capacity = 6.9m }) },
        { "carries 2 m3", With(Type with { Capacities = M3(1.9m) }) },
        { "start and end at 'hub'", With(Type with { EndsAtLastStop = null }) },
        { "maxDistance", With(Type with { MaxDistance = 14.9m }) },
        { "maxTrips", With(Type with { MaxTrips = 0 }) },
        { "lasts 27", With(Type with { MaxDuration = 26.9m }) },
        { "skill 'lift'", With(Type with { Skills = null }) },
        { "takes no break of 3.1", With(Type with { Breaks = [new DriverBreak { Window = [10, 10], Duration = 3.1m }] }) },
        { "driving time reaches 9", With(Type with { DrivingRest = new DrivingRest { After = 8.9m, Duration = 3 } }) },
        { "driving time reaches 17", With(Type with { DrivingRest = new DrivingRest { After = 16, Duration = 4 } }) },
        { "can arrive at 24.5", Tight with { Traffic = [new TrafficPeriod { Window = [18, 23], Factor = 2 }] } },
        { "outside its windows", With(Shop with { Windows = [[0, 13], [15, 20]] }) },
        { "service ends at 17.5", With(Shop with { SetupTime = 2.5m }) },
        { "group 'g' must be served, and none is", With(Shop with { Group = null }) },
        { "rides for 18", Tight with { Shipments = [Parcel with { MaxRideTime = 17.9m }] } },
        { "against the sequence", Tight with { Pins = [new RoutePin { Stops = ["shop", "from"], Sequence = true }] } },
        { "pinned to 'locker', which is left out", Tight with { Pins = [new RoutePin { Stops = ["parcel", "locker"] }] } },
    };

    public static TheoryData<string, RoutingProblem> Faulty => new()
    {
        { "customers", new RoutingProblem { Travel = Tight.Travel, Depots = [Hub], VehicleTypes = [Van] } },
        { "vehicleTypes[0].capacity", With(Type with { StatedCapacity = null }) },
        { "vehicleTypes[0].capacities", With(Type with { Capacities = null }) },
        { "vehicleTypes[0].endsAtLastStop", With(Type with { EndDepot = "hub" }) },
        { "vehicleTypes[0].keepsCargo", With(Type with { KeepsCargo = true }) with { Days = 2 } },
        { "vehicleTypes[0].breaks[0].window", With(Type with { Breaks = [new DriverBreak { Window = [3], Duration = 1 }] }) },
        { "vehicleTypes[0].drivingRest.after", With(Type with { DrivingRest = new DrivingRest { After = 0, Duration = 1 } }) },
        { "customers[0].windows", With(Shop with { Window = [0, 9] }) },
        { "customers[0].pickups.m3", With(Shop with { Pickups = M3(-1) }) },
        { "customers[0].serviceTimes.m3", With(Shop with { ServiceTimes = M3(1) }) },
        { "customers[0].split", With(Shop with { Split = true }) },
        { "customers[0].split", Serving(Van, At("a", 1) with { Demand = 1e6m, Split = true }) },
        { "customers[0].location", Serving(Van, At("a", 1) with { Location = "mall" }) with { Travel = new Travel { Ids = ["hub"], Distance = [[0]] } } },
        { "shipments[0].delivery.x", Tight with { Shipments = [Parcel with { Delivery = Parcel.Delivery with { X = null } }] } },
        { "shipments[0].pickup.window", Tight with { Shipments = [Parcel with { Pickup = Parcel.Pickup with { Window = [2, 1] } }] } },
        { "pins[0].stops[1]", Tight with { Pins = [new RoutePin { Stops = ["parcel", "to"] }] } },
        { "traffic[1].window", Tight with { Traffic = [.. Tight.Traffic!, new TrafficPeriod { Window = [21, 30], Factor = 1 }] } },
        { "progress", Begun with { Days = 2 } },
        { "progress.routes[0].onBoard[0]", Progressed(route => route with { OnBoard = ["a"] }) },
        { "progress.routes[0].done[1].start", Progressed(route => route with { Done = [Stop("hub", 0, 0), Stop("a", 11, 11)], Position = null }) },
        { "progress.routes[0].done[0].id", Progressed(route => route with { Done = [Stop("a", 1, 1)] }) },
    };

    [Fact]
    public void A_plan_that_just_fits_passes_and_is_costed_by_part()
    {
        var check = RoutingChecker.Check(Tight, Plan(Driven));

        Assert.Empty(Faults(Tight));
        Assert.Empty(check.Violations);
        Assert.Equal(
            new Dictionary<string, double> { ["distance"] = 15, ["fixed"] = 0, ["wages"] = 54, ["overtime"] = 7, ["lateness"] = 15, ["longestWorkday"] = 270 },
            check.CostSplit);
    }

    [Theory]
    [MemberData(nameof(Tightened), DisableDiscoveryEnumeration = true)]
    public void Each_rule_is_reported_when_it_is_broken(string words, RoutingProblem problem) =>
        Assert.Contains(words, Assert.Single(RoutingChecker.Check(problem, Plan(Driven)).Violations).Message);

    [Theory]
    [MemberData(nameof(Faulty), DisableDiscoveryEnumeration = true)]
    public void Each_fault_of_a_request_has_its_path(string path, RoutingProblem problem) =>
        Assert.Equal($"problem.{path}", Assert.Single(Faults(problem)).Path);

    [Fact]
    public void Fields_without_effect_are_warned_of() => Assert.Equal(
        ["problem.customers[0].lateCost", "problem.customers[0].penalty"],
        RuleBook.Warnings(With(Shop with { LateCost = null, Penalty = 1 })).Select(issue => issue.Path));

    [Fact]
    public void Shipments_and_backhauls_keep_their_order()
    {
        var problem = Serving(
            Van with { DeliveriesFirst = true, MustDeliver = true, ReloadAt = ["hub"] },
            At("a", 0) with { Pickup = 1 },
            At("b", 0) with { Demand = 1 });
        var still = Parcel with { Pickup = new ShipmentEnd { Id = "from", X = 0, Y = 0 }, Delivery = new ShipmentEnd { Id = "to", X = 0, Y = 0 } };
        string Broken(params string[] stops) => Violations(problem with { Shipments = [still] }, Route([.. stops.Select(id => Stop(id, 0, 0))]));

        Assert.Empty(Broken("hub", "from", "b", "a", "to", "hub"));
        Assert.Contains("deliveriesFirst", Broken("hub", "from", "a", "b", "to", "hub"));
        Assert.Contains("mustDeliver", Broken("hub", "from", "b", "to", "hub", "a", "hub"));
        Assert.Contains("not picked up before", Broken("hub", "from", "a", "hub", "b", "to", "hub"));
    }

    [Fact]
    public void A_split_order_has_whole_loads_and_a_rest()
    {
        var problem = Serving(Van with { Count = null }, At("a", 0) with { Demand = 25, Split = true, Penalty = 100 });
        VehicleRoute[] Parts(params decimal[] shares) =>
            [.. shares.Select(share => Route(Stop("hub", 0, 0), Stop("a", 0, 0) with { Share = share }, Stop("hub", 0, 0)))];

        Assert.Empty(Violations(problem, Parts(0.4m, 0.2m, 0.4m)));
        Assert.Equal(60, RoutingChecker.Check(problem, Plan(Parts(0.4m))).Cost);
        Assert.Contains("no further part of 0.3", Violations(problem, Parts(0.4m, 0.3m, 0.3m)));
        Assert.Contains("no further part of 0.2", Violations(problem, Parts(0.2m, 0.2m)));
    }

    [Fact]
    public void A_plan_goes_on_from_what_is_done_which_counts_but_is_not_judged()
    {
        VehicleRoute Going(params RouteStop[] stops) => Route([.. SoFar, .. stops]) with { Continues = 0 };
        var (home, other) = (Going(Stop("b", 12, 12), Stop("hub", 21, 21)), Route(Stop("hub", 10, 10), Stop("c", 12, 12), Stop("hub", 14, 14)));

        Assert.Empty(Faults(Begun));
        Assert.Empty(Violations(Begun, home, other));
        Assert.Equal(18 + 4 + 100, RoutingChecker.Check(Begun, Plan(home, other)).Cost);
        Assert.Equal(18 + 4, RoutingChecker.Check(Begun, Plan(Going(Stop("b", 12, 12), Stop("hub", 21, 21), Stop("c", 23, 23), Stop("hub", 25, 25)))).Cost);
        Assert.Contains("'c' are not on board", Violations(Begun, Going(Stop("b", 12, 12), Stop("c", 19, 19), Stop("hub", 21, 21))));
        Assert.Contains("'b' are on board", Violations(Begun, Going(Stop("hub", 17, 17), Stop("b", 26, 26), Stop("hub", 35, 35)), other));
        Assert.Contains("already 10", Violations(Begun, home, Route(Stop("hub", 9, 10), Stop("c", 12, 12), Stop("hub", 14, 14))));
        Assert.Contains("No route continues", Violations(Begun, other));
        Assert.Contains("What has been done stays", Violations(Begun, home with { Stops = [SoFar[0], Stop("a", 7, 7), .. home.Stops.Skip(2)] }, other));
    }

    private static Dictionary<string, decimal> M3(decimal amount) => new() { ["m3"] = amount };

    private static RouteStop Stop(string id, double start, double departure) => new() { Id = id, Start = start, Departure = departure };

    private static VehicleRoute Route(params RouteStop[] stops) => new() { VehicleType = "van", Stops = stops };

    private static RoutingPlan Plan(params VehicleRoute[] routes) => new() { Routes = routes };

    private static string Violations(RoutingProblem problem, params VehicleRoute[] routes) =>
        string.Join('\n', RoutingChecker.Check(problem, Plan(routes)).Violations.Select(violation => violation.Message));

    private static IReadOnlyList<Issue> Faults(RoutingProblem problem)
    {
        var issues = new IssueList();
        RoutingValidator.Validate(problem, issues);
        return issues.ToList();
    }

    private static RoutingProblem With(VehicleType type) => Tight with { VehicleTypes = [type] };

    private static RoutingProblem With(Customer shop) => Tight with { Customers = [shop, Tight.Customers[1]] };

    private static RoutingProblem Progressed(Func<RouteProgress, RouteProgress> change) =>
        Begun with { Progress = Begun.Progress! with { Routes = [change(Begun.Progress.Routes![0])] } };
}
