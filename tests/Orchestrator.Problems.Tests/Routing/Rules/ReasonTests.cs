using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Problems.Routing;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.RequestReading;
using static Orchestrator.Problems.Tests.Routing.Samples;

namespace Orchestrator.Problems.Tests.Routing.Rules;

public class ReasonTests
{
    private static readonly Customer X = At("x", 5);
    private static readonly Shipment Parcel = new()
    {
        Id = "parcel",
        Pickup = new ShipmentEnd { Id = "from", X = 5, Y = 0 },
        Delivery = new ShipmentEnd { Id = "to", X = -5, Y = 0 },
    };

    public static TheoryData<string, string, RoutingProblem> Hopeless => new()
    {
        { "customers[0]", "demand of 3 m3 is over the capacity of 2", Serving(Van with { Capacities = M3(2) }, X with { Demands = M3(3) }) },
        { "customers[0]", "pickup of 11 is over", Serving(Van, X with { Pickup = 11 }) },
        { "customers[0]", "skill 'lift' is missing", Serving(Van, X with { Skills = ["lift"] }) },
        { "customers[0]", "remove mustDeliver", Serving(Van with { MustDeliver = true }, X with { Pickup = 1 }) },
        { "customers[0]", "at least 10 towards maxDistance", Serving(Van with { MaxDistance = 9 }, X) },
        { "customers[0]", "at least 1 towards maxTrips", Serving(Van with { MaxTrips = 0 }, X) },
        { "customers[0]", "done at 7 at the earliest", Serving(Van with { EndsAtLastStop = true, Shift = [0, 6] }, X with { SetupTime = 2 }) },
        { "customers[0]", "back at 25", Serving(Van with { Shift = [0, 24] }, X with { Windows = [[0, 4], [20, 30]] }) },
        {
            "customers[0]", "at least 14, and maxDuration",
            Serving(Van with { MaxDuration = 13 }, X with { ServiceTimes = new Dictionary<string, decimal> { ["van"] = 4 } })
        },
        {
            "customers[0]", "reached at 7 at the earliest in traffic",
            Serving(Van, X with { Window = [0, 6] }) with { Traffic = [new TrafficPeriod { Window = [0, 4], Factor = 2 }] }
        },
        {
            "customers[0]", "fits neither before it nor after it",
            Serving(Van with { Breaks = [new DriverBreak { Window = [10, 12], Duration = 5 }] }, X with { Window = [9, 11], ServiceTime = 4 })
        },
        {
            "customers[0]", "at least 16 with its rests",
            Serving(Van with { MaxDuration = 15, DrivingRest = new DrivingRest { After = 4, Duration = 3 } }, X)
        },
        { "customers[0]", "No customer of the group 'g'", Serving(Van, X with { Demand = 11, Group = "g" }, At("y", 9) with { Window = [0, 1], Group = "g" }) },
        {
            "customers[0]", "shares its route with 'y', and for that stop, with 'van', the skill",
            Serving(Van, X, At("y", 1) with { Skills = ["lift"], Penalty = 1 }) with { Pins = [new RoutePin { Stops = ["x", "y"] }] }
        },
        { "shipments[0].pickup", "at least 10, and the shipment's maxRideTime is 9", Carrying(Parcel with { MaxRideTime = 9 }) },
        { "shipments[0].pickup", "reach 'to' at 15", Carrying(Parcel with { Delivery = Parcel.Delivery with { Window = [0, 14] } }) },
        { "shipments[0].pickup", "before it is picked up", Carrying(Parcel) with { Pins = [new RoutePin { Stops = ["to", "from"], Sequence = true }] } },
        { "vehicleTypes", "hand over 12, and", Serving(Van, X with { Pickup = 6 }, At("y", 1) with { Pickup = 6 }) },
        { "vehicleTypes", "raise maxTrips", Serving(Van with { ReloadAt = ["hub"], MaxTrips = 1 }, X with { Demand = 6 }, At("y", 1) with { Demand = 6 }) },
    };

