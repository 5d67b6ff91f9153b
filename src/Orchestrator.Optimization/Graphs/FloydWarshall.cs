using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orchestrator.Optimization.Graphs;

internal static class FloydWarshall
{
    /// <summary>One round of the method: lets every leg of a table go by one node, with a stay there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Shorten(double[] legs, int nodes, int via, double stay)
    {
        var onward = legs.AsSpan(via * nodes, nodes);
        for (var from = 0; from < nodes; from++)
        {
            var row = legs.AsSpan(from * nodes, nodes);
            var (there, to) = (row[via] + stay, 0);
            for (; to + Vector<double>.Count <= nodes; to += Vector<double>.Count)
            {
                Vector.MinNative(Vector.LoadUnsafe(ref row[to]), Vector.Create(there) + Vector.LoadUnsafe(ref onward[to])).StoreUnsafe(ref row[to]);
            }

            for (; to < nodes; to++)
            {
                row[to] = double.MinNative(row[to], there + onward[to]);
            }
        }
    }
}
