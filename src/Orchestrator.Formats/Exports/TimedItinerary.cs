using System.Globalization;
using Orchestrator.Optimization.Manifests;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Exports;

/// <summary>The columns of a plan whose stops have times. Those of a rule are there only if the plan has any use for them.</summary>
internal static class TimedItinerary
{
    /// <summary>Imports may count columns, so those that only some plans have come after this one and the coordinates.</summary>
    public const string LastUsualFact = "closes";

    private static readonly (string Name, Func<Call, double?> Of)[] Times =
        [("arrival", call => call.Stop.Arrival), ("start", call => call.Stop.Start), ("departure", call => call.Stop.Departure)];

    /// <param name="vehicle">The header of a vehicle's number.</param>
    public static Itinerary Of(Manifest plan, WallClock clock, string vehicle)
    {
        bool IsUsed(Fact fact) => plan.Workdays.Any(workday => workday.Calls.Any(call => fact.Of(workday, call) is not null));

        List<Fact> facts = [.. Usual(clock), .. Further(plan, clock).Where(IsUsed)];
        return new([vehicle, "vehicleType", "day"], [.. facts.Select(fact => fact.Name)],
        [
            .. plan.Workdays.Select(workday => new Tour(
                [workday.Vehicle, workday.VehicleType, workday.Day],
                [.. workday.Calls.Select(call => new Visit(call.Site, [.. facts.Select(fact => fact.Of(workday, call))]))])),
        ]);
    }

    private static List<Fact> Usual(WallClock clock) =>
    [
        .. Times.Where(_ => clock.SecondsPerUnit is not null).Select(time =>
            new Fact($"{time.Name}Clock", (workday, call) => clock.Reading(time.Of(call), workday.Day))),
        new("trip", (_, call) => call.Trip),
        .. Times.Select(time => new Fact(time.Name, (_, call) => Manifest.Tidy(time.Of(call)))),
        new("quantity", (_, call) => call.Site.IsStop ? call.Unloaded[""] : null),
        new("distance", (_, call) => call.Distance),
        new("opens", (_, call) => call.Window?[0]),
        new(LastUsualFact, (_, call) => call.Window?[1]),
    ];

    private static List<Fact> Further(Manifest plan, WallClock clock) =>
    [
        new("windows", (workday, call) => call.Windows.Count > (clock.SecondsPerUnit is null ? 1 : 0) ? CallWords.Windows(call, workday.Day, clock) : null),
        .. Loads(plan),
        new("shipment", (_, call) => call.Site.Shipment?.Id),
        new("share", (_, call) => call.Share),
        new("late", (_, call) => call.DueTime is null ? null : Manifest.Tidy(call.Lateness)),
        new("breaksBefore", (workday, call) =>
            call.Pauses.Count == 0 ? null : string.Join("; ", call.Pauses.Select(pause => clock.Between(pause.Start, pause.End, workday.Day)))),
        new("done", (_, call) => call.IsDone ? true : null),
        new("date", (workday, _) => clock.Calendar?.DateOf(workday.Day).ToString("O", CultureInfo.InvariantCulture)),
        .. Times.Select(time => new Fact($"{time.Name}At", (workday, call) =>
            time.Of(call) is { } at && clock.Calendar?.At(at, workday.Day) is { } moment ? PlanCalendar.Write(moment) : null)),
        new("tags", (_, call) => call.Site.Tags),
        new("vehicleName", (workday, _) => workday.Type?.Name),
        new("vehicleTags", (workday, _) => workday.Tags),
    ];

    private static IEnumerable<Fact> Loads(Manifest plan)
    {
        var collects = plan.Calls.Any(call => call.Site.IsStop && !call.Loaded.IsEmpty);
        foreach (var dimension in Load.Peak(plan.Calls.SelectMany(call => new[] { call.Loaded, call.Unloaded })).Dimensions)
        {
            var suffix = dimension.Length == 0 ? "" : $".{dimension}";
            yield return new($"quantity{suffix}", (_, call) => dimension.Length > 0 && call.Site.IsStop ? call.Unloaded[dimension] : null);
            yield return new($"pickup{suffix}", (_, call) => collects && call.Site.IsStop ? call.Loaded[dimension] : null);
            yield return new($"onBoard{suffix}", (_, call) => collects ? call.OnBoard[dimension] : null);
        }
    }

    private sealed record Fact(string Name, Func<Workday, Call, object?> Of);
}
