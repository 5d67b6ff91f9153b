using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("How far the day has come. What has been done stays, and the plan and its cost are those of the whole day.")]
public sealed record DayProgress
{
    [Description("Nothing further starts before this time.")]
    public required decimal Now { get; init; }

    [Description("The vehicles that have set out or have been given orders. Each counts towards its type's count.")]
    public IReadOnlyList<RouteProgress>? Routes { get; init; }

    [Description("Cost of each order that is served by another vehicle than the one that it is assigned to. Default: 0.")]
    public decimal? MoveCost { get; init; }
}

[Description("What one vehicle has done, and what it has been given.")]
public sealed record RouteProgress
{
    public required string VehicleType { get; init; }

    [Description("Its stops so far, from its depot on, each with its start and departure as they happened. The last departure may lie ahead.")]
    public IReadOnlyList<RouteStop>? Done { get; init; }

    [Description("The breaks and rests that it has taken.")]
    public IReadOnlyList<RouteBreak>? Breaks { get; init; }

    [Description("Where it is now, if it has driven on from its last stop. The plan has this as a stop.")]
    public Waypoint? Position { get; init; }

    [Description("The customers whose goods it has loaded and not yet delivered. Shipments that it has picked up need no mention.")]
    public IReadOnlyList<string>? OnBoard { get; init; }

    [Description("Further customers and shipments that it has been given. Another vehicle may take them over, at moveCost each.")]
    public IReadOnlyList<string>? Assigned { get; init; }

    [Description("Whether its day has ended with its last stop. Default: false.")]
    public bool? Finished { get; init; }
}

public sealed record Waypoint : Place;
