using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Search;

/// <summary>The legs by row in both directions. A missing road is dear but finite, so that a search can pass through it.</summary>
internal sealed class SearchRoads
{
    // In cost ceilings: enough that a plan with one such cost is dearer than any without.
    private const double Forbidden = 3;

    private readonly int size;
    private readonly double[] outward;
    private readonly double[] inward;

    public SearchRoads(InventoryModel model)
    {
        (size, Shift) = (model.Size, model.Network.Shift);
        ForbiddenCost = Forbidden * model.CostCeiling;
        outward = model.Network.HasMissingRoads ? Array.ConvertAll(model.Network.Legs, leg => Math.Min(leg, ForbiddenCost)) : model.Network.Legs;
        inward = model.Network.Symmetric ? outward : [.. Enumerable.Range(0, outward.Length).Select(at => outward[(at % size * size) + (at / size)])];
    }

    /// <summary>The cost of a missing road, and of a visit that is not allowed.</summary>
    public double ForbiddenCost { get; }

    public Shift? Shift { get; }

    public double Leg(int from, int to) => outward[(from * size) + to];

    public ReadOnlySpan<double> From(int place) => outward.AsSpan(place * size, size);

    public ReadOnlySpan<double> To(int place) => inward.AsSpan(place * size, size);
}
