using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Tests.Routing.Timetabling;

public class TimetableTests
{
    private const double Tolerance = 1e-5;

    // The grid bounds the cost from above, since in traffic a best timetable need not lie on it, and the checker from below.
    [Fact]
    public void A_random_route_costs_no_more_than_any_timetable_in_whole_hours_and_its_plan_passes_the_checker_at_that_cost()
    {
        var (seeds, feasible, undecided) = (Seeds.Count(100), 0, 0);
        List<string> faults = [];
        for (var seed = 0; seed < seeds; seed++)
        {
            var sample = new RandomRoute(seed);
            var (instance, route) = (Instance.Of(sample.Problem), sample.Route);
            var driving = route.Stops.Zip(route.Stops.Skip(1), instance.Distance).Sum();
            var grid = new HourGrid(sample.Problem).Timetables(sample.Days);
            double Best(double price) => driving + grid.Select(found => found.Cost + (price * found.Longest)).Append(double.PositiveInfinity).Min();
            void Expect(bool holds, string what) => faults.AddRange(holds ? [] : [$"Seed {seed}: {what}."]);

            var (cost, least, whole) = (instance.Cost(route), instance.LeastCost(route), instance.Cost([route], []));
            var leastWhole = instance.LeastCost([route], []);
            Expect(least <= Math.Min(cost, Best(0)) + Tolerance, $"the bound is {least}, the cost {cost}, and on the grid {Best(0)}");
            Expect(leastWhole <= Math.Min(whole, Best(instance.LongestWorkdayCost)) + Tolerance, $"the plan's bound is {leastWhole}");
            Expect(grid.Count == 0 || instance.ShortestLongestWorkday(route) <= grid.Min(found => found.Longest) + Tolerance, "a day can be shorter");
            Expect(least + Tolerance >= cost || MayBeUndecided(sample.Problem), $"it is undecided between {least} and {cost}");
            undecided += leastWhole + Tolerance < whole ? 1 : 0;
            if (cost < double.PositiveInfinity)
            {
                var plan = new RoutingForm(instance).ToPlan([route]);
                var check = RoutingChecker.Check(sample.Problem, plan);
                Expect(check.Passed && Math.Abs(check.Cost - whole) <= Tolerance, $"{whole} is checked as {check.Cost}, {string.Join(' ', check.Violations)}");
                Expect(new RoutingForm(instance).ToRoutes(plan)[0] == route, "the plan is read as another route");
                Expect(!StartsEarlyAlone(sample.Problem) || !grid.Exists(found =>
                    driving + found.Cost <= cost + Tolerance && found.Outset < plan.Routes[0].Stops[0].Start - Tolerance), "it could start earlier");
                feasible++;
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(feasible, seeds / 3, seeds * 9 / 10);
        Assert.InRange(undecided, 0, seeds / 12);
    }

    private static bool MayBeUndecided(RoutingProblem problem) => problem.VehicleTypes[0] is var type
        && (problem.Traffic is null ? 0 : 1) + (type.DrivingRest is null ? 0 : 1) + ((problem.Shipments ?? (object?)type.MaxRideTime) is null ? 0 : 1) > 1;

    private static bool StartsEarlyAlone(RoutingProblem problem) =>
        problem is { Days: 1, LongestWorkdayCost: null, VehicleTypes: [{ StartsEarly: true }] } && !MayBeUndecided(problem);
}
