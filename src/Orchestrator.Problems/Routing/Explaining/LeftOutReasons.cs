using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Manifests;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Roads;
using Orchestrator.Problems.Routing.Checking;

namespace Orchestrator.Problems.Routing.Explaining;

/// <summary>
/// Says why each order is left out, by trying to fit it into the plan as it stands. Every cost and every broken rule that it quotes
/// is the checker's. It does not try everything, so it says what was found, and never that nothing could be.
/// </summary>
internal sealed class LeftOutReasons
{
    // It runs after the time limit, so its work is counted. The orders with the highest penalties come first.
    private const int MostTrials = 600;
    private const int MostPlacesScanned = 150_000;
    private const int LeastTrialsEach = 3;
    private const int MostTrialsEach = 40;
    private const int MostTypesNamed = 3;

    private const string NotTried = "The search found no cheaper plan that serves it. Too many orders are left out to try each by itself.";

    private readonly RoutingProblem problem;
    private readonly RoutingPlan plan;
    private readonly OrderBook book;
    private readonly List<Openings> routes;

    /// <summary>In this one nothing is required or charged beyond the routes that are given, so that one route can be checked alone.</summary>
    private readonly RoutingProblem routeByRoute;
    private readonly Dictionary<int, double> routeCosts = [];
    private readonly int trialsEach;
    private int trials;
    private int placesScanned;

    private LeftOutReasons(RoutingProblem problem, RoutingPlan plan, int leftOut)
    {
        (this.problem, this.plan, book) = (problem, plan, OrderBook.Of(problem));

        // The other half is for routes of their own.
        trialsEach = Math.Clamp(MostTrials / 2 / leftOut, LeastTrialsEach, MostTrialsEach);
        var roads = problem.VehicleTypes.Select(type => type.Travel ?? problem.Travel).Distinct()
            .ToDictionary(travel => travel, travel => new RoadNetwork(travel, book.Places));
        routes =
        [
            .. Manifest.Of(problem, plan).Workdays.GroupBy(workday => workday.Vehicle - 1)
                .Where(days => problem.Progress?.Routes?.ElementAtOrDefault(plan.Routes[days.Key].Continues ?? -1)?.Finished != true)
                .Select(days => new Openings(days.Key, plan.Routes[days.Key], [.. days], book, roads[days.First().Type!.Travel ?? problem.Travel])),
        ];
        routeByRoute = problem with
        {
            Customers = [.. problem.Customers.Select(customer => customer with { Penalty = 0, Group = null })],
            Shipments = problem.Shipments?.Select(shipment => shipment with { Penalty = 0 }).ToList(),
            LongestWorkdayCost = null,
        };
    }

    /// <param name="plan">It has passed the checker.</param>
    public static RoutingPlan AddTo(RoutingProblem problem, RoutingPlan plan)
    {
        if (LeftOutOrder.AllOf(problem, plan) is not [_, ..] leftOut)
        {
            return plan.Reasons is null ? plan : plan with { Reasons = null };
        }

        var reasons = new LeftOutReasons(problem, plan, leftOut.Count);
        var found = leftOut.OrderByDescending(order => order.Penalty).ToDictionary(order => order, reasons.Of);
        return plan with { Reasons = leftOut.DistinctBy(order => order.Id).ToDictionary(order => order.Id, order => found[order]) };
    }

    /// <summary>A phase that was cut off has given no reasons, nor has an earlier release. Whoever shows such a result adds them.</summary>
    public static SolveResult AddIfMissing(Problem? problem, SolveResult result) =>
        problem is RoutingProblem routing
        && result.Plan is { ValueKind: JsonValueKind.Object } json
        && json.TryGetProperty("unserved", out _)
        && !json.TryGetProperty("reasons", out _)
        && json.Deserialize<RoutingPlan>(ContractJson.Options) is { } plan
        && RoutingChecker.Check(routing, plan).Passed
            ? result with { Plan = JsonSerializer.SerializeToElement(AddTo(routing, plan), ContractJson.WithoutNulls) }
            : result;

    private static string Amount(double value) => Math.Abs(value) is > 0 and < 1 ? $"{value:G3}" : $"{value:0.##}";

