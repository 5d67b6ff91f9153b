using System.ComponentModel;
using System.Text.Json;

namespace Orchestrator.Contracts;

[Description("The route of each vehicle that is used.")]
public sealed record RoutingPlan
{
    public required IReadOnlyList<VehicleRoute> Routes { get; init; }

    [Description("The optional customers and shipments that are left out, if any. For information: the routes decide who is served.")]
    public IReadOnlyList<string>? Unserved { get; init; }

    [Description("Why each of them is left out, by its id.")]
    public IReadOnlyDictionary<string, string>? Reasons { get; init; }
}

public sealed record VehicleRoute
{
    public required string VehicleType { get; init; }

    [Description(
        "In driving order, with every depot visit, the first and last too. A night is two stops at home: the last of one day and the first of a later one.")]
    public required IReadOnlyList<RouteStop> Stops { get; init; }

    [Description("The breaks and rests that it takes, each between two stops.")]
    public IReadOnlyList<RouteBreak>? Breaks { get; init; }

    [Description("Its vehicle type's name.")]
    public string? Name { get; init; }

    [Description("Its vehicle type's tags.")]
    public JsonElement? Tags { get; init; }

    [Description("The position, from 0, of the route of the request's progress that it goes on with.")]
    public int? Continues { get; init; }
}

public sealed record RouteBreak
{
    public required double Start { get; init; }

    public required double Duration { get; init; }

    [Description("The day, from 1, that its start belongs to. Default: 1.")]
    public int? Day { get; init; }

    [Description("Its start in ISO 8601, if the request has dates.")]
    public string? StartAt { get; init; }
}

[Description("A visit. A result gives all three times; an initial plan needs none.")]
public sealed record RouteStop
{
    public required string Id { get; init; }

    [Description("The day, from 1, that its times belong to. Default: 1.")]
    public int? Day { get; init; }

    [Description("False where a workday begins with no loading. Otherwise a trip is loaded at every depot stop but the last of a day.")]
    public bool? Loads { get; init; }

    public double? Arrival { get; init; }

    [Description("When service, refuelling, or loading at a depot begins.")]
    public double? Start { get; init; }

    public double? Departure { get; init; }

    [Description("Its arrival in ISO 8601, if the request has dates.")]
    public string? ArrivalAt { get; init; }

    [Description("Its start in ISO 8601, if the request has dates.")]
    public string? StartAt { get; init; }

    [Description("Its departure in ISO 8601, if the request has dates.")]
    public string? DepartureAt { get; init; }

    [Description("The name of its place or order.")]
    public string? Name { get; init; }

    [Description("The tags of its place or order.")]
    public JsonElement? Tags { get; init; }

    [Description("Of a split order, the share of each of its loads that this visit handles. Default: 1.")]
    public decimal? Share { get; init; }
}
