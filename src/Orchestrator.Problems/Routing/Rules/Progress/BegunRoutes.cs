using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>Validates that the routes of a day's progress can have happened. Whether they kept the rules does not matter.</summary>
internal sealed class BegunRoutes(RoutingProblem problem, RequestValidation request)
{
    private readonly OrderBook book = new(problem);
    private readonly OrderNames names = new(problem, request);
    private readonly IssueList issues = request.Issues;
    private readonly double now = (double)problem.Progress!.Now;
    private readonly Dictionary<string, string> mentionedAt = [];
    private readonly Dictionary<string, string> groupsServedAt = [];
    private readonly List<(string Id, decimal Share)> partsDone = [];

    public void Validate(RouteProgress route, string path)
    {
        if (route.Done is [_, ..] done)
        {
            ValidateTimes(route, done, path);
            ValidateStops(route, done, path);
            ValidateBreaks(route, done, path);
        }
        else if (route is { Position: not null } or { OnBoard: [_, ..] } or { Breaks: [_, ..] } or { Finished: true })
        {
            issues.Add($"{path}.done", "A vehicle that has left has stops. List them, from its depot on; give one that has not left only assigned orders.");
        }

        if (route is { Finished: true } and ({ Position: not null } or { OnBoard: [_, ..] } or { Assigned: [_, ..] }))
        {
            issues.Add($"{path}.finished", "A vehicle that has finished has no position, goods on board or assigned orders. Remove those, or finished.");
        }

        foreach (var (idPath, id) in route.OnBoard.At($"{path}.onBoard"))
        {
            ValidateOnBoard(idPath, id);
        }

        foreach (var (idPath, id) in route.Assigned.At($"{path}.assigned"))
        {
            ValidateAssigned(idPath, id);
        }
    }

    private void ValidateTimes(RouteProgress route, IReadOnlyList<RouteStop> done, string path)
    {
        var clock = 0.0;
        foreach (var (at, stop) in done.Index())
        {
            var (stopPath, isEnd) = ($"{path}.done[{at}]", route.Finished == true && at == done.Count - 1 && CallAt(stop.Id) is null);
            if (stop.Start is not { } start || (stop.Departure ?? (isEnd ? start : null)) is not { } departure)
            {
                issues.Add(
                    stopPath,
                    $"The stop at '{stop.Id}' needs its start and its departure. If the vehicle is still there, give the departure that you expect.");
                continue;
            }

            if (Findings.Exceeds(start, now))
            {
                issues.Add($"{stopPath}.start", $"'{stop.Id}' starts at {start}, after now. List only what has begun.");
            }
            else if (Findings.Exceeds(clock, start) || Findings.Exceeds(start, departure))
            {
                issues.Add(stopPath, $"The stop at '{stop.Id}' runs from {start} to {departure}, after one that ended at {clock}. Give the times in order.");
            }

            issues.Between($"{stopPath}.departure", departure, 0, 10 * Limits.Magnitude);
            request.Day($"{stopPath}.day", stop.Day ?? 1);
            clock = departure;
        }

        if (route.Position is not null && Findings.Exceeds(clock, now))
        {
            issues.Add($"{path}.position", $"The vehicle leaves its last stop at {clock}, after now, so it cannot be elsewhere. Remove position.");
        }
    }

