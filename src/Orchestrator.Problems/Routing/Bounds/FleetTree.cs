using Orchestrator.Optimization.Lagrangian;
using Orchestrator.Problems.Routing.Bounds.Master;

namespace Orchestrator.Problems.Routing.Bounds;

/// <summary>A range for the vehicles of each group and, last, for those of all together.</summary>
internal sealed class FleetRange(int[] least, int[] most)
{
    public int[] Least => least;

    public int[] Most => most;

    /// <summary>No plan with such a fleet costs less, unless it costs at least as much as the best one.</summary>
    public double Bound { get; set; } = double.NegativeInfinity;

    /// <summary>Where the master left off here.</summary>
    public (PricedRow Row, double Centre)[] Centre { get; set; } = [];

    /// <summary>0 for the usual first one.</summary>
    public double StepSize { get; set; }

    /// <summary>How many rounds have been spent here.</summary>
    public int Rounds { get; set; }
}

/// <summary>
/// Branch and bound on the numbers of vehicles alone. With a handful of vehicles, part of a fixed cost is most of the gap. Prices that
/// were found for one range give a bound for every range, so only the leaves are kept.
/// </summary>
internal sealed class FleetTree
{
    private const int MostLeaves = 2_000;

    // The prices have further to go in a child than they had in the leaf that settled.
    private const double ChildStep = 3;

    // A number this close to a whole one is not branched on.
    private const double LeastFraction = 0.03;

    private readonly VehicleGroup[] groups;
    private List<FleetRange> leaves;

    public FleetTree(VehicleGroup[] groups, int fewest, int most)
    {
        this.groups = groups;
        leaves = [new FleetRange([.. groups.Select(_ => 0), Math.Min(fewest, most)], [.. groups.Select(group => group.Count), most])];
    }

    public FleetRange Lowest => leaves.MinBy(leaf => leaf.Bound)!;

    /// <summary>Leaves out the fleets that are proved too small, and says whether there were any.</summary>
    public bool Require(int fewest)
    {
        var possible = leaves.FindAll(leaf => Math.Min(leaf.Most[^1], leaf.Most[..^1].Sum()) >= fewest);
        if (possible.Count == 0 || leaves.TrueForAll(leaf => leaf.Least[^1] >= fewest))
        {
            return false;
        }

        possible.ForEach(leaf => (leaf.Least[^1], leaf.StepSize, leaf.Rounds) = (Math.Max(leaf.Least[^1], fewest), 0, 0));
        leaves = possible;
        return true;
    }

    /// <summary>Leaves out the fleets that are larger than this, and says whether there were any.</summary>
    public bool Allow(int most)
    {
        var possible = leaves.FindAll(leaf => Math.Max(leaf.Least[^1], leaf.Least[..^1].Sum()) <= most);
        if (possible.Count == 0 || leaves.TrueForAll(leaf => leaf.Most[^1] <= most))
        {
            return false;
        }

        possible.ForEach(leaf => leaf.Most[^1] = Math.Min(leaf.Most[^1], most));
        leaves = possible;
        return true;
    }

    public void Raise(FleetBound bound, double cutoff) => leaves.ForEach(leaf => leaf.Bound = Math.Max(leaf.Bound, Least(bound, leaf, cutoff)));

    /// <summary>The least value that a bound takes in a range, among the fleets whose fixed costs are under the cutoff.</summary>
    public double Least(FleetBound bound, FleetRange range, double cutoff)
    {
        // Where fewer routes come first, a dearer plan may be the better one.
        var prunes = groups[0].Instance.Adjustments.RouteCharge == 0;
        double Affordable(double fixedCost) => prunes && fixedCost > 0 ? Math.Floor((cutoff / fixedCost) + 1e-6) : double.PositiveInfinity;
        var value = bound.Constant + bound.Slopes.Select((slope, group) => slope * range.Least[group]).Sum();
        double hired = range.Least[..^1].Sum(), most = Math.Min(range.Most[^1], Affordable(groups.Min(group => group.FixedCost)));
        foreach (var (group, slope) in bound.Slopes.Index().OrderBy(one => one.Item))
        {
            var room = Math.Min(range.Most[group], Affordable(groups[group].FixedCost)) - range.Least[group];
            var more = Math.Max(0, Math.Min(room, (slope < 0 ? most : range.Least[^1]) - hired));
            (value, hired) = (value + (slope * more), hired + more);
        }

        return value;
    }

    /// <summary>Splits a leaf on the whole fleet, or else on a group, if the part of a fixed cost that the master pays there is worth so much.</summary>
    /// <param name="counts">The master's, by group and in all.</param>
    public bool TryBranch(FleetRange leaf, double[] counts, double worth, bool onGroups)
    {
        double Score(int index) => Math.Abs(counts[index] - Math.Round(counts[index])) is > LeastFraction and var part
            ? part * (index < groups.Length ? groups[index].FixedCost : groups.Min(group => group.FixedCost))
            : 0;
        var chosen = Score(groups.Length) > worth || !onGroups ? groups.Length : Enumerable.Range(0, groups.Length).MaxBy(Score);
        if (Score(chosen) <= worth || leaves.Count >= MostLeaves)
        {
            return false;
        }

        FleetRange Child() => new([.. leaf.Least], [.. leaf.Most]) { Bound = leaf.Bound, Centre = leaf.Centre, StepSize = ChildStep * leaf.StepSize };
        var (fewer, more) = (Child(), Child());
        (fewer.Most[chosen], more.Least[chosen]) = ((int)counts[chosen], (int)counts[chosen] + 1);
        FleetRange[] children =
        [
            .. new[] { fewer, more }.Where(child => child.Least[..^1].Sum() <= child.Most[^1] && child.Most[..^1].Sum() >= child.Least[^1]),
        ];
        if (children.Length > 0)
        {
            leaves.Remove(leaf);
            leaves.AddRange(children);
        }

        return children.Length > 0;
    }
}
