namespace Orchestrator.Solvers.Engines;

/// <summary>Turns a basis into the integers that engines take and back, moving each non-basic status to a bound that exists.</summary>
internal static class BasisCodes
{
    public static Span<int> Encode(BasisStatus[] statuses, PendingChanges<(double, double)> bounds, Scratch<int> target)
    {
        var codes = target.Resize(statuses.Length);
        for (var i = 0; i < codes.Length; i++)
        {
            codes[i] = (int)Resting(bounds[i], statuses[i]);
        }

        return codes;
    }

    public static BasisStatus[] Decode(ReadOnlySpan<int> codes, PendingChanges<(double, double)> bounds)
    {
        var statuses = new BasisStatus[codes.Length];
        for (var i = 0; i < codes.Length; i++)
        {
            statuses[i] = Resting(bounds[i], (BasisStatus)codes[i]);
        }

        return statuses;
    }

    private static BasisStatus Resting((double Lower, double Upper) bounds, BasisStatus wanted) => wanted switch
    {
        BasisStatus.Basic => wanted,
        BasisStatus.AtUpper when double.IsFinite(bounds.Upper) => wanted,
        _ => double.IsFinite(bounds.Lower) ? BasisStatus.AtLower : double.IsFinite(bounds.Upper) ? BasisStatus.AtUpper : BasisStatus.Free,
    };
}
