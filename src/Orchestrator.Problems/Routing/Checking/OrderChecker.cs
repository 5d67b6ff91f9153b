using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>Checks who is served, how often and by which route: penalties, shares of split orders, groups and pins.</summary>
internal sealed class OrderChecker(RoutingProblem problem, OrderBook book, Findings findings)
{
    private readonly Dictionary<string, List<Service>> served = [];

    public void CheckRoute(string path, string type, List<Visit> route)
    {
        foreach (var (at, visit) in route.Index().Where(visit => visit.Item.Call is not null))
        {
            var earlier = served.TryGetValue(visit.Place.Id, out var known) ? known : served[visit.Place.Id] = [];
            CheckShare(visit, visit.Call!, earlier);
            earlier.Add(new Service(visit, path, type, at));
        }
    }

    public void CheckPlan()
    {
        foreach (var call in book.Calls.Where(call => call.Group is null && (call.Shipment is null || call.IsPickupEnd)))
        {
            CheckServed(call, served.GetValueOrDefault(call.Place.Id) ?? []);
        }

        foreach (var group in book.Calls.Where(call => call.Group is not null).GroupBy(call => call.Group, call => call.Place.Id))
        {
            if (group.Where(served.ContainsKey).ToList() is { Count: not 1 } chosen)
            {
                var who = chosen.Count == 0 ? "none is" : $"'{string.Join("', '", chosen)}' are";
                findings.Report("plan.routes", $"Exactly one customer of the group '{group.Key}' must be served, and {who}.");
            }
        }

        foreach (var pin in problem.Pins ?? [])
        {
            CheckPin(pin);
        }
    }

    private void CheckShare(Visit visit, Call call, List<Service> earlier)
    {
        if (call.Parts == 1 && earlier.Count > 0)
        {
            findings.Report(visit.Path, $"'{visit.Place.Id}' is also served at {earlier[0].Visit.Path}.");
        }
        else if (!call.HasPart(visit.Stop.Share ?? 1, earlier.Select(other => other.Visit.Share)))
        {
            findings.Report($"{visit.Path}.share", call.ShareFault(visit.Stop.Share ?? 1));
        }
    }

    private void CheckServed(Call call, List<Service> visits)
    {
        if (visits.Count >= call.Parts)
        {
            return;
        }

        var missing = Math.Max(0, 1 - visits.Sum(service => service.Visit.Share));
        if (call.Penalty is { } penalty)
        {
            findings.Charge("penalties", (double)(penalty * missing));
        }
        else
        {
            findings.Report(
                "plan.routes",
                visits.Count == 0 ? $"'{call.OrderId}' is not served." : $"A share of {missing:G9} of '{call.OrderId}' is not served.");
        }
    }

    private void CheckPin(RoutePin pin)
    {
        List<Service> VisitsTo(string id) => [.. book.StopsOf(id).SelectMany(stop => served.GetValueOrDefault(stop) ?? [])];

        var entries = pin.Stops.Select(VisitsTo).ToList();
        if (entries.SelectMany(visits => visits).OrderBy(service => !service.Visit.IsDone).ToList() is not [var first, ..] all)
        {
            return;
        }

        foreach (var stop in pin.Stops.SelectMany(book.StopsOf).Where(stop => (served.GetValueOrDefault(stop)?.Count ?? 0) < book.CallOf(stop).Parts))
        {
            findings.Report(first.Visit.Path, $"'{first.Visit.Place.Id}' is pinned to '{stop}', which is left out.");
        }

        foreach (var (visit, route, type, _) in all.Where(service => !service.Visit.IsDone))
        {
            if (route != first.Route)
            {
                findings.Report(visit.Path, $"'{visit.Place.Id}' is pinned to '{first.Visit.Place.Id}', which {first.Route} serves.");
            }
            else if (pin.VehicleType is { } pinned && pinned != type)
            {
                findings.Report(visit.Path, $"'{visit.Place.Id}' is pinned to '{pinned}', and served by '{type}'.");
            }
        }

        if (pin.Sequence == true)
        {
            CheckSequence([.. entries.Select(visits => visits.FindAll(service => service.Route == first.Route && !service.Visit.IsDone))]);
        }
    }

    private void CheckSequence(List<List<Service>> entries)
    {
        entries.RemoveAll(visits => visits.Count == 0);
        foreach (var (before, after) in entries.Zip(entries.Skip(1), (one, next) => (one.MaxBy(visit => visit.At)!, next.MinBy(visit => visit.At)!)))
        {
            if (after.At < before.At)
            {
                findings.Report(after.Visit.Path, $"'{after.Visit.Place.Id}' is served before '{before.Visit.Place.Id}', against the sequence of its pin.");
            }
        }
    }

    /// <param name="Route">The path of the route.</param>
    /// <param name="At">The position on it.</param>
    private sealed record Service(Visit Visit, string Route, string VehicleType, int At);
}
