using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Orchestrator.Optimization.Labelling;

/// <summary>
/// The labels that are kept at one vertex, in the order in which they were extended. Their cost, first two resources, memory and
/// signature are also kept in 32 bits each, eight labels to a block, so that one vector test passes over most of them.
/// </summary>
internal sealed class LabelBucket
{
    private const int Lanes = 8;
    private const int BlockSize = 4 * Lanes;
    private const int Steps = 32;

    private readonly int[] countUpTo = new int[Steps];
    private readonly double[] leastUpTo = new double[Steps];
    private Label[] labels = new Label[Lanes];
    private float[] blocks = new float[BlockSize];
    private uint[] signatures = new uint[Lanes];
    private double[] amounts = [];
    private int width;
    private double firstStep;
    private double stepsPerUnit;

    public int Count { get; private set; }

    public int Capacity => labels.Length;

    public ref Label this[int index] => ref labels[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Used(int index) => amounts.AsSpan(index * width, width);

    public uint Signature(int index) => signatures[index];

    public void Clear(int resources)
    {
        (Count, width) = (0, resources);
        amounts = amounts.Length < labels.Length * width ? new double[labels.Length * width] : amounts;
    }

    /// <returns>Its place.</returns>
    public int Add(in Label label, ReadOnlySpan<double> used, uint signature = 0)
    {
        if (Count == labels.Length)
        {
            Array.Resize(ref labels, 2 * Count);
            Array.Resize(ref signatures, labels.Length);
            Array.Resize(ref blocks, 2 * blocks.Length);
            Array.Resize(ref amounts, labels.Length * width);
        }

        var at = (Count / Lanes * BlockSize) + (Count % Lanes);
        if (Count % Lanes == 0)
        {
            // The empty places of a block fail every comparison.
            blocks.AsSpan(at, Lanes).Fill(float.NaN);
        }

        (blocks[at], blocks[at + Lanes], blocks[at + (2 * Lanes)]) = ((float)label.Cost, (float)used[0], (float)used[1]);
        MemoryMarshal.Cast<float, uint>(blocks.AsSpan())[at + (3 * Lanes)] = label.Memory;
        used.CopyTo(amounts.AsSpan(Count * width));
        labels[Count] = label;
        signatures[Count] = signature;
        return Count++;
    }

    /// <summary>
    /// The places of the labels that keep a ceiling and remember nothing that is barred, the later blocks first. The cost and the range of
    /// places only narrow the search: a few labels beyond them may come too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matches Find(double cost, ReadOnlySpan<double> ceiling, uint barred, int first, int count, SignatureTest test = default) =>
        new(this, cost, ceiling, barred, first, count, test);

    /// <summary>Prepares <see cref="Least"/> and <see cref="CountWithin"/>, once no more labels come.</summary>
    /// <param name="order">The slot of the resource that they came in order of.</param>
    public void Seal(int order)
    {
        firstStep = Count == 0 ? 0 : Used(0)[order];
        var range = Count == 0 ? 0 : Used(Count - 1)[order] - firstStep;
        stepsPerUnit = range > 0 && double.IsFinite(Steps / range) ? Steps / range : 0;
        var (next, least) = (0, double.PositiveInfinity);
        for (var step = 0; step < Steps; step++)
        {
            for (; next < Count && StepOf(Used(next)[order]) <= step; next++)
            {
                least = Math.Min(least, labels[next].Cost);
            }

            (countUpTo[step], leastUpTo[step]) = (next, least);
        }
    }

    /// <summary>A lower bound on the cost of the labels that use at most this much of the ordering resource.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Least(double room) => leastUpTo[StepOf(room)];

    /// <summary>No label from this place on uses so little of the ordering resource.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountWithin(double room) => countUpTo[StepOf(room)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StepOf(double amount) => (amount - firstStep) * stepsPerUnit is var step && step >= Steps - 1 ? Steps - 1 : step > 0 ? (int)step : 0;

    /// <summary>Rounding to single precision keeps the order of two numbers or makes them equal, so no label that fits is missed.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref struct Matches(LabelBucket bucket, double mostCost, ReadOnlySpan<double> ceiling, uint barred, int first, int count, SignatureTest test)
    {
        private readonly ReadOnlySpan<double> ceiling = ceiling;
        private readonly Vector256<float> cost = Vector256.Create((float)mostCost);
        private readonly Vector256<float> firstCeiling = Vector256.Create((float)ceiling[0]);
        private readonly Vector256<float> secondCeiling = Vector256.Create((float)ceiling[1]);
        private readonly Vector256<uint> memory = Vector256.Create(barred);
        private int block = (count + Lanes - 1) >> 3;
        private uint hits;

        public int Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            do
            {
                while (hits == 0)
                {
                    block--;
                    if (block < first >> 3)
                    {
                        return false;
                    }

                    ref var start = ref bucket.blocks[block * BlockSize];
                    var fits = Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref start), cost)
                        & Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref start, Lanes), firstCeiling)
                        & Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref start, 2 * Lanes), secondCeiling)
                        & Vector256.Equals(Vector256.LoadUnsafe(ref start, 3 * Lanes).AsUInt32() & memory, Vector256<uint>.Zero).AsSingle();
                    if (test.Mask != 0)
                    {
                        var masked = Vector256.LoadUnsafe(ref bucket.signatures[block * Lanes]) & Vector256.Create(test.Mask);
                        fits &= Vector256.Equals(masked, Vector256.Create(test.Bits)).AsSingle();
                    }

                    hits = fits.ExtractMostSignificantBits();
                }

                Current = (block * Lanes) + BitOperations.TrailingZeroCount(hits);
                hits &= hits - 1;
            }
            while (!ResourceSet.IsWithin(bucket.Used(Current), ceiling));
            return true;
        }
    }
}
