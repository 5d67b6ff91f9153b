using Orchestrator.Optimization;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Search;

namespace Orchestrator.Problems.Inventory.Quantities;

/// <summary>
/// Anneals varied surrogates for their routes. An LP chooses the quantities for each run's routes, and sparse routing
/// chooses among the routes of many runs.
/// </summary>
/// <param name="givenRoutes">Always in the pool.</param>
internal sealed class QuantitySearch(RestrictedModel model, PhaseContext context, IReadOnlyList<int[]> givenRoutes, int seed) : IPlanSearch
{
    private const int RunsPerChoice = 4;
    private const int MovesPerPair = 3;
    private const double AnnealingShare = 0.8;

    // One run in so many halves every site, which finds split visits.
    private const int RunsPerSplit = 5;

    // With a little more room than there is, the search finds routes that fit once the LP shifts quantities between visits.
    private const double MostStretch = 0.12;
    private static readonly double[] FollowingStretches = [1, 1.05, 1.1];

    // The MIP gets so many times what the run before it took, and at least these seconds.
    private const double ChoosingTime = 2;
    private const double LeastChoosingSeconds = 0.5;

    // The share of the time that an LP or MIP may take to give a first plan.
    private const double FirstPlanLimit = 0.15;

    // The MIP slows down sharply with the pool's stops times the days, so that size grows while it finishes and shrinks when it does not.
    private const int FirstPoolSize = 1500;
    private const int MostPoolSize = 150_000;
    private const double PoolGrowth = 1.5;
    private const double PoolShrinkage = 0.9;

    // Beyond this many sites times days, even the LP for the quantities takes too long.
    private const int MostSiteDays = 30_000;

    private readonly QuantityPlanner planner = new(model, context);
    private readonly FastRandom random = new(seed);
    private readonly List<int[]> pool = [];
    private int poolSize = FirstPoolSize;
    private int runs;

    public void FindFirstPlan(Deadline deadline, double polishShare)
    {
        Run(parts: 1, stretch: 1, (search, _) => search.FindFirstPlan(deadline, polishShare), deadline, deadline.Share(FirstPlanLimit));
        if (double.IsInfinity(context.Scoreboard.Cost))
        {
            planner.Choose(pool.Concat(givenRoutes).Concat(model.Sites.Select(site => new[] { site })), deadline.Share(FirstPlanLimit));
        }
    }

    public void Repair(int[]? longestGaps, Deadline deadline)
    {
        var (annealing, started) = (deadline.Share(AnnealingShare), deadline.SecondsLeft);
        var stretch = model.Clears || int.IsEvenInteger(runs) ? 1 : 1 + (MostStretch * random.NextDouble());
        runs++;
        Run(parts: runs % RunsPerSplit == 0 ? 2 : 1, stretch, (search, surrogate) =>
            search.Repair(longestGaps is null ? null : surrogate.ByPart(longestGaps), annealing), annealing, deadline);

        // Given routes are worth choosing among after the very first run.
        if (runs % RunsPerChoice == (givenRoutes.Count > 0 ? 1 : 0))
        {
            ChooseFromPool(deadline.AtMost(Math.Max(LeastChoosingSeconds, ChoosingTime * (started - deadline.SecondsLeft))));
        }
    }

    public void Follow(uint[] patterns, Deadline deadline)
    {
        var matching = Array.ConvertAll(
            patterns,
            pattern => Enumerable.Range(0, model.Days).Aggregate(0u, (days, day) => days | ((pattern >> day & 1) << model.MatchingDay(day))));
        Run(parts: 1, stretch: model.Clears ? 1 : random.Pick(FollowingStretches), (search, surrogate) =>
            search.Follow(surrogate.ByPart(matching), deadline), deadline, deadline);
    }

    public void KeepImproving(Deadline deadline)
    {
        while (!deadline.Passed)
        {
            Repair(null, deadline);
        }
    }

    /// <summary>The best plan's routes and the newest others, more of them each time the MIP finishes.</summary>
    private void ChooseFromPool(Deadline deadline)
    {
        var best = model.BestRoutes()?.Select(route => route.Stops) ?? [];
        var newest = best.Concat(Enumerable.Reverse(pool)).DistinctBy(stops => string.Join(',', stops.Order())).ToList();
        for (var size = newest.Sum(stops => (long)stops.Length * model.Days); size >= poolSize; newest.RemoveAt(newest.Count - 1))
        {
            size -= newest[^1].Length * model.Days;
        }

        if (newest.Count + givenRoutes.Count > 0 && !deadline.Passed)
        {
            var finished = planner.Choose(newest.Concat(givenRoutes), deadline);
            poolSize = (int)Math.Clamp(poolSize * (finished ? PoolGrowth : PoolShrinkage), 1, MostPoolSize);
        }

        pool.RemoveRange(0, Math.Max(0, pool.Count - poolSize));
    }

    private void Run(int parts, double stretch, Action<VisitSearch, Surrogate> run, Deadline searching, Deadline loading)
    {
        var restriction = model.Restriction;
        int PartsOf(int site) => model.LeastTotal(site) <= 0 ? 0
            : model.MostVisits == 1 ? 1
            : Math.Max(parts, (int)Math.Ceiling(Enumerable.Range(0, model.Days).Max(day => restriction.Quantity(site, day, 1)) / model.Capacity));
        if (Surrogate.Of(restriction, PartsOf, stretch * model.Capacity) is not { } surrogate)
        {
            planner.Load([], loading);
            return;
        }

        var loaded = surrogate
            .Search(random.Next(int.MaxValue), VisitSearch.RunLength(model, MovesPerPair), model.Tidy, search => run(search, surrogate), searching)
            .ConvertAll(route => route with { Day = model.MatchingDay(route.Day) });
        if (loaded.Count == 0 || !loaded.TrueForAll(route => double.IsFinite(model.Network.RouteCost(route.Stops))))
        {
            return;
        }

        // The surrogate's own quantities make a plan at once, where an LP may take too long.
        if (surrogate.Routes is not null && stretch == 1 && !(model.Clears && surrogate.HasSplitSites))
        {
            context.Scoreboard.Offer(model.ToPlan(loaded));
        }

        if (!loading.Passed && (model.Size * model.Days <= MostSiteDays || double.IsInfinity(context.Scoreboard.Cost)))
        {
            pool.AddRange(loaded.Select(route => route.Stops));
            planner.Load(loaded.ConvertAll(route => new DayRoute(route.Day, route.Stops)), loading);
        }
    }
}
