using System.Numerics;
using System.Runtime.CompilerServices;
using Orchestrator.Optimization.Lagrangian;
using Orchestrator.Problems.Routing.Bounds.Cuts;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds.Master;

/// <summary>The master's prices as one class of trips meets them: on legs, at the ends and by the clock.</summary>
internal sealed class TripPrices
{
    private readonly TripClass trips;
    private readonly FleetRows rows;
    private readonly VehicleGroup group;
    private readonly CutPool cuts;
    private readonly double[] visit;
    private readonly double[] cutPrices;
    private readonly ulong[] priced;
    private readonly double[] starts;
    private readonly double[] ends;
    private readonly double[] elapsed;
    private readonly double perTime;
    private readonly double perDistance;

    public TripPrices(TripClass trips, PricedRow[] covers, WorkRow? longest, CutPool cuts, double[] prices)
    {
        (this.trips, rows, group, this.cuts) = (trips, trips.Rows, trips.Group, cuts);
        double Of(PricedRow? row) => row is null ? 0 : prices[row.Index];
        perTime = group.Wage + rows.WorkRows.Append(longest).Sum(work => Of(work?.Row) / work?.Unit ?? 0);
        visit = new double[group.Instance.CustomerCount];
        foreach (var stop in trips.Stops)
        {
            visit[stop] = group.VisitCost[stop] + (perTime * group.Loading[stop]) - Of(covers[stop]);
        }

        starts = Array.ConvertAll(group.Starts, start =>
            (perTime * start.Docking) + (start.IsFirst ? Of(rows.Firsts) : 0) - Of(rows.Balances.GetValueOrDefault(start.Node)));
        foreach (var (resource, row) in rows.Limits)
        {
            var (perUse, perTrip) = (Of(row) / (resource.Limit + Instance.TimeTolerance), resource.Scope == ResourceScope.Trip ? Of(row) : 0);
            perDistance += perUse * resource.PerDistance;
            Array.ForEach(trips.Stops, stop => visit[stop] += perUse * resource.AtNode[stop]);
            foreach (var (index, start) in group.Starts.Index())
            {
                starts[index] += (start.Loads ? perUse * resource.AtNode[start.Node] : 0) - perTrip;
            }
        }

        (cutPrices, priced) = (new double[cuts.Count], new ulong[cuts.Words]);
        for (var index = 0; index < cutPrices.Length; index++)
        {
            var cut = cuts[index];
            cutPrices[index] = Of(cut.Row) * cut.Weights[trips.Index];
            priced[index / 64] |= cutPrices[index] > 0 ? 1ul << index : 0;
            if (cut.Border.Anchor is { } anchor)
            {
                visit[anchor] += Of(cut.Row);
            }
        }

        ends = Array.ConvertAll(group.Ends, end =>
            (end.IsFinal ? Of(rows.Finals) : 0) - (end.IsHome ? Of(rows.Homecomings) : 0) + Of(rows.Balances.GetValueOrDefault(end.Node)));
        elapsed = new double[rows.Periods.Length + 1];
        for (var period = 0; period < rows.Periods.Length; period++)
        {
            elapsed[period + 1] = elapsed[period] + Of(rows.Periods[period]);
        }
    }

    public bool PricesOccupancy => elapsed[^1] > 0;

    /// <summary>No walk earns more at its two ends and by the clock.</summary>
    public double LargestAtEnds => elapsed[^1] + starts.Max(Math.Abs) + ends.Max(Math.Abs);

    /// <summary>No leg earns more.</summary>
    public double LargestReward =>
        Math.Max(0, -visit.Min()) + (2 * trips.Stops.Max(stop => Math.Max(Crossed(stop, cuts.Outside), Crossed(cuts.Outside, stop))));

    /// <summary>The price of being under way from the start of the day until a step.</summary>
    public double Occupancy(double step)
    {
        if (!PricesOccupancy)
        {
            return 0;
        }

        var periods = Math.Clamp(step / rows.PeriodSteps, 0, rows.Periods.Length);
        var whole = Math.Min((int)periods, rows.Periods.Length - 1);
        return double.Lerp(elapsed[whole], elapsed[whole + 1], periods - whole);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Leg(int from, int to) => Cost(from, to) + (perTime * group.Gap(from, to)) + visit[to] - Crossed(from, to);

    public double Start(int start, int to) => Drive(group.Starts[start].Node, to) + starts[start] + visit[to] - Crossed(cuts.Outside, to);

    /// <summary>Infinite where no trip ends so.</summary>
    public double End(int from, int end) => group.MayEnd(from, group.Ends[end])
        ? (perTime * group.Service[from]) + Drive(from, group.Ends[end].Node) + ends[end] - Crossed(from, cuts.Outside)
        : double.PositiveInfinity;

    /// <summary>By customer, what the cuts make of a leg from it to a place outside them all.</summary>
    public double[] Leaving() => [.. Enumerable.Range(0, visit.Length).Select(from => -Crossed(from, cuts.Outside))];

    /// <summary>Like <see cref="Leg"/> from every customer; infinite where no trip drives it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LegsInto(int to, double[] leaving, double[] costs)
    {
        leaving.CopyTo(costs, 0);
        var entering = visit[to];
        for (var index = 0; index < cutPrices.Length; index++)
        {
            var price = cutPrices[index];
            if (price > 0 && cuts.IsEntered(index, to))
            {
                // The leg crosses this border unless it sets out within it too.
                entering -= price;
                foreach (var from in cuts[index].Exits)
                {
                    costs[from] += 2 * price;
                }
            }
        }

        foreach (var from in trips.Stops)
        {
            costs[from] += group.MayFollow(from, to) ? entering + Cost(from, to) + (perTime * group.Gap(from, to)) : double.PositiveInfinity;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost(int from, int to) => group.Cost(from, to) + (perDistance > 0 ? perDistance * group.Distance(from, to) : 0);

    private double Drive(int from, int to) => Cost(from, to) + (perTime * group.DrivingTime(from, to));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Crossed(int from, int to)
    {
        var exit = cuts.ExitsOf(from);
        var entry = cuts.EntriesOf(to);
        double sum = 0;
        for (var word = 0; word < priced.Length; word++)
        {
            for (var bits = (exit[word] ^ entry[word]) & priced[word]; bits != 0; bits &= bits - 1)
            {
                sum += cutPrices[(word * 64) + BitOperations.TrailingZeroCount(bits)];
            }
        }

        return sum;
    }
}
