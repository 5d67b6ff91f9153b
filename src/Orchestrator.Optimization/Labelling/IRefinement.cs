namespace Orchestrator.Optimization.Labelling;

/// <summary>What dominance asks of two labels beyond comparing their resources one by one.</summary>
internal interface IRefinement
{
    /// <summary>A few bits by which a bucket passes over labels without looking at them.</summary>
    uint SignatureOf(ReadOnlySpan<double> used);

    /// <summary>Passed by the signature of every label that may dominate this one.</summary>
    SignatureTest RivalsOf(ReadOnlySpan<double> used);

    /// <summary>The most, and at least 0, by which the rest of a path can cost more after the rival. Infinite if it may not follow there.</summary>
    double Surcharge(ReadOnlySpan<double> rival, ReadOnlySpan<double> used);
}

/// <summary>A signature passes if it has these bits under the mask. By default all pass.</summary>
internal readonly record struct SignatureTest(uint Mask, uint Bits)
{
    public static SignatureTest EqualTo(uint set) => new(uint.MaxValue, set);

    public static SignatureTest SubsetOf(uint set) => new(~set, 0);

    public static SignatureTest SupersetOf(uint set) => new(set, set);
}
