using Orchestrator.Contracts;
using static Orchestrator.Problems.Findings;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>What of a route has happened already.</summary>
/// <param name="Stops">How many of its first stops, its position among them.</param>
/// <param name="Now">Nothing further starts earlier.</param>
internal sealed record Past(int Stops, IReadOnlyList<RouteBreak> Breaks, double Now);

/// <summary>Checks that a plan goes on from what has been done, and charges the orders that it moves.</summary>
internal sealed class ProgressChecker(DayProgress? progress, OrderBook book, Findings findings)
{
    private readonly IReadOnlyList<RouteProgress> begun = progress?.Routes ?? [];
    private readonly double now = (double?)progress?.Now ?? double.NegativeInfinity;
    private readonly Dictionary<int, string> continuedBy = [];

    // By the id of the order's first stop.
    private readonly Dictionary<string, int> assignedTo = (progress?.Routes ?? []).Index()
        .SelectMany(route => (route.Item.Assigned ?? []).Select(id => (book.StopsOf(id)[0], route.Index)))
        .ToDictionary();

    public static bool IsSame(RouteBreak taken, RouteBreak other) => IsSame(taken.Start, other.Start) && IsSame(taken.Duration, other.Duration);

    /// <summary>Nothing has happened on a route that does not repeat it faithfully.</summary>
    public Past PastOf(VehicleRoute route, string path)
    {
        var none = new Past(0, [], now);
        if (route.Continues is not { } index)
        {
            return none;
        }

        var fault = index < 0 || index >= begun.Count ? $"The request's progress has no route {index}. Remove continues."
            : !continuedBy.TryAdd(index, path) ? $"Route {index} of the progress is also continued by {continuedBy[index]}."
            : begun[index].VehicleType != route.VehicleType ? $"Route {index} of the progress is driven by '{begun[index].VehicleType}'."
            : null;
        if (fault is not null)
        {
            findings.Report($"{path}.continues", fault);
            return none;
        }

        var (done, breaks) = (DoneBy(begun[index]), begun[index].Breaks ?? []);
        foreach (var taken in breaks.Where(taken => !(route.Breaks ?? []).Any(listed => IsSame(taken, listed))))
        {
            findings.Report($"{path}.breaks", $"The break that was taken at {taken.Start:G15} is missing.");
        }

        if (done.Zip(route.Stops).TakeWhile(stops => Repeats(stops.Second, stops.First)).Count() is var same && same < done.Count)
        {
            findings.Report(
                $"{path}.stops[{same}]",
                $"What has been done stays: this stop must be '{done[same].Id}', from {done[same].Start:G15} to {done[same].Departure:G15}.");
            return none;
        }

        if (begun[index].Finished == true && route.Stops.Count > done.Count)
        {
            findings.Report($"{path}.stops[{done.Count}]", "The vehicle has finished its day, and makes no further stop.");
        }

        return new Past(done.Count, breaks, now);
    }

    public void CheckRoute(VehicleRoute route, string path, List<Visit> visits)
    {
        if (progress is null)
        {
            return;
        }

        var further = visits.FindAll(visit => !visit.IsDone);
        foreach (var visit in further)
        {
            if (Exceeds(now, visit.Stop.Start))
            {
                findings.Report($"{visit.Path}.start", $"'{visit.Place.Id}' starts at {visit.Stop.Start:G15}, and it is already {progress.Now}.");
            }

            if (visit.Place is Waypoint)
            {
                findings.Report(visit.Path, $"'{visit.Place.Id}' is a vehicle's position, and only follows the stops that this vehicle has done.");
            }

            if (progress.MoveCost is { } cost && assignedTo.TryGetValue(visit.Place.Id, out var own) && own != route.Continues)
            {
                findings.Charge("moves", (double)(cost * visit.Share));
            }
        }

        if (further.Count < visits.Count)
        {
            CheckOnBoard(path, begun[route.Continues!.Value].OnBoard ?? [], [.. further.TakeWhile(visit => visit.Place is not Depot)]);
        }
    }

    public void CheckPlan()
    {
        foreach (var (index, route) in begun.Index().Where(route => route.Item.Done is [_, ..] && !continuedBy.ContainsKey(route.Index)))
        {
            findings.Report("plan.routes", $"No route continues route {index} of the progress, which '{route.VehicleType}' has begun.");
        }
    }

    private static bool IsSame(double? time, double? other) => !Exceeds(time, other) && !Exceeds(other, time);

    private static bool Repeats(RouteStop stop, RouteStop done) =>
        stop.Id == done.Id && IsSame(stop.Start, done.Start) && IsSame(stop.Departure, done.Departure)
        && IsSame((double)(stop.Share ?? 1), (double)(done.Share ?? 1));

    // A vehicle may wait at its position, so the departure from there is open.
    private List<RouteStop> DoneBy(RouteProgress route) =>
        [.. route.Done ?? [], .. route.Position is { } position ? [new RouteStop { Id = position.Id, Start = now }] : Array.Empty<RouteStop>()];

    private void CheckOnBoard(string path, IReadOnlyList<string> onBoard, List<Visit> restOfTrip)
    {
        foreach (var id in onBoard.Except(restOfTrip.Select(visit => visit.Place.Id)))
        {
            findings.Report(path, $"The goods of '{id}' are on board, and are not delivered on the trip that is under way.");
        }

        // The delivery of a shipment that has been picked up needs nothing more from a depot.
        bool NeedsLoading(Call call) => call.Delivers
            || ((call.LoadingTime > 0 || Exceeds((double)call.ReleaseTime, now))
                && (call.Shipment is null || restOfTrip.Exists(visit => ReferenceEquals(visit.Place, call.Shipment.Pickup))));

        foreach (var visit in restOfTrip.Where(visit => visit.Call is { } call && NeedsLoading(call) && !onBoard.Contains(visit.Place.Id)))
        {
            findings.Report(visit.Path, $"The goods of '{visit.Place.Id}' are not on board. Load them at a depot first.");
        }
    }
}
