using System.Numerics;
using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Roads;

/// <summary>Rounds distances as a travel says. One at a time or many at once, it gives the same bits.</summary>
internal readonly struct LegRounder(Travel travel)
{
    // Keeps a leg of exactly 0.3, computed as 0.29999..., from being cut to 0.2.
    private const double FloorNudge = 1e-9;

    private readonly bool rounds = travel.Rounding is LegRounding.Nearest or LegRounding.Floor;
    private readonly double scale = Math.Pow(10, travel.Decimals ?? 0);
    private readonly double nudge = travel.Rounding == LegRounding.Nearest ? 0.5 : FloorNudge;

    public double Round(double distance) => rounds ? Math.Floor((distance * scale) + nudge) / scale : distance;

    public Vector<double> Round(Vector<double> distances) => rounds ? Vector.Floor((distances * scale) + new Vector<double>(nudge)) / scale : distances;
}
