using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Phases;

/// <summary>What the distance between a cost and a bound means.</summary>
internal static class Gaps
{
    /// <summary>A bound this close to the cost, relatively, proves it optimal.</summary>
    public const double Tolerance = 1e-6;

    // Lets a cost of zero be proved, where a relative tolerance would vanish.
    private const double Noise = 1e-9;

    public static double? Between(double? cost, double? bound) => (cost - bound) switch
    {
        null => null,
        <= Noise => 0,
        var open => cost == 0 ? null : open / Math.Abs(cost!.Value),
    };

    /// <summary>Why no more work is needed, or null while some is.</summary>
    public static StopReason? Settles(double? cost, double? bound, SolveStatus? proved, double wantedGap) => Between(cost, bound) switch
    {
        _ when proved is not null => StopReason.Proof,
        <= Tolerance => StopReason.Proof,
        { } gap when gap <= wantedGap => StopReason.Gap,
        _ => null,
    };
}
