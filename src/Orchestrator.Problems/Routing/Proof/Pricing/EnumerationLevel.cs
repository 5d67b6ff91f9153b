using System.Runtime.InteropServices;
using Orchestrator.Optimization.Labelling;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>A partial route that is being listed.</summary>
internal struct Partial
{
    public Label Label;

    /// <summary>The true cost, not the reduced one.</summary>
    public double Cost;

    public double Signature;

    /// <summary>One more than the position of the next in its hash chain, or 0.</summary>
    public int Next;

    public bool Dominated;
}

/// <summary>Partial routes with their customers, none of which dominates another.</summary>
/// <param name="ignored">From <see cref="ResourceSet.Ignored"/>.</param>
/// <param name="keepsAll">Whether a rule that labels do not know could make a dominated one the best. Then only ways to drive the
/// same stops are compared.</param>
internal sealed class EnumerationLevel(Network network, double[] ignored, bool keepsAll)
{
    private const int FirstCapacity = 64;

    private readonly Dictionary<ulong, int> chains = [];
    private Partial[] partials = [];
    private ulong[] sets = [];
    private double[] amounts = [];

    /// <summary>The length of a set of customers.</summary>
    public int Words { get; } = (network.Instance.CustomerCount + 63) / 64;

    public int Count { get; private set; }

    public ref Partial this[int index] => ref partials[index];

    public static ulong Hash(int seed, ReadOnlySpan<ulong> served)
    {
        var hash = (ulong)seed;
        foreach (var word in served)
        {
            hash = (hash * 0x9E3779B97F4A7C15) + word;
        }

        return hash;
    }

    public Span<ulong> Served(int index) => sets.AsSpan(index * Words, Words);

    public Span<double> Used(int index) => amounts.AsSpan(index * ignored.Length, ignored.Length);

    public void Clear()
    {
        chains.Clear();
        Count = 0;
    }

    public void Offer(in Partial offered, ReadOnlySpan<double> used, ReadOnlySpan<ulong> served)
    {
        ref var head = ref CollectionsMarshal.GetValueRefOrAddDefault(
            chains, Hash(offered.Label.Vertex, keepsAll ? [(ulong)offered.Label.Parent] : served), out _);
        for (ref var link = ref head; link != 0;)
        {
            ref var rival = ref partials[link - 1];
            var alike = rival.Label.Vertex == offered.Label.Vertex && rival.Label.Trail == offered.Label.Trail && rival.Signature == offered.Signature
                && (keepsAll ? rival.Label.Parent == offered.Label.Parent : Served(link - 1).SequenceEqual(served));
            if (alike && network.Resources.Dominates(rival.Cost, Used(link - 1), offered.Cost, used, ignored))
            {
                return;
            }

            if (alike && network.Resources.Dominates(offered.Cost, used, rival.Cost, Used(link - 1), ignored))
            {
                (rival.Dominated, link) = (true, rival.Next);
            }
            else
            {
                link = ref rival.Next;
            }
        }

        if (Count == partials.Length)
        {
            Array.Resize(ref partials, Math.Max(FirstCapacity, 2 * Count));
            Array.Resize(ref sets, partials.Length * Words);
            Array.Resize(ref amounts, partials.Length * ignored.Length);
        }

        partials[Count] = offered;
        partials[Count].Next = head;
        served.CopyTo(Served(Count));
        used.CopyTo(Used(Count));
        head = ++Count;
    }
}
