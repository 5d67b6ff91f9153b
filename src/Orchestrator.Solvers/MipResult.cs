namespace Orchestrator.Solvers;

/// <param name="Values">The best solution, if any was found.</param>
/// <param name="Bound">Proved; minus infinity if nothing is.</param>
internal sealed record MipResult(MipStatus Status, double[]? Values, double Objective, double Bound)
{
    public static MipResult Unknown { get; } = new(MipStatus.Stopped, null, double.PositiveInfinity, double.NegativeInfinity);

    public static MipResult Infeasible { get; } = new(MipStatus.Infeasible, null, double.PositiveInfinity, double.PositiveInfinity);
}

internal enum MipStatus
{
    /// <summary>Solved to the gap that was asked for.</summary>
    Optimal,
    Infeasible,
    Unbounded,

    /// <summary>Out of time or cancelled.</summary>
    Stopped,
}
