namespace Orchestrator.Optimization.Units;

/// <summary>What a kind knows of a problem that its fields do not tell, and that choosing units needs.</summary>
/// <param name="Errands">The most times that a best plan pays a weight, such as a fixed cost. A penalty is paid once.</param>
/// <param name="Legs">The most legs that a best plan drives.</param>
internal sealed record Extent(double Errands, double Legs = 0)
{
    /// <summary>No vehicle may set out earlier.</summary>
    public decimal Dawn { get; init; }

    /// <summary>When the first vehicle did set out, if any has. No origin lies later.</summary>
    public decimal? Begun { get; init; }

    /// <summary>Driving, with its rests and in traffic, takes at most so many times the duration of its legs.</summary>
    public double Slowdown { get; init; } = 1;

    /// <summary>The most that a best plan pays beside its weights and its legs, which may be infinite. Only asked for where weights are huge.</summary>
    public Func<double> OtherCosts { get; init; } = () => 0;

    /// <summary>Times are tied to the length of a day or a week, so their unit stays.</summary>
    public bool HasCalendar { get; init; }

    /// <summary>Distances are costs, with no rate between them.</summary>
    public bool DistanceIsCost { get; init; }
}
