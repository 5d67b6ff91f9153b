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

    [Description("Duration is distance / speed. Default: 1.")]
    public double? Speed { get; init; }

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
}

public enum LegRounding
{
    None,
    Nearest,
    Floor,
}
