namespace Orchestrator.Problems.Routing.Model;

/// <summary>Turns demands and capacities into whole numbers, so that loads add up exactly.</summary>
internal sealed class LoadScale
{
    private const int MostDecimals = 12;
    private const decimal MostUnits = 1e18m;

    // With this many decimals kept, what is cut from all demands together is within the checker's tolerance.
    private const int HarmlessCut = 10;

    private readonly decimal total;
    private readonly decimal factor = 1;

    public LoadScale(IReadOnlyList<decimal> loads)
    {
        total = loads.Sum();
        bool IsExact() => loads.All(load => decimal.IsInteger(load * factor));
        while (Decimals < MostDecimals && total * factor * 10 <= MostUnits && !IsExact())
        {
            factor *= 10;
            Decimals++;
        }

        IsFineEnough = Decimals >= HarmlessCut || IsExact();
    }

    public int Decimals { get; }

    public bool IsFineEnough { get; }

    /// <summary>The quantity that one whole unit stands for.</summary>
    public double Unit => (double)(1 / factor);

    /// <summary>Rounds towards 0. A capacity beyond all demand together counts as that much.</summary>
    public long ToUnits(decimal quantity) => (long)(Math.Min(quantity, total) * factor);
}
