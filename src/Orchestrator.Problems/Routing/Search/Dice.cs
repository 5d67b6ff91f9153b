namespace Orchestrator.Problems.Routing.Search;

/// <summary>Seeded random numbers (SplitMix64). A seeded <see cref="Random"/> is several times slower, which shows in the search.</summary>
internal sealed class Dice(long seed)
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    private ulong state = Scramble((ulong)seed);

    public static ulong Scramble(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>From 0 up to, but not including, 1.</summary>
    public double Fraction() => (long)(Scramble(state += Step) >> 11) * (1.0 / (1L << 53));

    public int Below(int count) => (int)(((Scramble(state += Step) >> 32) * (ulong)count) >> 32);

    public bool Chance(double probability) => Fraction() < probability;

    public T Pick<T>(IReadOnlyList<T> items) => items[Below(items.Count)];
}
