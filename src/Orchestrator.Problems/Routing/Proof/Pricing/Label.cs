using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>
/// The resources of a partial route. Less is better in each. A backward label counts time from the other end,
/// so its times are negated and both directions share their formulas.
/// </summary>
internal static class Resource
{
    public const int Load = 0;

    /// <summary>Forward, the earliest time to drive on. Backward, minus the latest time to arrive.</summary>
    public const int Ready = 1;

    /// <summary>The least time that its open workday takes.</summary>
    public const int Duration = 2;

    /// <summary>Forward, minus the latest start of that workday. Backward, its earliest end.</summary>
    public const int Anchor = 3;

    /// <summary>The loading time of the open trip's customers.</summary>
    public const int Loading = 4;

    /// <summary>The latest release time of the open trip's customers.</summary>
    public const int Release = 5;

    public const int Energy = 6;

    /// <summary>Driving and service in the open trip: forward since it left, backward up to the start of its last service.</summary>
    public const int Ride = 7;

    /// <summary>The earliest start of the open trip's last service.</summary>
    public const int RideEnd = 8;

    public const int Visits = 9;

    /// <summary>The distance to the nearest stop of the partial route at which the tank is full.</summary>
    public const int Fuel = 10;

    /// <summary>The day that <see cref="Release"/> is a time of.</summary>
    public const int ReleaseDay = 11;

    /// <summary>Three vectors' worth.</summary>
    public const int Slots = 12;

    /// <summary>The resources that say when a route can be driven, as a bit set.</summary>
    public const int Timing = (1 << Ready) | (1 << Duration) | (1 << Anchor);
}

/// <summary>An amount of each <see cref="Resource"/>.</summary>
[InlineArray(Resource.Slots)]
internal struct Usage
{
    private double first;

    /// <summary>Whether it uses no more than another of each resource in a bit set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool IsWithin(in Usage other, int resources) =>
        ((Excess(other, 0) | (Excess(other, 4) << 4) | (Excess(other, 8) << 8)) & resources) == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly uint Excess(in Usage other, nuint offset) =>
        Vector256.GreaterThan(Vector256.LoadUnsafe(in first, offset), Vector256.LoadUnsafe(in other.first, offset)).ExtractMostSignificantBits();
}

/// <summary>A partial route, from the start of a route or back from its end.</summary>
internal struct Label
{
    /// <summary>How many subset-row cuts a label can follow.</summary>
    public const int MostCuts = 256;

    /// <summary>The priced subset-row cuts that one more visit would be charged for.</summary>
    public Vector256<ulong> Cuts;

    /// <summary>Reduced cost.</summary>
    public double Cost;

    /// <summary>Which of the node's neighbours it may not visit next.</summary>
    public uint Memory;

    public int Vertex;

    /// <summary>The vertex before this one, or -1 for a label that a pass starts from.</summary>
    public int ParentVertex;

    /// <summary>Where it stands among the branches that forbid approaches.</summary>
    public int Trail;

    /// <summary>Where the parent is kept, or -1 if it is a label that the pass started from.</summary>
    public int Parent;

    /// <summary>How many labels at the vertex it has been compared with.</summary>
    public int Compared;

    public Usage Used;

    /// <summary>Adds up the penalties of some cuts, but only until the sum passes a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Penalty(Vector256<ulong> cuts, double[] penalties, double limit)
    {
        var sum = 0.0;
        if (cuts != Vector256<ulong>.Zero)
        {
            for (var word = 0; word < Vector256<ulong>.Count; word++)
            {
                for (var bits = cuts.GetElement(word); bits != 0; bits &= bits - 1)
                {
                    sum += penalties[(word << 6) + BitOperations.TrailingZeroCount(bits)];
                    if (sum > limit)
                    {
                        return sum;
                    }
                }
            }
        }

        return sum;
    }
}
