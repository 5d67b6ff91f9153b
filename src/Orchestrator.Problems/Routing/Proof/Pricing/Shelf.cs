using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>How closely one label must resemble another to dominate it.</summary>
/// <param name="Resources">Those that are compared, as a bit set.</param>
/// <param name="Exact">Whether memories and cuts are compared too.</param>
/// <param name="Margin">By how much the dominating label may be the dearer one.</param>
internal readonly record struct Dominance(int Resources, bool Exact, double[] Penalties, double Margin);

/// <summary>
/// The labels that are kept at one vertex, in the order in which they were extended. Their cost, load, time and memory
/// are also kept in single precision, eight labels to a block, so that one vector test passes over most of them.
/// </summary>
internal sealed class Shelf
{
    private const int Width = 8;
    private const int BlockSize = 4 * Width;
    private const int Steps = 32;

    private readonly int[] countUpTo = new int[Steps];
    private readonly double[] leastUpTo = new double[Steps];
    private Label[] labels = new Label[Width];
    private float[] blocks = new float[BlockSize];
    private double firstStep;
    private double stepsPerUnit;

    public int Count { get; private set; }

    public int Capacity => labels.Length;

    public ref Label this[int index] => ref labels[index];

    public void Clear() => Count = 0;

    public int Add(in Label label)
    {
        if (Count == labels.Length)
        {
            Array.Resize(ref labels, 2 * Count);
            Array.Resize(ref blocks, 2 * blocks.Length);
        }

        var at = (Count / Width * BlockSize) + (Count % Width);
        if (Count % Width == 0)
        {
            // The empty places of a block fail every comparison.
            blocks.AsSpan(at, Width).Fill(float.NaN);
        }

        blocks[at] = (float)label.Cost;
        blocks[at + Width] = (float)label.Used[Resource.Load];
        blocks[at + (2 * Width)] = (float)label.Used[Resource.Ready];
        MemoryMarshal.Cast<float, uint>(blocks.AsSpan())[at + (3 * Width)] = label.Memory;
        labels[Count] = label;
        return Count++;
    }

    /// <summary>Whether a label that this one has not yet been compared with is at least as good in every way.</summary>
    public bool Dominates(in Label label, in Dominance rule)
    {
        var cost = label.Cost + rule.Margin;
        var filter = new Filter(
            cost,
            (rule.Resources & (1 << Resource.Load)) != 0 ? label.Used[Resource.Load] : double.PositiveInfinity,
            (rule.Resources & (1 << Resource.Ready)) != 0 ? label.Used[Resource.Ready] : double.PositiveInfinity,
            rule.Exact ? ~label.Memory : 0);
        for (var block = (Count - 1) >> 3; block >= label.Compared >> 3; block--)
        {
            for (var hits = filter.Test(blocks, block); hits != 0; hits &= hits - 1)
            {
                ref var other = ref labels[(block * Width) + BitOperations.TrailingZeroCount(hits)];
                var lead = cost - other.Cost;
                if ((rule.Exact ? Label.Penalty(Vector256.AndNot(other.Cuts, label.Cuts), rule.Penalties, lead) : 0) <= lead
                    && other.Used.IsWithin(label.Used, rule.Resources)
                    && other.Trail == label.Trail)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Prepares <see cref="Least"/> and <see cref="Completes"/>, once no more labels come.</summary>
    public void Seal(int order)
    {
        firstStep = Count == 0 ? 0 : labels[0].Used[order];
        var range = Count == 0 ? 0 : labels[Count - 1].Used[order] - firstStep;
        stepsPerUnit = range > 0 && double.IsFinite(Steps / range) ? Steps / range : 0;
        var (next, least) = (0, double.PositiveInfinity);
        for (var step = 0; step < Steps; step++)
        {
            for (; next < Count && StepOf(labels[next].Used[order]) <= step; next++)
            {
                least = Math.Min(least, labels[next].Cost);
            }

            (countUpTo[step], leastUpTo[step]) = (next, least);
        }
    }

    /// <summary>A lower bound on the cost of the labels that use at most this much of the ordering resource.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Least(double room) => leastUpTo[StepOf(room)];

    /// <summary>Whether a label of the other direction that has just arrived may join one of these for less than a limit.</summary>
    public bool Completes(in Label arrived, bool arrivedBackward, double room, double limit, PricedNetwork network)
    {
        var slack = limit - arrived.Cost;
        var filter = new Filter(slack, network.Network.Resources.MostLoad - arrived.Used[Resource.Load], -arrived.Used[Resource.Ready], arrived.Memory);
        for (var block = (countUpTo[StepOf(room)] - 1) >> 3; block >= 0; block--)
        {
            for (var hits = filter.Test(blocks, block); hits != 0; hits &= hits - 1)
            {
                ref var other = ref labels[(block * Width) + BitOperations.TrailingZeroCount(hits)];
                var left = slack - other.Cost;
                left -= Label.Penalty(other.Cuts & arrived.Cuts, network.Penalties, left);
                if (left > 0 && left > (arrivedBackward ? network.JoinCost(other.Used, arrived.Used) : network.JoinCost(arrived.Used, other.Used)))
                {
                    return true;
                }
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StepOf(double amount) => (amount - firstStep) * stepsPerUnit is var step && step >= Steps - 1 ? Steps - 1 : step > 0 ? (int)step : 0;

    /// <summary>Rounding to single precision keeps the order of two numbers or makes them equal, so no label that fits is missed.</summary>
    private readonly struct Filter(double mostCost, double mostLoad, double latest, uint barred)
    {
        private readonly Vector256<float> cost = Vector256.Create((float)mostCost);
        private readonly Vector256<float> load = Vector256.Create((float)mostLoad);
        private readonly Vector256<float> ready = Vector256.Create((float)latest);
        private readonly Vector256<uint> memory = Vector256.Create(barred);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint Test(float[] blocks, int block)
        {
            ref var first = ref blocks[block * BlockSize];
            var fits = Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref first), cost)
                & Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref first, Width), load)
                & Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref first, 2 * Width), ready)
                & Vector256.Equals(Vector256.LoadUnsafe(ref first, 3 * Width).AsUInt32() & memory, Vector256<uint>.Zero).AsSingle();
            return fits.ExtractMostSignificantBits();
        }
    }
}
