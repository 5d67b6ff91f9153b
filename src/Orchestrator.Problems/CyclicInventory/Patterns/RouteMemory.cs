namespace Orchestrator.Problems.CyclicInventory.Patterns;

/// <summary>
/// What a route remembers of where it has been (ng-routes): at each supplier, which of the nearest others it visited
/// since it was last far from them. It may not return to those. A memory is one bit a neighbour.
/// </summary>
internal sealed class RouteMemory
{
    public const int States = 1 << Remembered;

    public const byte Forbidden = byte.MaxValue;

    private const int Remembered = 7;

    private readonly int size;
    private readonly byte[] next;

    public RouteMemory(CyclicInstance instance)
    {
        size = instance.Size;
        next = new byte[size * States * size];
        int[][] near = [[], .. instance.Sites.Select(supplier => instance.Network.Neighbours(supplier).Take(Remembered).ToArray())];
        foreach (var from in instance.Sites)
        {
            foreach (var to in instance.Sites)
            {
                int BitAtNext(int place) => place == to ? Forbidden : Array.IndexOf(near[to], place) is >= 0 and var bit ? 1 << bit : 0;
                next[(from * States * size) + to] = (byte)BitAtNext(from);
                for (var memory = 1; memory < 1 << near[from].Length; memory++)
                {
                    var lowest = near[from][int.TrailingZeroCount(memory)];
                    next[(((from * States) + memory) * size) + to] = (byte)(Next(from, memory & (memory - 1))[to] | BitAtNext(lowest));
                }
            }
        }
    }

    /// <summary>The memory on arriving at each supplier.</summary>
    public ReadOnlySpan<byte> Next(int place, int memory) => next.AsSpan(((place * States) + memory) * size, size);
}
