using System.Numerics;
using System.Runtime.CompilerServices;
using Orchestrator.Optimization.Lagrangian;
using Orchestrator.Problems.Routing.Bounds.Cuts;
using Orchestrator.Problems.Routing.Bounds.Pricing;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds.Master;

internal sealed class TripColumn(TripClass trips, Walk walk) : PricedColumn
{
    public TripClass Class => trips;

    public Walk Walk => walk;
}

/// <summary>Gives columns their entries in the master's rows, as they are numbered now. <see cref="TripPrices"/> is the same seen from the prices.</summary>
internal sealed class ColumnFiller(int rows, PricedRow[] covers, PricedRow total, WorkRow? longest, CutPool cuts)
{
    private readonly double[] sums = new double[rows];
    private readonly List<int> touched = [];
    private readonly BorderCut[] anchored = [.. cuts.All.Where(cut => cut.Border.Anchor is not null)];

    /// <summary>The column that counts one group's vehicles.</summary>
    public void FillVehicles(PricedColumn column, IEnumerable<TripClass> classes)
    {
        foreach (var trips in classes)
        {
            // A bound is read from this column, so what a workday allows is rounded up to single precision.
            Array.ForEach(trips.Rows.WorkRows, work => Add(work.Row, RoundUp(work.PerWorkday * trips.Days)));
            Add(trips.Rows.Firsts, trips.Days);
            Add(trips.Rows.Finals, trips.Days);
            Add(trips.Rows.Shifts, trips.Days);
            Add(trips.Rows.Homecomings, -1);
            Array.ForEach(trips.Rows.Limits, limit => Add(limit.Row, limit.Resource.Scope == ResourceScope.Workday ? trips.Days : 0));
        }

        Add(total, 1);
        Collect(column);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(TripColumn column)
    {
        var (trips, fleet, group, walk, stops) = (column.Class, column.Class.Rows, column.Class.Group, column.Walk, column.Walk.Stops);
        foreach (var stop in stops)
        {
            Add(covers[stop], 1);
        }

        for (var at = 0; at <= stops.Length; at++)
        {
            var exit = cuts.ExitsOf(at > 0 ? stops[at - 1] : cuts.Outside);
            var entry = cuts.EntriesOf(at < stops.Length ? stops[at] : cuts.Outside);
            for (var word = 0; word < exit.Length; word++)
            {
                for (var bits = exit[word] ^ entry[word]; bits != 0; bits &= bits - 1)
                {
                    var cut = cuts[(word * 64) + BitOperations.TrailingZeroCount(bits)];
                    Add(cut.Row, cut.Weights[trips.Index]);
                }
            }
        }

        foreach (var cut in anchored)
        {
            Add(cut.Row, -stops.AsSpan().Count(cut.Border.Anchor!.Value));
        }

        var (start, end) = (group.Starts[walk.Start], group.Ends[walk.End]);
        var work = trips.WorkOf(walk);
        Add(longest?.Row, -work / longest?.Unit ?? 0);
        foreach (var limit in fleet.WorkRows)
        {
            Add(limit.Row, -work / limit.Unit);
        }

        Add(fleet.Firsts, start.IsFirst ? -1 : 0);
        Add(fleet.Finals, end.IsFinal ? -1 : 0);
        Add(fleet.Homecomings, end.IsHome ? 1 : 0);
        Add(fleet.Balances.GetValueOrDefault(start.Node), 1);
        Add(fleet.Balances.GetValueOrDefault(end.Node), -1);
        foreach (var (resource, row) in fleet.Limits)
        {
            var used = (start.Loads ? resource.AtNode[start.Node] : 0)
                + (resource.PerDistance > 0 ? resource.PerDistance * trips.OverLegs(walk, group.Distance) : 0);
            foreach (var stop in stops)
            {
                used += resource.AtNode[stop];
            }

            Add(row, (resource.Scope == ResourceScope.Trip ? 1 : 0) - (used / (resource.Limit + Instance.TimeTolerance)));
        }

        for (var period = 0; period < fleet.Periods.Length; period++)
        {
            Add(fleet.Periods[period], -fleet.Cover(period, walk.FirstStep, walk.LastStep));
        }

        Collect(column);
    }

    private static float RoundUp(double value) => (float)value < value ? float.BitIncrement((float)value) : (float)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(PricedRow? row, double amount)
    {
        if (row is null || amount == 0)
        {
            return;
        }

        if (sums[row.Index] == 0)
        {
            touched.Add(row.Index);
        }

        sums[row.Index] += amount;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(PricedColumn column)
    {
        (column.Rows, column.Entries) = ([.. touched], new float[touched.Count]);
        for (var at = 0; at < touched.Count; at++)
        {
            (column.Entries[at], sums[touched[at]]) = ((float)sums[touched[at]], 0);
        }

        touched.Clear();
    }
}
