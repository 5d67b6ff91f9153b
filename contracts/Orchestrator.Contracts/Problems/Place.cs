using System.ComponentModel;
using System.Text.Json;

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

    [Description("The id of its row in the matrices, which many places may share. A leg within one location is 0. Default: its own id.")]
    public string? Location { get; init; }

    [Description("What people call it. It comes back in a routing plan.")]
    public string? Name { get; init; }

    [Description("Any list or object. It comes back in a routing plan.")]
    public JsonElement? Tags { get; init; }
}
