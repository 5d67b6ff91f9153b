using Orchestrator.Optimization.Lagrangian;

namespace Orchestrator.Problems.Routing.Bounds.Cuts;

/// <summary>What a cut is made from. Any value gives a valid cut or none, so it is safe to store.</summary>
/// <param name="Members">Errands in ascending order or, for a parity cut, junctions.</param>
/// <param name="LoadSize">The capacity in which a mixed fleet's loads are counted; 0 to count trips alike.</param>
/// <param name="Anchor">For a set of optional customers, the one whose visit makes a trip enter it.</param>
/// <param name="Load">Which load that capacity is for, counted from the tightest.</param>
internal sealed record Border(int[] Members, bool IsParity = false, long LoadSize = 0, int? Anchor = null, int Load = 0);

/// <summary>
/// A lower limit on the legs that cross a border, each weighted by its class. No depot is within the border. A cut changes only the
/// costs of legs, so pricing stays as easy.
/// </summary>
/// <param name="Entries">The customers at which a trip arrives within the border.</param>
/// <param name="Exits">The customers from which a trip sets out within it: the same, but for streets.</param>
internal sealed record BorderCut(Border Border, int[] Entries, int[] Exits, double[] Weights, PricedRow Row);

/// <summary>The master's cuts, with a bit for each at each customer, so that those a leg crosses are found in a few operations.</summary>
internal sealed class CutPool(int customers)
{
    private BorderCut[] cuts = [];
    private ulong[] entries = [];
    private ulong[] exits = [];

    public IReadOnlyList<BorderCut> All => cuts;

    public int Count => cuts.Length;

    public int Words { get; private set; }

    /// <summary>Stands for any depot.</summary>
    public int Outside => customers;

    public BorderCut this[int index] => cuts[index];

    public ReadOnlySpan<ulong> EntriesOf(int node) => entries.AsSpan(node * Words, Words);

    public ReadOnlySpan<ulong> ExitsOf(int node) => exits.AsSpan(node * Words, Words);

    public bool IsEntered(int cut, int node) => ((entries[(node * Words) + (cut / 64)] >> cut) & 1) != 0;

    public void Replace(IEnumerable<BorderCut> all)
    {
        cuts = [.. all];
        Words = (Count + 63) / 64;
        (entries, exits) = (new ulong[(customers + 1) * Words], new ulong[(customers + 1) * Words]);
        foreach (var (index, cut) in cuts.Index())
        {
            Array.ForEach(cut.Entries, node => entries[(node * Words) + (index / 64)] |= 1ul << index);
            Array.ForEach(cut.Exits, node => exits[(node * Words) + (index / 64)] |= 1ul << index);
        }
    }
}
