using Orchestrator.Contracts;
using Orchestrator.Optimization.Manifests;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Roads;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>Checks and costs a plan from the request and the plan's own times alone, sharing no logic with the solvers.</summary>
internal sealed class RoutingChecker
{
    private readonly RoutingProblem problem;
    private readonly OrderBook book;
    private readonly Dictionary<Travel, RoadNetwork> roads = [];
    private readonly Findings findings;
    private readonly OrderChecker orders;
    private readonly ProgressChecker progress;
    private readonly Dictionary<(string Depot, int Day), (long Used, bool IsPlanned)> depotUse = [];
    private double longestWorkday;

    private RoutingChecker(RoutingProblem problem)
    {
        (this.problem, book) = (problem, OrderBook.Of(problem));
        findings = new("distance", "fixed") { Clock = WallClock.Of(problem) };
        (orders, progress) = (new OrderChecker(problem, book, findings), new ProgressChecker(problem.Progress, book, findings));
    }

    public static PlanCheck Check(RoutingProblem problem, RoutingPlan plan) => new RoutingChecker(problem).Check(plan);

    private PlanCheck Check(RoutingPlan plan)
    {
        foreach (var (path, route) in plan.Routes.At("plan.routes"))
        {
            CheckRoute(route, path);
        }

        findings.CheckFleet(
            [.. plan.Routes.Select(route => route.VehicleType)], problem.VehicleTypes.Select(type => (type.Id, type.Count)), problem.MaxVehicles);
        CheckBalance(plan);
        CheckDepots();
        orders.CheckPlan();
        progress.CheckPlan();
        if (problem.LongestWorkdayCost is { } rate)
        {
            findings.Charge("longestWorkday", (double)rate * longestWorkday);
        }

        return findings.ToCheck();
    }

    private void CheckBalance(RoutingPlan plan)
    {
        foreach (var type in problem.VehicleTypes.Where(type => type.EndsElsewhere == true))
        {
            var routes = plan.Routes.Where(route => route.VehicleType == type.Id && route.Stops.Count > 0).ToList();
            foreach (var (depot, sent) in routes.CountBy(route => route.Stops[0].Id))
            {
                if (routes.Count(route => route.Stops[^1].Id == depot) is var back && back < sent)
                {
                    findings.Report("plan.routes", $"'{depot}' sends out {sent} of '{type.Id}' and gets back {back}.");
                }
            }
        }
    }

    private void CheckDepots()
    {
        foreach (var ((id, day), (used, isPlanned)) in depotUse)
        {
            if (((Depot)book.Places[book.IndexOf[id]]).Capacity is { } capacity && used > capacity && isPlanned)
            {
                findings.Report(
                    "plan.routes",
                    $"The trips from '{id}'{(problem.Days > 1 ? $" on day {day}" : "")} use up {used}, and its capacity is {capacity}.");
            }
        }
    }

    private void CheckRoute(VehicleRoute route, string path)
    {
        var type = problem.VehicleTypes.FirstOrDefault(type => type.Id == route.VehicleType);
        var past = progress.PastOf(route, path);
        var visits = ReadVisits(KnownStops(route, path), type, past.Stops);
        orders.CheckRoute(path, route.VehicleType, visits);
        progress.CheckRoute(route, path, visits);
        if (type is null)
        {
            findings.Report($"{path}.vehicleType", $"'{route.VehicleType}' is no vehicle type of the problem.");
            return;
        }

        findings.Charge("fixed", (double)type.FixedCost);
        var driving = new DrivingChecker(type, type.Traffic ?? problem.Traffic ?? [], past, findings);
        var workdays = new WorkdayChecker(type, driving, findings);
        driving.ReadBreaks(route, path, visits);
        workdays.Check(path, visits, problem.Days ?? 1, TimeSpan.SecondsPerDay / (double?)TimeUnits.SecondsOf(problem));
        longestWorkday = Math.Max(longestWorkday, workdays.Longest);
        new TripChecker(type, book, findings).Check(path, visits);
        foreach (var dock in TripChecker.Loadings(visits))
        {
            var (used, isPlanned) = depotUse.GetValueOrDefault((dock.Place.Id, dock.Day));
            depotUse[(dock.Place.Id, dock.Day)] = (used + (type.DepotUse ?? 1), isPlanned || !dock.IsDone);
        }
    }

    private RoadNetwork RoadsOf(Travel travel) =>
        roads.TryGetValue(travel, out var known) ? known : roads[travel] = new RoadNetwork(travel, book.Places);

    private List<(string Path, RouteStop Stop, int Index)> KnownStops(VehicleRoute route, string routePath)
    {
        var known = new List<(string, RouteStop, int)>();
        foreach (var (path, stop) in route.Stops.At($"{routePath}.stops"))
        {
            if (book.IndexOf.TryGetValue(stop.Id, out var index))
            {
                known.Add((path, stop, index));
            }
            else
            {
                findings.Report($"{path}.id", $"'{stop.Id}' is no place of the problem.");
            }
        }

        return known;
    }

    private List<Visit> ReadVisits(List<(string Path, RouteStop Stop, int Index)> stops, VehicleType? type, int done)
    {
        bool IsNightBefore(int at) => at == 0 || at == stops.Count || (stops[at - 1].Stop.Day ?? 1) != (stops[at].Stop.Day ?? 1);

        var (visits, legs) = (new List<Visit>(), RoadsOf(type?.Travel ?? problem.Travel));
        var travelPath = type?.Travel is null
            ? "problem.travel"
            : $"problem.vehicleTypes[{problem.VehicleTypes.TakeWhile(other => other != type).Count()}].travel";
        foreach (var (at, (path, stop, index)) in stops.Index())
        {
            var (place, beginsDay, endsDay) = (book.Places[index], IsNightBefore(at), IsNightBefore(at + 1));
            var isLeft = !endsDay || (type?.EndsAtLastStop == true && place is not Depot);
            if (!double.IsFinite(stop.Start ?? double.NaN) || (isLeft && !double.IsFinite(stop.Departure ?? double.NaN)))
            {
                findings.Report(
                    path,
                    $"The stop at '{stop.Id}' needs a start and a departure. A route without any starts is given its times by 'orchestrator check'.");
            }

            var loads = place is Depot && !endsDay && !(beginsDay && stop.Loads == false);
            if (stop.Loads is { } stated && stated != loads && at >= done)
            {
                findings.Report(
                    $"{path}.loads",
                    "A trip is loaded at every depot stop but the last of a day, and only a day's first stop may go without. Remove loads.");
            }

            var (stays, call) = (beginsDay || stops[at - 1].Index == index, book.Calls.ElementAtOrDefault(index));
            var (distance, duration) = stays ? (0, 0) : (legs.Distance(stops[at - 1].Index, index), legs.Duration(stops[at - 1].Index, index));
            visits.Add(new Visit(path, stop, place, beginsDay, loads, distance, duration)
            {
                Call = call,
                Service = type is null ? 0 : call?.Service(type, beginsDay ? null : visits[^1].Place) ?? 0,
                IsDone = at < done,
            });
            if (!stays)
            {
                findings.StandIns.Drive(legs, stops[at - 1].Index, index, (double)(type?.DistanceCost ?? 0), travelPath);
            }
        }

        return visits;
    }
}
