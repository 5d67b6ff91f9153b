using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Roads;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Tests.Inventory;

/// <summary>States stock rules and holding costs, given by site and day the variables of what is moved. None means no visit.</summary>
internal delegate void StockRules(MipModel lp, List<int>[][] moved);

/// <summary>The optimum with free quantities, by trying every set of routes on every day, each with an LP for its quantities.</summary>
internal sealed class RouteEnumeration
{
    private readonly int sites;
    private readonly List<(int[] Routes, double Length)> dayPlans = [];
    private double best = double.PositiveInfinity;

    public RouteEnumeration(Travel travel, Place[] sitesThenDepot, int vehicles, bool split, RouteTerms terms)
    {
        sites = sitesThenDepot.Length - 1;
        var lengths = TourLengths(travel, sitesThenDepot, terms);
        void Extend(int[] routes)
        {
            dayPlans.Add((routes, routes.Sum(route => lengths[route])));
            for (var next = routes.Length < vehicles ? routes.LastOrDefault(1) : int.MaxValue; next < 1 << sites; next++)
            {
                if (double.IsFinite(lengths[next]) && (split || routes.All(route => (route & next) == 0)))
                {
                    Extend([.. routes, next]);
                }
            }
        }

        Extend([]);
        dayPlans.Sort((one, other) => one.Length.CompareTo(other.Length));
    }

    public required int Days { get; init; }

    public required double Capacity { get; init; }

    public required StockRules Rules { get; init; }

    public double DrivingWeight { get; init; } = 1;

    /// <summary>By set of sites, the cost of the shortest of all its orders that take no longer than they may.</summary>
    public static double[] TourLengths(Travel travel, Place[] sitesThenDepot, RouteTerms terms)
    {
        var (roads, depot) = (new RoadNetwork(travel, sitesThenDepot), sitesThenDepot.Length - 1);
        double Via(int from, int to, int rest, double time) =>
            roads.Distance(from, to) + Onward(to, rest & ~(1 << to), time + roads.Duration(from, to) + (double)RouteTerms.ServiceTimeAt(sitesThenDepot[to]));
        double Onward(int from, int rest, double time) =>
            rest != 0 ? Enumerable.Range(0, depot).Where(next => (rest >> next & 1) == 1).Min(next => Via(from, next, rest, time))
            : time + roads.Duration(from, depot) > (double?)terms.MaxDuration + 1e-9 ? double.PositiveInfinity
            : roads.Distance(from, depot) + (double)terms.FixedCost;
        return [.. Enumerable.Range(0, 1 << depot).Select(set => Onward(depot, set, 0))];
    }

    /// <returns>Infinity if there is no plan.</returns>
    public double Optimum()
    {
        Choose([], 0);
        return best;
    }

    private void Choose(int[][] days, double driving)
    {
        if (days.Length == Days)
        {
            best = Math.Min(best, driving + Holding(days));
            return;
        }

        foreach (var (routes, length) in dayPlans.TakeWhile(plan => driving + (DrivingWeight * plan.Length) < best))
        {
            Choose([.. days, routes], driving + (DrivingWeight * length));
        }
    }

    private double Holding(int[][] days)
    {
        var model = new MipModel();
        List<int>[][] moved = [.. Enumerable.Range(0, sites).Select(_ => days.Select(_ => new List<int>()).ToArray())];
        foreach (var (day, route) in days.Index().SelectMany(entry => entry.Item, (entry, route) => (entry.Index, route)))
        {
            var load = new RowBuilder();
            foreach (var site in Enumerable.Range(0, sites).Where(site => (route >> site & 1) == 1))
            {
                moved[site][day].Add(model.AddVariable(0, 0, double.PositiveInfinity, integer: false));
                load.Add(moved[site][day][^1]);
            }

            model.AddRow(load.AtMost(Capacity));
        }

        Rules(model, moved);
        using var lp = Backends.Load("highs").CreateLinearProgram();
        model.LoadRelaxation(lp);
        return lp.Solve(Deadline.After(60).ForLp) == LpStatus.Optimal ? lp.Objective + model.Offset : double.PositiveInfinity;
    }
}
