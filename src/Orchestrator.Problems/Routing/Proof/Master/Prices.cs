using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Fleet;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof.Master;

/// <summary>The master's dual prices, sorted by what earns them. Rewards lower a reduced cost, and penalties raise it.</summary>
internal sealed class Prices(Instance instance)
{
    private readonly int nodes = instance.NodeCount;
    private readonly double[] legs = new double[instance.NodeCount * instance.NodeCount];
    private readonly double[]?[] legsByVehicle = new double[instance.Vehicles.Length][];
    private readonly List<(Stretch Stretch, double Penalty)>[] overlaps = [.. instance.Vehicles.Select(_ => new List<(Stretch, double)>())];
    private readonly double[]?[] loadings = new double[instance.Vehicles.Length][];
    private readonly bool[] priced = Array.ConvertAll(instance.Vehicles, vehicle => Homes.IsPriced(instance, vehicle));
    private SubsetTable? subsetTable;

    /// <summary>By node.</summary>
    public double[] Visits { get; } = new double[instance.NodeCount];

    /// <summary>By customer.</summary>
    public double[] Skips { get; } = new double[instance.CustomerCount];

    /// <summary>By vehicle.</summary>
    public double[] Routes { get; } = new double[instance.Vehicles.Length];

    public List<(SubsetRowCut MasterRow, double Penalty)> Subsets { get; } = [];

    public List<(ClashCut MasterRow, double Penalty)> Clashes { get; } = [];

    public Bans Bans { get; private set; } = new(instance.CustomerCount);

    /// <summary>Routes with a longer one are forbidden.</summary>
    public double LongestWorkday { get; set; } = double.PositiveInfinity;

    public bool ForbidsLegs => legsByVehicle.Append(legs).Any(rewards => rewards.AsSpan().Contains(double.NegativeInfinity));

    public void Load(IEnumerable<(MasterRow MasterRow, double Dual)> duals)
    {
        Array.Clear(legs);
        Array.Clear(legsByVehicle);
        Array.Clear(loadings);
        Array.Clear(Visits);
        Array.Clear(Skips);
        Array.Clear(Routes);
        Array.ForEach(overlaps, list => list.Clear());
        Bans = new(instance.CustomerCount);
        Subsets.Clear();
        Clashes.Clear();
        (subsetTable, LongestWorkday) = (null, double.PositiveInfinity);
        foreach (var (row, dual) in duals)
        {
            row.Charge(dual, this);
        }

        // Sums of penalties stop at a limit, which the dearest reach soonest.
        Subsets.Sort((first, second) => second.Penalty.CompareTo(first.Penalty));
    }

    /// <inheritdoc cref="Homes.IsPriced"/>
    public bool IsPriced(int vehicle) => priced[vehicle];

    public void RewardLeg(int from, int to, double amount) => legs[(from * nodes) + to] += amount;

    public void RewardLeg(int vehicle, int from, int to, double amount) => (legsByVehicle[vehicle] ??= new double[legs.Length])[(from * nodes) + to] += amount;

    public void RewardLoading(int vehicle, int depot, int day, double amount) =>
        (loadings[vehicle] ??= new double[instance.Days * nodes])[(day * nodes) + depot] += amount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Leg(int vehicle, int from, int to) => legs[(from * nodes) + to] + (legsByVehicle[vehicle]?[(from * nodes) + to] ?? 0);

    /// <summary>What a leg earns, with the loading that it sets out from.</summary>
    public double Leg(int vehicle, in Vertex from, int to) => Leg(vehicle, from.Node, to) + (loadings[vehicle]?[(from.Day * nodes) + from.Node] ?? 0);

    public void ChargeOverlap(Stretch stretch, double penalty) => overlaps[stretch.Vehicle].Add((stretch, penalty));

    public bool ChargesOverlaps(int vehicle) => overlaps[vehicle].Count > 0;

    public double OverlapPenalty(int vehicle, in TripTimes times)
    {
        var sum = 0.0;
        foreach (ref var overlap in CollectionsMarshal.AsSpan(overlaps[vehicle]))
        {
            sum += overlap.Penalty * overlap.Stretch.ShareOf(times);
        }

        return sum;
    }

    /// <summary>
    /// The reduced cost of a column that serves no customer twice, under subset-row cuts that remember everywhere.
    /// It is exact below the limit.
    /// </summary>
    public double ReducedCost(int vehicle, ReadOnlySpan<int> stops, double cost, in TripTimes times, double limit)
    {
        cost -= Routes[vehicle];
        for (var at = 1; at < stops.Length; at++)
        {
            cost -= Visits[stops[at]] + Leg(vehicle, stops[at - 1], stops[at]);
        }

        if (loadings[vehicle] is { } rewards)
        {
            for (int at = 0, day = 0; at < stops.Length - 1; at++)
            {
                day += at > 0 && instance.IsYard(stops[at]) ? 1 : 0;
                cost -= rewards[(day * nodes) + stops[at]];
            }
        }

        if (cost < limit && Subsets.Count > 0)
        {
            cost += (subsetTable ??= new SubsetTable(Subsets, nodes)).Penalty(stops, limit - cost);
        }

        if (cost >= limit)
        {
            return cost;
        }

        foreach (var (clash, penalty) in Clashes)
        {
            cost += clash.Covers(vehicle, stops, times) ? penalty : 0;
        }

        return times.Duration > LongestWorkday
            ? double.PositiveInfinity
            : cost + OverlapPenalty(vehicle, times) + (Bans.Any ? Bans.PenaltyOf(vehicle, stops) : 0);
    }

    /// <summary>The weights of the priced subset-row cuts, a byte each, so that a column is added up for many cuts at once.</summary>
    private sealed class SubsetTable
    {
        private const int Width = 32;

        private readonly int nodes;
        private readonly Vector256<byte>[] weights;
        private readonly Vector256<byte>[] divisors;
        private readonly double[] penalties;

        public SubsetTable(List<(SubsetRowCut MasterRow, double Penalty)> cuts, int nodes)
        {
            this.nodes = nodes;
            penalties = [.. cuts.Select(cut => cut.Penalty)];
            divisors = [.. Enumerable.Repeat(Vector256<byte>.One, (cuts.Count + Width - 1) / Width)];
            weights = new Vector256<byte>[divisors.Length * nodes];
            foreach (var (index, (cut, _)) in cuts.Index())
            {
                var (block, lane) = Math.DivRem(index, Width);
                divisors[block] = divisors[block].WithElement(lane, (byte)cut.Row.Divisor);
                foreach (var member in cut.Members)
                {
                    weights[(block * nodes) + member] = weights[(block * nodes) + member].WithElement(lane, cut.Weights[member]);
                }
            }
        }

        public double Penalty(ReadOnlySpan<int> stops, double limit)
        {
            var sum = 0.0;
            for (var block = 0; block < divisors.Length && sum <= limit; block++)
            {
                var gathered = Vector256<byte>.Zero;
                foreach (var stop in stops[1..^1])
                {
                    gathered += weights[(block * nodes) + stop];
                }

                for (; Vector256.GreaterThanOrEqual(gathered, divisors[block]) is var full && full != Vector256<byte>.Zero; gathered -= full & divisors[block])
                {
                    for (var bits = full.ExtractMostSignificantBits(); bits != 0; bits &= bits - 1)
                    {
                        sum += penalties[(block * Width) + BitOperations.TrailingZeroCount(bits)];
                    }
                }
            }

            return sum;
        }
    }
}