    private string Of(LeftOutOrder order)
    {
        var calls = order.Places.Select(place => book.CallOf(place.Id)).ToArray();
        var newcomer = new Newcomer(calls, Math.Min(order.Share, calls[0].WholeShare));
        var pin = problem.Pins?.FirstOrDefault(pin => pin.Stops.SelectMany(book.StopsOf).Intersect(calls.Select(call => call.Place.Id)).Any());
        var types = problem.VehicleTypes.Where(type => Bar(type, newcomer, pin) is null).ToList();
        if (types.Count == 0)
        {
            var bars = problem.VehicleTypes.Take(MostTypesNamed).Select(type => $"'{type.Id}' {Bar(type, newcomer, pin)}");
            return $"No vehicle can take it: {string.Join("; ", bars)}{(problem.VehicleTypes.Count > MostTypesNamed ? "; and so on" : "")}.";
        }

        var partners = pin?.Stops.Where(id => book.StopsOf(id).Any(stop => calls.All(call => call.Place.Id != stop))).ToList();
        return partners is [var partner, ..]
                ? $"It is pinned to '{partner}'{(partners.Count > 1 ? " and others" : "")}, and no cheaper plan was found that serves them together."
            : trials < MostTrials && placesScanned < MostPlacesScanned ? Try(newcomer, types)
            : NotTried;
    }

