namespace Orchestrator.Problems.Routing.Proof.Master;

/// <summary>
/// Dual smoothing. The duals of a degenerate LP swing from round to round, and columns priced at their running mean
/// are of use for longer. Any mix of duals gives a valid Lagrangian bound.
/// </summary>
internal sealed class Smoothing
{
    private const double Weight = 0.6;

    private double[]? mean;

    /// <summary>Whether the last prices were the LP's own.</summary>
    public bool IsOff { get; private set; }

    public double[] Smooth(double[] duals)
    {
        IsOff = mean is null;
        return mean = mean is null ? duals : [.. duals.Zip(mean, (now, before) => double.Lerp(now, before, Weight))];
    }

    /// <summary>The next prices are the LP's own.</summary>
    public void Reset() => mean = null;
}
