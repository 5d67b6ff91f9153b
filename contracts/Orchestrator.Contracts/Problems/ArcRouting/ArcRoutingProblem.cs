using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("Vehicles collect along the required streets of a road graph, and empty at dump sites.")]
public sealed record ArcRoutingProblem : Problem
{
    [Description("The whole road graph. Any street may be driven any number of times.")]
    public required IReadOnlyList<Street> Streets { get; init; }

    public required IReadOnlyList<StreetVehicleType> VehicleTypes { get; init; }

    [Description("Where vehicles may empty, as often as they need. Default: none, so a route is one trip that ends loaded at its depot.")]
    public IReadOnlyList<DumpSite>? DumpSites { get; init; }

    [Description("Every end of a street, with coordinates for maps. Default: the ends that the streets name.")]
    public IReadOnlyList<Junction>? Junctions { get; init; }

    [Description("Driving a street takes its length / speed. Default: 1.")]
    public double? Speed { get; init; }

    [Description("The most routes of all types together. Default: no limit beyond each type's count.")]
    public int? MaxVehicles { get; init; }
}

public sealed record Junction : Place;

public sealed record Street
{
    [Description("Unique among the streets.")]
    public required string Id { get; init; }

    [Description("The junction at one end.")]
    public required string From { get; init; }

    [Description("The junction at the other end.")]
    public required string To { get; init; }

    public required decimal Length { get; init; }

    [Description("It may be driven only from 'from' to 'to'. Default: false.")]
    public bool? OneWay { get; init; }

    [Description("Collected whole, in one pass.")]
    public decimal Demand { get; init; }

    [Description("Whether it must be served. Default: true if it has a demand.")]
    public bool? Required { get; init; }

    [Description("Time that serving it adds to driving it.")]
    public decimal ServiceTime { get; init; }

    [Description("The vehicle types that may serve it. All may drive it. Default: all.")]
    public IReadOnlyList<string>? VehicleTypes { get; init; }
}

public sealed record DumpSite
{
    [Description("The junction where it lies.")]
    public required string Junction { get; init; }

    [Description("Time that emptying a vehicle takes.")]
    public decimal DumpTime { get; init; }
}

[Description("Identical vehicles, each driving at most one route.")]
public sealed record StreetVehicleType
{
    public required string Id { get; init; }

    [Description("Default: unlimited.")]
    public int? Count { get; init; }

    [Description("The most that it holds.")]
    public required decimal Capacity { get; init; }

    [Description("The junction where each route starts and ends.")]
    public required string Depot { get; init; }

    [Description("The junctions of the dump sites that it may use. Default: all.")]
    public IReadOnlyList<string>? DumpAt { get; init; }

    [Description("It must dump after the last street that it serves. Default: true if it may use a dump site.")]
    public bool? ReturnsEmpty { get; init; }

    [Description("Cost of each route.")]
    public decimal FixedCost { get; init; }

    [Description("Cost of each unit driven, serving or not. Default: 1.")]
    public decimal DistanceCost { get; init; } = 1;

    [Description("Bounds a whole route: driving, serving and dumping.")]
    public decimal? MaxDuration { get; init; }
}