    /// <summary>Why a type can never take the order, or null.</summary>
    private string? Bar(VehicleType type, Newcomer order, RoutePin? pin)
    {
        var call = order.First;
        var tooMuch = book.Loads.Select((name, load) =>
                (Name: name, Size: Math.Max(call.Brought[load], call.Taken[load]) * order.Share, Room: book.Capacity(type, load)))
            .FirstOrDefault(load => load.Size > load.Room + (decimal)Findings.Tolerance);
        return type.Count == 0 || problem.MaxVehicles == 0 ? "has no vehicle"
            : call.VehicleTypes?.Contains(type.Id) == false ? "is not among its vehicleTypes"
            : (pin?.VehicleType ?? type.Id) != type.Id ? "is not the type that it is pinned to"
            : (call.Skills ?? []).Except(type.Skills ?? []).FirstOrDefault() is { } skill ? $"lacks the skill '{skill}'"
            : tooMuch.Name is not null ? $"carries {$"{tooMuch.Room:0.######} {tooMuch.Name}".TrimEnd()}, and the order has {tooMuch.Size:0.######}"
            : null;
    }

    private string Try(Newcomer order, List<VehicleType> types)
    {
        var penalty = (double)(order.First.Penalty * order.Share ?? 0);
        var admitted = routes.FindAll(route => types.Contains(route.Type));
        placesScanned += plan.Routes.Sum(route => route.Stops.Count);
        var openings = admitted.SelectMany(route => route.For(order)).OrderBy(opening => (opening.Mistiming, opening.Detour)).ToList();
        var inRoutes = openings.Take(trialsEach).Select(opening => Fit(opening.Route, opening.Sequence())).OfType<Trial>().Take(LeastTrialsEach).ToList();
        var ownRoutes = types.SelectMany(type => OwnRoutesOf(type, order)).Take(trialsEach).ToList();
        var alone = ownRoutes.Where(sequence => inRoutes.Count == 0 || IsSpare(sequence.VehicleType))
            .Select(sequence => Fit(plan.Routes.Count, sequence))
            .OfType<Trial>()
            .ToList();
        var best = inRoutes.Concat(alone.Where(trial => IsSpare(trial.Timed.VehicleType))).MinBy(trial => trial.Cost);
        if (best is not null && (inRoutes.Count > 0 || admitted.Count == 0))
        {
            return Weigh(best, penalty);
        }

        if (alone.Count == 0 && ownRoutes.Count > 0)
        {
            var faults = ownRoutes.DistinctBy(own => own.VehicleType).Take(MostTypesNamed).Select(own => $"With '{own.VehicleType}': {Fault(own)}");
            return $"Even on a route of its own it breaks a rule. {string.Join(' ', faults)}";
        }

        // What keeps a type from serving it at all says nothing about the other routes.
        openings.RemoveAll(opening => !alone.Exists(trial => trial.Timed.VehicleType == plan.Routes[opening.Route].VehicleType));
        var detour = openings.Select(opening => opening.Detour).DefaultIfEmpty().Min();
        var crowding = admitted.Count == 0 ? ""
            : openings is not [var likeliest, ..] ? "No route that may take it has room for it. "
            : detour > penalty && double.IsFinite(detour) ? $"The least detour to it would cost {Amount(detour)}, which is more than its penalty. "
            : $"No place for it was found in the routes as they stand. At the likeliest, on route {likeliest.Route + 1}: {Fault(likeliest.Sequence())} ";
        return crowding + (best is null ? "No vehicle that could take it is spare." : Weigh(best, penalty));
    }

    private string Weigh(Trial best, double penalty)
    {
        var how = best.Route < plan.Routes.Count ? $"on route {best.Route + 1}" : $"with a further '{best.Timed.VehicleType}'";
        var cost = best.Cost;
        if (cost < penalty)
        {
            // Some rules and costs are those of the whole plan.
            var changed = plan with { Routes = [.. plan.Routes.Take(best.Route), best.Timed, .. plan.Routes.Skip(best.Route + 1)] };
            var (before, after) = (RoutingChecker.Check(problem, plan), RoutingChecker.Check(problem, changed));
            trials += plan.Routes.Count;
            if (!after.Passed)
            {
                return $"Serving it {how} would break a rule of the whole plan: {after.Violations[0].Message}";
            }

            cost = after.Cost - before.Cost + penalty;
        }

        return cost < penalty * (1 - Gaps.Tolerance)
            ? $"Serving it {how} would add {Amount(cost)}, which is less than its penalty of {Amount(penalty)}. The search stopped before it found that."
            : $"Its penalty is {Amount(penalty)}, and the cheapest way that was found to serve it, {how}, would add {Amount(cost)}.";
    }

    private bool IsSpare(string type) => !(plan.Routes.Count >= problem.MaxVehicles)
        && !(plan.Routes.Count(route => route.VehicleType == type) >= problem.VehicleTypes.First(known => known.Id == type).Count);

    /// <summary>From each home of a type, on the last day that the order allows.</summary>
    private IEnumerable<VehicleRoute> OwnRoutesOf(VehicleType type, Newcomer order)
    {
        int? day = problem.Days > 1 ? Enumerable.Range(1, problem.Days.Value).LastOrDefault(order.MayGoOn, 1) : null;
        RouteStop At(string id) => new() { Id = id, Day = day };

        return
            from home in (type.OtherDepots ?? []).Prepend(type.Depot)
            from dock in type.StartsEmpty == true ? type.ReloadAt ?? [] : [home]
            select new VehicleRoute
            {
                VehicleType = type.Id,
                Stops =
                [
                    .. dock == home ? [] : new[] { At(home) with { Loads = false } },
                    At(dock),
                    .. order.On(day),
                    .. type.EndsAtLastStop == true ? [] : new[] { At(type.EndDepot ?? home) },
                ],
            };
    }

    /// <returns>Null if the sequence breaks a rule.</returns>
    private Trial? Fit(int route, VehicleRoute sequence)
    {
        trials++;
        if (SequenceTimer.Time(problem, sequence) is not { } timed || CheckAlone(timed) is not { Passed: true } check)
        {
            return null;
        }

        if (!routeCosts.TryGetValue(route, out var before))
        {
            before = routeCosts[route] = route < plan.Routes.Count ? CheckAlone(plan.Routes[route]).Cost : 0;
        }

        return new Trial(route, timed, check.Cost - before);
    }

    private string Fault(VehicleRoute sequence) =>
        CheckAlone(SequenceTimer.TimeAnyway(problem, sequence) ?? sequence).Violations.FirstOrDefault(fault => !OwnRoutes.IsLackOfTimes(fault))?.Message
            ?? "No timetable keeps every rule.";

    private PlanCheck CheckAlone(VehicleRoute route)
    {
        var check = RoutingChecker.Check(routeByRoute, new RoutingPlan { Routes = [route] });
        return check with { Violations = [.. check.Violations.Where(fault => fault.Path != "plan.routes")] };
    }

    /// <param name="Cost">What it adds to the route's.</param>
    private sealed record Trial(int Route, VehicleRoute Timed, double Cost);
}
