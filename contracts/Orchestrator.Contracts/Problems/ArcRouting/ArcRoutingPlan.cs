using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("The walk of each vehicle that is used.")]
public sealed record ArcRoutingPlan
{
    public required IReadOnlyList<StreetRoute> Routes { get; init; }
}

public sealed record StreetRoute
{
    public required string VehicleType { get; init; }

    [Description("Every street that it drives, in order, from its depot back to it.")]
    public required IReadOnlyList<StreetStep> Steps { get; init; }
}

[Description("One street, driven from end to end.")]
public sealed record StreetStep
{
    public required string Street { get; init; }

    [Description("The junction where the vehicle enters it.")]
    public required string From { get; init; }

    [Description("The junction where the vehicle leaves it.")]
    public required string To { get; init; }

    [Description("The street is served on this pass. Default: false.")]
    public bool? Serves { get; init; }

    [Description("The vehicle then empties at the dump site at 'to'. Default: false.")]
    public bool? Dumps { get; init; }

    [Description("When it reaches 'to', counted from the route's start. For information.")]
    public double? Arrival { get; init; }

    [Description("What it holds on reaching 'to'. For information.")]
    public decimal? Load { get; init; }
}
