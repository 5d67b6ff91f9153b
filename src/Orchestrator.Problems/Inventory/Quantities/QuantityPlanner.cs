using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Inventory.Quantities;

/// <summary>Makes plans of routes, and offers them: by LP where the routes are settled, and by MIP where they are to be chosen.</summary>
internal sealed class QuantityPlanner(QuantityModel model, PhaseContext context)
{
    // Costs reach the back end in a unit that makes a good plan cost about this much.
    private const double PlanInUnits = 1e5;

    // A price for running short may dwarf all holding costs, which must still count. It reaches the back end as at most this.
    private const double DearestCharge = 1e9;

    // The rest of the time is for the quantities of the chosen routes.
    private const double ChoosingShare = 0.95;

    private double MostWorthPaying => Math.Min(context.Scoreboard.Cost, model.CostCeiling);

    private double CostUnit => MostWorthPaying > 0 ? MostWorthPaying / PlanInUnits : 1;

    /// <summary>Finds the best quantities for these routes, and again without the stops that it left idle.</summary>
    /// <returns>False if time ran out.</returns>
    public bool Load(IReadOnlyList<DayRoute> routes, Deadline deadline)
    {
        var visits = routes.SelectMany(route => route.Stops, (route, site) => (route.Day, Site: site)).ToList();
        if (routes.Sum(route => Length(route.Stops)) > MostWorthPaying || visits.Exists(visit => model.Most(visit.Site, visit.Day) is null))
        {
            return true;
        }

        var program = new RouteProgram(model, routes, CostUnit);
        using var lp = context.Backend.CreateLinearProgram();
        program.Mip.LoadRelaxation(lp);
        Array.ForEach(program.Driven, driven => lp.SetColumnBounds(driven, 1, 1));
        visits.ForEach(visit => lp.SetColumnBounds(program.Stock.Visited[visit.Site][visit.Day], 1, 1));

        // Only holding is left to choose, and beside a long drive its costs could drown in the LP's tolerance.
        var stock = program.Stock;
        double Dearest(List<int> columns) => columns.Select(column => program.Mip.Variables[column].Cost).DefaultIfEmpty().Max();
        var unit = Math.Max(Math.Min(stock.Charges.Count > 0 ? 1 : double.PositiveInfinity, Dearest(stock.Stocks)), Dearest(stock.Charges) / DearestCharge);
        foreach (var column in stock.Stocks.Concat(stock.Charges))
        {
            lp.SetCost(column, unit > 0 ? program.Mip.Variables[column].Cost / unit : 0);
        }

        var status = lp.Solve(deadline.ForLp);
        if (status == LpStatus.Optimal)
        {
            var loaded = program.Loaded(lp.Values.ToArray());
            context.Scoreboard.Offer(model.ToPlan(loaded));
            var shorter = loaded.ConvertAll(WithoutIdleStops).FindAll(route => route.Stops.Length > 0);
            if (shorter.Sum(route => route.Stops.Length) < visits.Count)
            {
                Load(shorter, deadline);
            }
        }

        return status != LpStatus.Stopped;
    }

    /// <summary>Sparse routing: the best plan that uses only routes of a pool, on any days.</summary>
    /// <returns>False if time ran out.</returns>
    public bool Choose(IEnumerable<int[]> pool, Deadline deadline) =>
        Choose(
            [.. pool.DistinctBy(stops => string.Join(',', stops)).SelectMany(stops => Enumerable.Range(0, model.Days).Select(day => new DayRoute(day, stops)))],
            null,
            deadline);

    /// <param name="links">By day, how often each link must be driven, if that is settled.</param>
    /// <returns>False if time ran out.</returns>
    public bool Choose(List<DayRoute> routes, Dictionary<(int From, int To), double>[]? links, Deadline deadline)
    {
        routes.RemoveAll(route => Length(route.Stops) > MostWorthPaying);
        var costUnit = CostUnit;
        var program = new RouteProgram(model, routes, costUnit);
        program.LeaveRoutesOpen();
        if (links is not null)
        {
            var users = routes
                .SelectMany((route, index) => model.Network.Links(Network.RoundTrip(route.Stops)).Select(link => (route.Day, link, index)))
                .ToLookup(use => (use.Day, use.link), use => program.Driven[use.index]);
            foreach (var (day, (link, times)) in links.Index().SelectMany(entry => entry.Item, (entry, link) => (entry.Index, link)))
            {
                program.Mip.AddRow(new RowBuilder().Add(users[(day, link)]).EqualTo(Math.Round(times)));
            }
        }

        var options = deadline.Share(ChoosingShare).ForMip with { Cutoff = MostWorthPaying / costUnit, Seed = context.Seed };
        var result = context.Backend.SolveMip(program.Mip, options);
        return (result.Values is null || Load(program.Chosen(result.Values), deadline)) && result.Status != MipStatus.Stopped;
    }

    private double Length(int[] stops) => model.Network.RouteCost(stops);

    private DayRoute WithoutIdleStops(LoadedRoute route)
    {
        var stops = route.Stops;
        foreach (var idle in route.Stops.Where((_, position) => route.Quantities[position] == 0))
        {
            var without = Array.FindAll(stops, stop => stop != idle);
            stops = Length(without) <= Length(stops) ? without : stops;
        }

        return new DayRoute(route.Day, stops);
    }
}
