using Orchestrator.Optimization;
using Orchestrator.Optimization.Lagrangian;
using Orchestrator.Problems.Routing.Bounds.Cuts;
using Orchestrator.Problems.Routing.Bounds.Master;
using Orchestrator.Problems.Routing.Bounds.Pricing;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds;

/// <summary>What a <see cref="TripBound"/> hands to a later phase. It only says where to start, so a stale one cannot make a bound wrong.</summary>
/// <param name="Prices">Of the rows that are no cuts, the errands' first.</param>
internal sealed record TripBoundState(double[] Prices, Border[] Cuts, double[] CutPrices, RelaxationState[] Classes, double StepSize)
{
    /// <summary>The time that it has had in all phases.</summary>
    public double Seconds { get; init; }
}

/// <summary>
/// The Lagrangian bound for problems of any size. It works in rounds, each of which generates trips and cuts and ends with a proved bound.
/// As rounds gain less, it bars cycles, branches on the number of vehicles, and prices on finer grids.
/// </summary>
internal sealed class TripBound
{
    // A leaf's first rounds are shorter, so that a bound comes soon.
    private const int PassesPerCutRound = 15;
    private const int MostCutRounds = 3;
    private const int FirstColumnPasses = 8;
    private const int MostNewCuts = 100;

    // A cut stays while its price is above this share of a customer's.
    private const double IdlePrice = 0.01;
    private const double CentreShare = 0.3;

    // The first step size is this divided by a power of the number of errands. It grows while the bound gains more than noise in the
    // prices costs it, and shrinks otherwise, within these factors of the first.
    private const double StepScale = 4;
    private const double StepPower = 0.7;
    private const double StepGrowth = 1.4;
    private const double StepDecay = 0.7;
    private const double LargestStep = 4;
    private const double SmallestStep = 0.02;

    // As shares of the gap: what a round may promise and yet have settled its leaf, or nearly so; and the least part of a fixed cost to branch on.
    private const double Settled = 0.06;
    private const double NearlySettled = 0.25;
    private const double WorthBranchingEarly = 0.1;
    private const double WorthBranching = 0.02;

    // The bound is still rising if it has closed this share of the gap in the later part of its rounds.
    private const double Rising = 0.04;
    private const double LaterPart = 0.3;

    // For these measures the gap lies between two shares of the bound, since a poor plan says nothing about what the bound can gain.
    private const double SmallestGap = 0.005;
    private const double LargestGap = 0.1;

    // An exact pass that finds new legs gives a poor bound, and is repeated up to so often; more when no other round will follow.
    private const int ExactPasses = 2;
    private const int FinalExactPasses = 5;

    // Time is kept for a proof that takes this much longer than the last.
    private const double ProvingMargin = 2;
    private const double SecondsPerSeparatedErrand = 1e-5;

    private readonly Instance instance;
    private readonly TripMaster master;
    private readonly TripGeneration generation;
    private readonly Relaxations relaxations;
    private readonly CapacityBorders capacity;
    private readonly ParityBorders? parity;
    private readonly FleetTree tree;
    private readonly List<double> history = [];
    private readonly double firstStep;
    private FleetRange? current;
    private double provingSeconds;

    // Without columns every row falls short, which says nothing about where the centre should go.
    private bool lacksColumns = true;

    /// <param name="fewestVehicles">What every plan is known to need.</param>
    /// <param name="firstGrid">Chooses each class's first grid.</param>
    public TripBound(Instance instance, TripMaster master, int fewestVehicles, Func<TripClass, GridShape> firstGrid)
    {
        (this.instance, this.master, relaxations) = (instance, master, new Relaxations(instance, master, firstGrid));
        (generation, capacity) = (new TripGeneration(instance, master), new CapacityBorders(instance, master));
        parity = instance.Junctions is { } ends ? new ParityBorders(instance, ends, master) : null;
        tree = new FleetTree(master.Groups, fewestVehicles, master.MostVehicles);
        master.Solution.StepSize = firstStep = StepScale / Math.Pow(instance.Errands.Length, StepPower);
        master.Rebuild([]);
    }

    /// <summary>No plan costs less, unless it costs at least as much as a cutoff that was given.</summary>
    public double Value => tree.Lowest.Bound;

    /// <summary>Is told each inequality that is proved. These hold for every plan, whatever the cutoff.</summary>
    public Action<FleetBound>? Proved { get; init; }

    /// <summary>Whether more rounds are likely to close a fair part of the gap.</summary>
    public bool IsRising { get; private set; } = true;

    /// <summary>Whether the prices have come close to the best for the first, cheapest relaxation.</summary>
    public bool HasFirstPrices { get; private set; }

    public double[] CustomerPrices => Array.ConvertAll(master.Covers, row => row.Centre);

    /// <summary>Takes in a proof that no plan has fewer vehicles.</summary>
    public void Require(int fewestVehicles) => IsRising |= tree.Require(fewestVehicles);

    /// <summary>From now on, bounds only the plans that have no more vehicles than this.</summary>
    public void Allow(int mostVehicles) => IsRising |= tree.Allow(mostVehicles);

    public TripBoundState Save() => new(
        [.. master.LastingRows.Select(row => row.Centre)],
        [.. master.Cuts.All.Select(cut => cut.Border)],
        [.. master.Cuts.All.Select(cut => cut.Row.Centre)],
        relaxations.Save(),
        master.Solution.StepSize);