    private void ValidateStops(RouteProgress route, IReadOnlyList<RouteStop> done, string path)
    {
        var type = problem.VehicleTypes.First(type => type.Id == route.VehicleType);
        if (done[0].Id != type.Depot && type.OtherDepots?.Contains(done[0].Id) != true)
        {
            issues.Add($"{path}.done[0].id", $"The route begins at '{done[0].Id}'. Begin it at the depot of '{type.Id}', such as '{type.Depot}'.");
        }

        List<(string Path, string Shipment, decimal Share)> riding = [];
        void Strand(string where)
        {
            riding.ForEach(pickup => issues.Add(pickup.Path, $"'{pickup.Shipment}' is picked up and still on board {where}. List its delivery before that."));
            riding.Clear();
        }

        foreach (var (stopPath, stop) in done.At($"{path}.done"))
        {
            var place = issues.Reference($"{stopPath}.id", stop.Id, book.IndexOf.Keys, "place") ? book.Places[book.IndexOf[stop.Id]] : null;
            if (place is Waypoint)
            {
                issues.Add($"{stopPath}.id", $"'{stop.Id}' is a vehicle's position, and no stop that is done. Remove it.");
            }
            else if (place is Depot)
            {
                Strand($"at '{stop.Id}'");
            }
            else if (CallAt(stop.Id) is { } call && IsNewPart(stopPath, call, stop.Share ?? 1))
            {
                var share = stop.Share ?? 1;
                if (call.IsPickupEnd)
                {
                    riding.Add((stopPath, call.OrderId, share));
                }
                else if (riding.FindIndex(pickup => pickup.Shipment == call.Shipment?.Id && Call.IsSameShare(pickup.Share, share)) is >= 0 and var at)
                {
                    riding.RemoveAt(at);
                }
                else if (call.Shipment is not null)
                {
                    issues.Add(stopPath, $"'{call.OrderId}' is delivered, and this vehicle has not picked it up. List its pickup before.");
                }
            }
        }

        if (route.Finished == true)
        {
            Strand("when the day has finished");
        }
    }

    private void ValidateBreaks(RouteProgress route, IReadOnlyList<RouteStop> done, string path)
    {
        foreach (var (breakPath, taken) in route.Breaks.At($"{path}.breaks"))
        {
            issues.NotNegative($"{breakPath}.duration", taken.Duration);
            request.Day($"{breakPath}.day", taken.Day ?? 1);
            if (Findings.Exceeds(done[0].Start, taken.Start) || Findings.Exceeds(taken.Start, now))
            {
                issues.Add($"{breakPath}.start", $"The break starts at {taken.Start}. List only those that began between the route's first stop and now.");
            }
        }
    }

    private void ValidateOnBoard(string path, string id)
    {
        if (names.StopsOf(path, id) is not [var stop, ..])
        {
            return;
        }

        switch (book.CallOf(stop))
        {
            case { Shipment: not null }:
                issues.Add(path, $"'{id}' belongs to a shipment, which is on board once its pickup is done. Remove it here.");
                break;
            case { Parts: > 1 }:
                issues.Add(path, $"'{id}' is split into several loads. Make the one on board a customer of its own.");
                break;
            case var call:
                IsNewPart(path, call, share: 1);
                break;
        }
    }

    private void ValidateAssigned(string path, string id)
    {
        var stops = names.StopsOf(path, id);
        if (stops is [var end] && book.CallOf(end).Shipment is { } shipment)
        {
            issues.Add(path, $"'{id}' is one end of a shipment. Assign '{shipment.Id}' as a whole.");
        }
        else if (stops is [var first, ..])
        {
            IsFirstMention(path, first);
        }
    }

    private Call? CallAt(string id) => book.IndexOf.TryGetValue(id, out var index) ? book.Calls.ElementAtOrDefault(index) : null;

    private bool IsNewPart(string path, Call call, decimal share)
    {
        var id = call.Place.Id;
        if (call.Parts == 1 && !IsFirstMention(path, id))
        {
            return false;
        }

        if (call.Group is { } group && !groupsServedAt.TryAdd(group, path))
        {
            issues.Add(path, $"The group '{group}' is already served at {groupsServedAt[group]}. Remove one of the two.");
        }

        var fits = call.HasPart(share, partsDone.Where(part => part.Id == id).Select(part => part.Share));
        if (fits)
        {
            partsDone.Add((id, share));
        }
        else
        {
            issues.Add($"{path}.share", call.ShareFault(share));
        }

        return fits;
    }

    private bool IsFirstMention(string path, string stop)
    {
        var isFirst = mentionedAt.TryAdd(stop, path);
        if (!isFirst)
        {
            issues.Add(path, $"'{stop}' is also at {mentionedAt[stop]}. An order is done, on board or assigned: name it once.");
        }

        return isFirst;
    }
}
