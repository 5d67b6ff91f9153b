using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Search;

/// <summary>The legs by row in both directions. A missing road is dear but finite, so that a search can pass through it.</summary>
internal sealed class SearchRoads
{
    private readonly int size;
    private readonly double[] outward;
    private readonly double[] inward;

    public SearchRoads(CyclicInstance instance)
    {
        size = instance.Size;
        MissingRoadCost = instance.CostCeiling;
        outward = instance.HasMissingRoads ? Array.ConvertAll(instance.Legs, leg => Math.Min(leg, MissingRoadCost)) : instance.Legs;
        inward = instance.Symmetric ? outward : [.. Enumerable.Range(0, outward.Length).Select(at => outward[(at % size * size) + (at / size)])];
    }

    public double MissingRoadCost { get; }

    public ReadOnlySpan<double> From(int place) => outward.AsSpan(place * size, size);

    public ReadOnlySpan<double> To(int place) => inward.AsSpan(place * size, size);
}
