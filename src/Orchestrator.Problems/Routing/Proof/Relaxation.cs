using System.Collections.Concurrent;
using Orchestrator.Optimization;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;
using Orchestrator.Problems.Routing.Proof.Pricing;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>One thread's set-partitioning master, priced by labelling or from a pool.</summary>
internal sealed class Relaxation(Formulation formulation, Method method, CostScale scale, IBackend backend)
    : ColumnGenerator<MasterRow, MasterColumn>(backend, scale)
{
    private const int EnoughColumns = 50;
    private const int FewestKept = 300;
    private const int KeptPerCustomer = 8;
    private const double FewLegs = 0.25;

    // Sums of a route's signatures stay exact in a double.
    private const long LargestSignature = 1L << 42;

    private readonly Instance instance = formulation.Instance;
    private readonly Pricer pricer = new(formulation.Instance, method.MostLabels);
    private readonly Prices prices = new(formulation.Instance);
    private readonly double leastOfArrivals = CostRange.LeastOfArrivals(formulation.Instance);
    private SkipColumn[] skips = [];
    private Pricer[] furtherPricers = [];
    private int turn;
    private double knownBest = scale.Scoreboard.Cost;

    public Formulation Formulation { get; private set; } = formulation;

    /// <summary>Once the LP is solved: no better plan has a column whose reduced cost is this high.</summary>
    public double Slack => Scale.Target - BoundOfPrices + Scale.PricingTolerance;

    /// <summary>How many labels the hardest vehicle took when it was last priced exactly.</summary>
    public int Labels { get; private set; }

    /// <summary>Whether exact pricing has ever come to an end.</summary>
    public bool HasPricedExactly { get; private set; }

    /// <summary>Null if it works alone.</summary>
    public IdleThreads? Helpers { get; set; }

    /// <summary>Ends a solve early, once it has shown enough.</summary>
    public Func<bool>? StopsWhen { get; set; }

    protected override bool IsSolvedEnough => StopsWhen?.Invoke() == true;

    protected override int MostColumns => FewestKept + (KeptPerCustomer * instance.Errands.Length);

    protected override Effort FirstEffort => Effort.Quick;

    protected override bool Stabilises => Formulation.Pool is null;

    public Flow ToFlow() => new(Formulation, Solution);

    public void Load(Formulation next, MasterState<MasterRow, MasterColumn> state)
    {
        Formulation = next;
        Load(state);
    }

    /// <summary>Goes on with another formulation, other rows and some of the columns.</summary>
    public void Recast(Formulation next, IEnumerable<MasterRow> rows, Func<RouteColumn, bool> keep) =>
        Load(next, new([.. rows], [.. Columns.Where(column => column is not RouteColumn route || keep(route))], null));

    public void ReplaceBox(IEnumerable<BoxColumn> box) =>
        Load(Formulation, new([.. Rows], [.. Columns.Where(column => column is not BoxColumn), .. box], null));

    /// <summary>Drops from the pool of a solved LP what no better plan uses.</summary>
    public void ShrinkPool() => Formulation = Formulation with { Pool = Formulation.Pool?.Within(prices, Slack) };

    /// <summary>Drops the legs that no better plan drives, and lists the remaining columns in a pool if they are few enough.</summary>
    public void Reduce(int mostLabels, int mostPooled, Deadline deadline)
    {
        var signatures = new Prices(instance);
        var random = new Random(1);
        signatures.Load(Rows.Where(Distinguishes).Select(row => (row, (double)random.NextInt64(1, LargestSignature))));

        var (slack, pool) = (Slack, mostPooled > 0 ? new Pool.Builder() : null);
        Network[] networks = [.. Formulation.Networks];
        foreach (var index in Enumerable.Range(0, networks.Length).Where(index => IsAllowed(networks[index])))
        {
            var reduced = pricer.DropLegs(Priced(networks[index]), slack, deadline);
            networks[index] = reduced ?? networks[index];
            var isListed = pool is not null && reduced is not null
                && pricer.Enumerate(Priced(reduced), slack, signatures, method.ChecksRoutes).Run(pool, mostLabels, mostPooled, deadline);
            pool = isListed ? pool : null;
        }

        // Without the shortcuts that were dropped, labelling with shipments is harder unless few legs are left.
        for (var index = 0; index < networks.Length && pool is null; index++)
        {
            var before = Formulation.Networks[index];
            networks[index] = before.HasShortcuts && networks[index].Legs > FewLegs * before.Legs ? before : networks[index];
        }

        Formulation = Formulation with { Networks = networks, Pool = pool?.Build() };
    }

    // Any cost above the target rules a column out as well as a higher one, which would strain the LP.
    protected override IEnumerable<MasterColumn> LastingColumns() => skips =
    [
        .. Enumerable.Range(0, instance.CustomerCount)
            .Where(customer => instance.IsOptional(customer) && !instance.Ties.IsDestination(customer))
            .Select(customer => new SkipColumn(customer, Math.Min(instance.Penalty[customer], Scale.ArtificialCost))),
    ];

    protected override PricingResult<MasterColumn> Price(List<(MasterRow Row, double Dual)> duals, Effort effort, Deadline deadline)
    {
        prices.Load([.. duals, .. Rows.Where(Forbids).Select(row => (row, double.NegativeInfinity))]);
        var (found, isExact) = (ColumnsOfNewPlan(), effort == Effort.Exact);
        var leastInPool = Formulation.Pool?.Price(prices, shortListOnly: !isExact, -Scale.PricingTolerance, found);
        var networks = Array.FindAll(Formulation.Networks, IsAllowed);
        var subproblems = new List<Subproblem>();
        var helpers = isExact && leastInPool is null && Labels >= method.LabelsWorthSharing && Helpers?.Count() > 0 ? Helpers : null;
        Labels = isExact && leastInPool is null ? 0 : Labels;
        if (helpers is not null && networks.Length > 1)
        {
            subproblems.AddRange(PriceSideBySide(networks, helpers, found, deadline));
        }

        // Only a bound needs every vehicle, so they take turns at the other rounds.
        while (subproblems.Count < networks.Length && (isExact || found.Count < EnoughColumns))
        {
            turn = (turn + 1) % networks.Length;
            var least = leastInPool ?? pricer.Price(ForPricing(networks[turn], effort), -Scale.PricingTolerance, found, deadline, helpers);
            subproblems.Add(new Subproblem(least, networks[turn].MostColumns, networks[turn].LeastExtraCost));
            Labels = isExact && leastInPool is null ? Math.Max(Labels, pricer.Labels) : Labels;
        }

        var ofRoutes = LagrangianBound.LeastReducedCosts(subproblems, instance.Errands.Length, Scale.Target - leastOfArrivals);
        var ofSkips = skips.Sum(skip => Math.Min(0, skip.Cost - prices.Skips[skip.Customer]));

        List<MasterColumn> columns = [.. found];
        HasPricedExactly |= isExact && double.IsFinite(ofRoutes);
        var ofOwn = PriceOwnColumns(duals, columns);

        // Exact pricing that has run out of labels would do so again, so what it found is no reason to go on.
        return new(isExact && double.IsInfinity(ofRoutes) ? [] : columns, ofRoutes + ofSkips + ofOwn, isExact);
    }

    // A forbidden leg would close the shortcuts that labelling with shipments relies on, so there it only gets its row's price.
    private bool Forbids(MasterRow row) => row is ExpressionRow { AtLeast: null, AtMost: 0, Expression: var counted }
        && !(counted is Edge && instance.Ties.HasShipments && Formulation.Pool is null);

    /// <summary>Whether it is a limit or a decision that may allow one column and not another with the same customers.</summary>
    private bool Distinguishes(MasterRow row) => row is ExpressionRow { Lasting: true, Expression: not Covered } && !Forbids(row);

    /// <summary>Prices each vehicle exactly, on as many threads as there are.</summary>
    private Subproblem[] PriceSideBySide(Network[] networks, IdleThreads helpers, List<RouteColumn> found, Deadline deadline)
    {
        var results = new (double Least, List<RouteColumn> Columns, int Labels)[networks.Length];
        var free = new ConcurrentStack<Pricer>([.. furtherPricers, pricer]);
        helpers.Run(networks.Length, index =>
        {
            var (own, columns) = (free.TryPop(out var idle) ? idle : new Pricer(instance, method.MostLabels, pricer), new List<RouteColumn>());
            results[index] = (own.Price(ForPricing(networks[index], Effort.Exact), -Scale.PricingTolerance, columns, deadline), columns, own.Labels);
            free.Push(own);
        });
        (furtherPricers, Labels) = ([.. free.Except([pricer])], results.Max(result => result.Labels));
        found.AddRange(results.SelectMany(result => result.Columns));
        return [.. networks.Zip(results, (network, result) => new Subproblem(result.Least, network.MostColumns, network.LeastExtraCost))];
    }

    /// <summary>A plan with fewer routes that the search has found meanwhile takes column generation very long to find again.</summary>
    private List<RouteColumn> ColumnsOfNewPlan()
    {
        var isNew = instance.Adjustments.RouteCharge > 0 && Formulation.Pool is null && Scale.Scoreboard.Cost < knownBest;
        knownBest = Scale.Scoreboard.Cost;
        return isNew ? [.. Formulation.ColumnsOf(instance.Form.BestRoutes(Scale.Scoreboard) ?? [])] : [];
    }

    /// <returns>The sum of their negative reduced costs.</returns>
    private double PriceOwnColumns(List<(MasterRow Row, double Dual)> duals, List<MasterColumn> found)
    {
        var sum = 0.0;
        foreach (var row in Rows)
        {
            if ((row as ExpressionRow)?.Expression.OwnColumn() is { } column && !Rows.Any(other => Forbids(other) && other.Entry(column) > 0))
            {
                var reducedCost = column.Cost - duals.Sum(priced => priced.Dual * priced.Row.Entry(column));
                sum += Math.Min(0, reducedCost);
                found.AddRange(reducedCost < -Scale.PricingTolerance ? [column] : []);
            }
        }

        return sum;
    }

    private bool IsAllowed(Network network) => double.IsFinite(prices.Routes[network.Vehicle.Index]);

    private PricedNetwork ForPricing(Network network, Effort effort) => new(network, Formulation.Neighbourhoods, prices, effort, seeksBest: true);

    private PricedNetwork Priced(Network network) => new(network, Formulation.Neighbourhoods, prices, Effort.Exact, seeksBest: false);
}
