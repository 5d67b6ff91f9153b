using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Exports;

/// <summary>What one vehicle drives in one go.</summary>
/// <param name="Labels">What tells it from the others, such as its day and its vehicle.</param>
internal sealed record Tour(object?[] Labels, IReadOnlyList<Visit> Visits);

internal sealed record Visit(Site Site, object?[] Facts);

/// <summary>A plan of any kind as tours, with the names of their labels and of their visits' facts.</summary>
internal sealed record Itinerary(string[] LabelNames, string[] FactNames, IReadOnlyList<Tour> Tours);