    [Theory]
    [MemberData(nameof(Hopeless), DisableDiscoveryEnumeration = true)]
    public void A_rule_that_leaves_no_plan_is_named(string path, string words, RoutingProblem problem)
    {
        var result = Solve(problem);

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Equal($"problem.{path}", Assert.Single(result.Issues).Path);
        Assert.Contains(words, result.Issues[0].Message);
    }

    [Fact]
    public void Remedies_cover_shipments_pins_and_backhauls()
    {
        var (early, late) = (X with { Pickup = 1, Window = [0, 5] }, At("y", 9) with { Demand = 1 });
        var pinned = Serving(Van, early, late) with { Pins = [new RoutePin { Stops = ["y", "x"], Sequence = true }] };
        var urgent = Carrying(Parcel with { MaxRideTime = 10, Pickup = Parcel.Pickup with { Window = [5, 5] } }) with
        {
            Customers = [At("x", 0) with { Window = [10, 10], ServiceTime = 1 }],
        };

        Assert.Contains(new Issue("problem.pins[0].sequence", "A plan exists if this pin's stops may come in any order."), Explained(pinned));
        Assert.Contains(Explained(urgent), issue => issue.Message.StartsWith("A plan exists without the maxRideTime of", StringComparison.Ordinal));
        Assert.Contains(
            new Issue("problem.vehicleTypes[0].deliveriesFirst", "A plan exists without the deliveriesFirst of 'van'."),
            Explained(Serving(Van with { DeliveriesFirst = true }, early, late)));
    }

    [Fact]
    public void A_rewritten_problem_is_explained_in_the_terms_of_its_request()
    {
        var split = Serving(Van with { Count = null }, At("big", 1) with { Demand = 25, Split = true }, X with { Window = [0, 1] });
        var begun = Serving(Van, At("done", 1), X with { Demand = 1, Window = [0, 12] }) with
        {
            Progress = new DayProgress
            {
                Now = 10,
                Routes =
                [
                    new RouteProgress
                    {
                        VehicleType = "van",
                        Done = [new RouteStop { Id = "hub", Start = 0, Departure = 0 }, new RouteStop { Id = "done", Start = 1, Departure = 1 }],
                        OnBoard = ["x"],
                    },
                ],
            },
        };

        var issues = Solve(begun).Issues;

        Assert.Equal("problem.customers[1]", Assert.Single(Solve(split).Issues).Path);
        Assert.Contains(new Issue("problem.customers", "A plan exists without the window of 'x'."), issues);
        Assert.DoesNotContain(issues, issue => issue.Message.Contains("penalty", StringComparison.Ordinal));
    }

    [Fact]
    public void Remedies_are_searched_for_under_any_mix_of_rules() => Assert.Contains(
        Enumerable.Range(0, Seeds.Count(600) / 20).SelectMany(seed => Explained(TightProblems.Of(seed))).ToList(),
        issue => issue.Message.StartsWith("A plan exists", StringComparison.Ordinal));

