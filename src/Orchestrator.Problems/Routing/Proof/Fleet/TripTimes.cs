namespace Orchestrator.Problems.Routing.Proof.Fleet;

/// <summary>
/// All that a vehicle's other trips need to know of a trip. If its loading starts by <paramref name="LatestStart"/>,
/// it is back <paramref name="Duration"/> later, but not before <paramref name="EarliestEnd"/>.
/// </summary>
internal readonly record struct TripTimes(double LatestStart, double EarliestEnd, double Duration)
{
    /// <summary>The least time for which it keeps a vehicle.</summary>
    public double Length => double.MaxNative(Duration, EarliestEnd - LatestStart);

    /// <summary>Starting before this only adds waiting.</summary>
    public double EarliestStart => EarliestEnd - Length;

    /// <summary>A whole route's times, of which only the least length of its longest workday matters to the others.</summary>
    public static TripTimes OfWorkday(double longest) => new(0, 0, longest);

    /// <summary>Whether the other fits wherever this one does.</summary>
    public bool IsAsTightAs(in TripTimes other) => LatestStart <= other.LatestStart && EarliestEnd >= other.EarliestEnd && Length >= other.Duration;
}
