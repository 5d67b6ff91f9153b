using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>A stop of a plan with its place, and the leg that leads to it: none at the start of a workday.</summary>
/// <param name="Loads">Whether a trip is loaded here.</param>
internal sealed record Visit(string Path, RouteStop Stop, Place Place, bool BeginsDay, bool Loads, double Distance, double Duration)
{
    public int Day => Stop.Day ?? 1;
}
