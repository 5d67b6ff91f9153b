using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>A stop of a plan with its place, and the leg that leads to it: none at the start of a workday.</summary>
/// <param name="Loads">Whether a trip is loaded here.</param>
/// <param name="Duration">Of the leg on free roads.</param>
internal sealed record Visit(string Path, RouteStop Stop, Place Place, bool BeginsDay, bool Loads, double Distance, double Duration)
{
    /// <summary>Null unless an order is served here.</summary>
    public Call? Call { get; init; }

    /// <summary>How long serving the order takes, with its setup.</summary>
    public decimal Service { get; init; }

    /// <summary>Whether it has happened already. It then counts towards costs and limits, but is not judged.</summary>
    public bool IsDone { get; init; }

    public int Day => Stop.Day ?? 1;

    public decimal Share => Math.Clamp(Stop.Share ?? 1, 0, 1);
}
