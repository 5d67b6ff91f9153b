using System.Runtime.CompilerServices;

namespace Orchestrator.Problems.Routing.Search.Drafts;

/// <summary>How far each family of rules is broken, or the price of breaking it by one unit. A new rule adds to a field, or adds one.</summary>
/// <param name="Time">What a trip misses on its own: windows and the ride limit.</param>
/// <param name="Shift">What trips miss by sharing a vehicle: overlaps and the duration limit.</param>
/// <param name="Roads">Legs that have no road.</param>
internal readonly record struct Excess(double Load, double Time, double Shift, double Energy, double Roads)
{
    public const int Families = 5;

    public bool IsNone => Load + Time + Shift + Energy + Roads == 0;

    public double this[int family] => family switch { 0 => Load, 1 => Time, 2 => Shift, 3 => Energy, _ => Roads };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Excess operator +(in Excess left, in Excess right) =>
        new(left.Load + right.Load, left.Time + right.Time, left.Shift + right.Shift, left.Energy + right.Energy, left.Roads + right.Roads);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(in Excess prices) =>
        (Load * prices.Load) + (Time * prices.Time) + (Shift * prices.Shift) + (Energy * prices.Energy) + (Roads * prices.Roads);
}
