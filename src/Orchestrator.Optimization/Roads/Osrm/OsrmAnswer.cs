using System.Text.Json.Serialization;

namespace Orchestrator.Optimization.Roads.Osrm;

/// <summary>What is read of an answer of OSRM's HTTP API v1, of any service.</summary>
/// <param name="Code"><c>Ok</c>, or the kind of error.</param>
/// <param name="Distances">In metres, from each source to each destination. Null where there is no route.</param>
/// <param name="Durations">In seconds.</param>
internal sealed record OsrmAnswer(
    string? Code,
    string? Message,
    [property: JsonPropertyName("data_version")] string? DataVersion,
    double?[]?[]? Distances,
    double?[]?[]? Durations,
    OsrmWaypoint?[]? Sources,
    OsrmWaypoint?[]? Destinations,
    OsrmRoute[]? Routes);

/// <param name="Distance">Metres from the given point to where it was put on a road.</param>
internal sealed record OsrmWaypoint(double? Distance);

internal sealed record OsrmRoute(OsrmLeg[]? Legs);

internal sealed record OsrmLeg(OsrmStep[]? Steps);

internal sealed record OsrmStep(OsrmLine? Geometry);

/// <param name="Coordinates">Each is longitude, then latitude.</param>
internal sealed record OsrmLine(double[][]? Coordinates);