    [Fact]
    public void Reasons_condemn_only_what_no_route_can_do()
    {
        var (condemned, planned) = (0, 0);
        foreach (var seed in Enumerable.Range(0, Seeds.Count(600)))
        {
            var (problem, faults) = (TightProblems.Of(seed), new IssueList());
            RoutingValidator.Validate(problem, faults);
            Assert.Empty(faults.ToList());
            var instance = Instance.Of(problem);
            var routes = instance.Vehicles.SelectMany(vehicle => Drivable(instance, vehicle, [vehicle.Home])).ToList();
            if (instance.Days > 1)
            {
                routes.AddRange(instance.Vehicles.SelectMany(vehicle => Drivable(instance, vehicle, [vehicle.Yard, vehicle.Yard, vehicle.Home])));
            }

            bool IsRuledOut(Route route) => route.Stops.Zip(route.Stops[1..]).Any(leg =>
                instance.IsCustomer(leg.First)
                    && instance.IsCustomer(leg.Second)
                    && instance.RulesOutLeg(instance.Vehicles[route.Vehicle], leg.First, leg.Second));

            Assert.False(routes.Exists(IsRuledOut), $"seed {seed}");
            var (plan, reasons) = (AnyPlan(instance, routes, []), new QuickProofs(instance, Deadline.After(600)).Find());
            Assert.True(plan is null || reasons.Count == 0, $"seed {seed}: {reasons.FirstOrDefault()}");
            if (plan is not null)
            {
                var check = RoutingChecker.Check(problem, new RoutingForm(instance).ToPlan(plan));
                Assert.True(check.Passed, $"seed {seed}: {string.Join(' ', check.Violations)}");
                Assert.Equal(instance.Cost(plan, instance.Unserved(plan)), check.Cost, 1e-4);
            }

            (condemned, planned) = (condemned + Math.Sign(reasons.Count), planned + (plan is null ? 0 : 1));
        }

        Assert.True(condemned > 80 && planned > 80, $"{condemned} condemned, {planned} planned");
    }

    private static Dictionary<string, decimal> M3(decimal amount) => new() { ["m3"] = amount };

    private static RoutingProblem Carrying(Shipment shipment) => Serving(Van) with { Shipments = [shipment] };

    private static List<Issue> Explained(RoutingProblem problem) => new Diagnoser(Instance.Of(problem), seed: 1).Explain(isProved: true, Deadline.After(600));

    /// <summary>Every route that begins so: after each customer it may reload, or spend the night and then load or go on.</summary>
    private static IEnumerable<Route> Drivable(Instance instance, Vehicle vehicle, int[] begun)
    {
        int[][] pauses = [[], .. vehicle.ReloadAt.Select(depot => new[] { depot })];
        int[][] nights = instance.Days > 1 && !begun.Contains(vehicle.Yard) ? [[vehicle.Yard], [vehicle.Yard, vehicle.Home]] : [];
        foreach (var customer in Enumerable.Range(0, instance.CustomerCount)
            .Where(node => !begun.Any(stop => instance.ErrandOf(stop) == instance.ErrandOf(node))))
        {
            if (double.IsFinite(instance.Cost(vehicle, [.. begun, customer, vehicle.End])))
            {
                yield return new Route(vehicle.Index, [.. begun, customer, vehicle.End]);
            }

            foreach (var route in pauses.Concat(nights).SelectMany(pause => Drivable(instance, vehicle, [.. begun, customer, .. pause])))
            {
                yield return route;
            }
        }
    }

    private static List<Route>? AnyPlan(Instance instance, List<Route> routes, List<Route> chosen)
    {
        var open = instance.Unserved(chosen).ToHashSet();
        var loadings = chosen.SelectMany(route => route.Stops[..^1].Select((node, at) => (Node: node, Day: route.Stops[1..(at + 1)].Count(instance.IsYard))));
        if (chosen.CountBy(route => route.Vehicle).Any(used => used.Value > instance.Vehicles[used.Key].Count)
            || loadings.CountBy(dock => dock).Any(used => instance.IsDepot(used.Key.Node) && used.Value > ((Depot)instance.Places[used.Key.Node]).Capacity))
        {
            return null;
        }

        return open.FirstOrDefault(errand => !instance.IsOptional(errand), -1) is >= 0 and var next
            ? routes
                .Where(route => route.Stops.Where(instance.IsCustomer).Select(instance.ErrandOf).ToList() is var errands
                    && errands.Contains(next)
                    && open.IsSupersetOf(errands))
                .Select(route => AnyPlan(instance, routes, [.. chosen, route]))
                .FirstOrDefault(plan => plan is not null)
            : chosen;
    }
}
