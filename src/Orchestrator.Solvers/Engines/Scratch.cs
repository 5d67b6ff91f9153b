namespace Orchestrator.Solvers.Engines;

/// <summary>An array that is reused from call to call, so that re-solving allocates nothing.</summary>
internal sealed class Scratch<T>
{
    private T[] items = new T[16];
    private int length;

    public Span<T> Span => items.AsSpan(0, length);

    /// <summary>Sets the length. What it held is lost.</summary>
    public Span<T> Resize(int count)
    {
        if (count > items.Length)
        {
            items = new T[Math.Max(count, 2 * items.Length)];
        }

        length = count;
        return Span;
    }
}
