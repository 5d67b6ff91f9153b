using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Phases;

/// <summary>What the distance between a cost and a bound means.</summary>
internal static class Gaps
{
    /// <summary>The millionth to which <c>optimal</c> holds. <see cref="Precision"/> says of what; solvers ask the scoreboard.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>Above this gap, a verdict calls the bound weak.</summary>
    public const double Wide = 0.2;

    // A bound that is this many tolerances above a checked plan's cost is a fault, and not rounding.
    private const double TolerancesForFault = 10;

    public static bool Contradicts(double? bound, double? cost) => bound > cost + (TolerancesForFault * Tolerance * Math.Max(1, Math.Abs(cost ?? 0)));

    public static double? Between(double? cost, double? bound) => (cost - bound) switch
    {
        null => null,
        <= 0 => 0,
        var open => cost == 0 ? null : open / Math.Abs(cost!.Value),
    };

    /// <summary>Why no more work is needed, or null while some is.</summary>
    /// <param name="precision">Null for a plan that was stored without one, which is held to its cost alone.</param>
    public static StopReason? Settles(double? cost, double? bound, SolveStatus? proved, double wantedGap, Precision? precision = null) =>
        proved is not null ? StopReason.Proof
        : precision is { IsFleetOpen: true } ? null
        : cost - bound <= (precision?.Tolerance ?? Tolerance * Math.Abs(cost ?? 0)) ? (precision?.Proves == false ? StopReason.Gap : StopReason.Proof)
        : Between(cost, bound) <= wantedGap ? StopReason.Gap
        : null;
}