    public void Restore(TripBoundState state)
    {
        relaxations.Restore(state.Classes);
        var cuts = Array.ConvertAll(state.Cuts, border => border.IsParity ? parity?.CutOf(border) : capacity.CutOf(border));
        foreach (var (row, price) in cuts.Select(cut => cut?.Row).Concat(master.LastingRows).Zip([.. state.CutPrices, .. state.Prices]))
        {
            row?.Centre = price;
        }

        (tree.Lowest.StepSize, tree.Lowest.Rounds, lacksColumns) = (state.StepSize, 1, true);
        master.Rebuild(cuts.OfType<BorderCut>());
    }

    /// <summary>Raises <see cref="Value"/> by one round, which is cut short so as to end with a bound before the deadline.</summary>
    /// <param name="cutoff">The best plan's cost, or infinity.</param>
    /// <param name="secondsInAll">How long it may go on in this and later phases, which says how tight a relaxation can pay.</param>
    public void Round(double cutoff, int threads, Deadline deadline, double secondsInAll)
    {
        var leaf = Enter(tree.Lowest);
        double CentreValue() => tree.Least(master.BoundAt(master.Solution.Centre), leaf, cutoff);
        var (before, began) = (CentreValue(), deadline.SecondsLeft);
        generation.Threads = threads;
        Generate(Math.Min(leaf.Rounds + 1, MostCutRounds), deadline);

        var (reached, proved, started) = (CentreValue(), double.NegativeInfinity, deadline.SecondsLeft);
        var gap = Math.Clamp(cutoff - reached, SmallestGap * Math.Abs(reached), LargestGap * Math.Abs(reached));
        var isLast = started < provingSeconds + ProvingMargin * (began - started);
        foreach (var bound in generation.Prove(Settled / 4 * gap, isLast ? FinalExactPasses : ExactPasses, deadline))
        {
            Proved?.Invoke(bound);
            tree.Raise(bound, cutoff);
            proved = Math.Max(proved, tree.Least(bound, leaf, cutoff));
        }

        provingSeconds = ProvingMargin * (started - deadline.SecondsLeft);
        var (gain, noise) = (reached - before, reached - proved);
        leaf.StepSize = Math.Clamp(leaf.StepSize * (gain > noise ? StepGrowth : StepDecay), SmallestStep * firstStep, LargestStep * firstStep);
        leaf.Centre = [.. master.Solution.Rows.Select(row => (row, row.Centre))];
        leaf.Rounds++;
        history.Add(Value);

        var (promise, seconds) = (leaf.Rounds < 2 || deadline.Passed ? double.PositiveInfinity : Math.Abs(gain) + noise, secondsInAll * threads);
        var isTighter = promise <= NearlySettled * gap && Tighten(leaf, isSettled: promise <= Settled * gap, gap, seconds);
        var earlier = history[(int)((1 - LaterPart) * (history.Count - 1))];
        HasFirstPrices |= promise <= NearlySettled * gap;
        IsRising = Value < cutoff && (isTighter || promise > Settled * gap || Value - earlier > Rising * gap);
    }

    private FleetRange Enter(FleetRange leaf)
    {
        PricedColumn[] counts = [.. master.Vehicles, master.AllVehicles];
        foreach (var (index, column) in counts.Index())
        {
            (column.Least, column.Most) = (leaf.Least[index], leaf.Most[index]);
        }

        if (leaf != current && leaf.Centre.Length > 0)
        {
            Array.ForEach([.. master.Cuts.All], cut => cut.Row.Centre = 0);
            Array.ForEach(leaf.Centre, one => one.Row.Centre = one.Centre);
        }

        (current, leaf.StepSize) = (leaf, leaf.StepSize > 0 ? Math.Min(leaf.StepSize, LargestStep * firstStep) : firstStep);
        master.Solution.StepSize = leaf.StepSize;
        master.Solution.Refresh();
        return leaf;
    }

    private void Generate(int cutRounds, Deadline deadline)
    {
        for (var round = 0; round < cutRounds && deadline.SecondsLeft > provingSeconds; round++)
        {
            for (var pass = 0; pass < PassesPerCutRound && deadline.SecondsLeft > provingSeconds; pass++)
            {
                generation.Improve(lacksColumns && pass < FirstColumnPasses ? 0 : CentreShare, deadline);
            }

            lacksColumns = false;
            master.Solution.AdaptScales();
            var prices = master.Solution.Prices;
            var kept = master.Cuts.All.Where(cut => prices[cut.Row.Index] > 0 || cut.Row.Centre > IdlePrice * master.TypicalPrice);
            master.Rebuild([.. kept, .. capacity.Separate(MostNewCuts), .. parity?.Separate() ?? []]);
            deadline.Spend(SecondsPerSeparatedErrand * (instance.Errands.Length + master.Solution.Columns.Count));
        }
    }

    /// <summary>The whole fleet is made a whole number early, since that needs no dearer passes. The other branches come last.</summary>
    private bool Tighten(FleetRange leaf, bool isSettled, double gap, double seconds)
    {
        double[] counts = [.. master.Vehicles.Select(column => column.Value), master.AllVehicles.Value];
        if (tree.TryBranch(leaf, counts, WorthBranchingEarly * gap, onGroups: false))
        {
            return true;
        }

        var barsCycles = relaxations.BarCycles(seconds);
        lacksColumns = isSettled && !barsCycles && relaxations.Refine(seconds);
        master.Rebuild(master.Cuts.All);
        leaf.StepSize = Math.Max(leaf.StepSize, lacksColumns ? firstStep : 0);
        return barsCycles || lacksColumns || (isSettled && tree.TryBranch(leaf, counts, WorthBranching * gap, onGroups: true));
    }
}
