using System.Runtime.InteropServices;
using Orchestrator.Solvers.Engines;

namespace Orchestrator.Solvers.Highs;

/// <summary>An array of integers in the width that the loaded build uses.</summary>
internal sealed class HighsIntegers(bool wide)
{
    private readonly Scratch<long> widened = new();

    public Span<int> From(Span<int> values) => wide ? Widen(values) : values;

    public ReadOnlySpan<int> From(ReadOnlySpan<int> values) => wide ? Widen(values) : values;

    /// <summary>Brings back what HiGHS wrote to the array that was made from these values.</summary>
    public void CopyBack(Span<int> values)
    {
        for (var i = 0; wide && i < values.Length; i++)
        {
            values[i] = (int)widened.Span[i];
        }
    }

    private Span<int> Widen(ReadOnlySpan<int> values)
    {
        var target = widened.Resize(values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            target[i] = values[i];
        }

        return MemoryMarshal.Cast<long, int>(target);
    }
}
