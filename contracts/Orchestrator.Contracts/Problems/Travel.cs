using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("Distances and durations: either a metric over coordinates, or ids with matrices.")]
public sealed record Travel
{
    public TravelMetric? Metric { get; init; }

    [Description("How a metric's distance is rounded, leg by leg. Default: none.")]
    public LegRounding? Rounding { get; init; }

    [Description("Decimals kept by the rounding. Default: 0.")]
    public int? Decimals { get; init; }

    [Description("The Earth's radius for haversine, which sets the unit of distance: 3958.8 gives miles. Default: 6371.0088, for kilometres.")]
    public double? Radius { get; init; }

    [Description("Duration is distance / speed. Default: 1. On roads it serves only the estimate, in kilometres a unit of time.")]
    public double? Speed { get; init; }

    [Description("On roads: which of the operator's road servers to ask. Default: car.")]
    public string? Profile { get; init; }

    [Description("On roads with no server: how many times longer than a straight line a leg is estimated to be. Default: 1.3.")]
    public double? Detour { get; init; }

    [Description("On roads: multiplies every duration, as for a truck that is slower than its profile. Default: 1.")]
    public double? DurationFactor { get; init; }

    [Description("On roads: what a kilometre adds to a leg's distance. Default: 1.")]
    public double? KilometreWeight { get; init; }

    [Description("On roads: what an hour of driving adds to a leg's distance, so that driving time can be what costs. Default: 0.")]
    public double? HourWeight { get; init; }

    [Description("The place of each row and column of the matrices.")]
    public IReadOnlyList<string>? Ids { get; init; }

    [Description("From row to column, as driven. Null means no road.")]
    public IReadOnlyList<IReadOnlyList<double?>>? Distance { get; init; }

    [Description("From row to column. Default: distance.")]
    public IReadOnlyList<IReadOnlyList<double?>>? Duration { get; init; }
}

public enum TravelMetric
{
    /// <summary>Straight lines between x and y.</summary>
    Euclidean,

    /// <summary>Great circles between lat and lon, in kilometres unless a radius is given.</summary>
    Haversine,

    /// <summary>The quickest way by road between lat and lon, in kilometres, from the operator's server. With no server, an estimate.</summary>
    Road,
}

public enum LegRounding
{
    None,
    Nearest,
    Floor,
}
