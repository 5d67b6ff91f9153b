using System.ComponentModel;

namespace Orchestrator.Contracts;

/// <summary>Somewhere a vehicle stops. It needs coordinates unless travel is given as matrices.</summary>
public abstract record Place
{
    [Description("Unique among the problem's places.")]
    public required string Id { get; init; }

    public double? X { get; init; }

    public double? Y { get; init; }

    [Description("Latitude in degrees.")]
    public double? Lat { get; init; }

    [Description("Longitude in degrees.")]
    public double? Lon { get; init; }
}
