namespace Orchestrator.Problems.Routing.Model;

/// <summary>The junctions, numbered from 0, at which a route enters and leaves a node. A depot's are the same.</summary>
internal readonly record struct StreetEnds(int Entry, int Exit);
