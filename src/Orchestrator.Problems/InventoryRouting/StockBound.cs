using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Replenishing;

namespace Orchestrator.Problems.InventoryRouting;

/// <summary>A bound that needs no LP, for problems that are too large for one.</summary>
internal static class StockBound
{
    // The holding costs of supplier and customers partly cancel, which leaves the rounding error of the larger.
    private const double Rounding = 1e-12;

    public static double Of(StockInstance instance, DepotDistances distances)
    {
        var byLoad = instance.Sites.Sum(site => ByLoad(instance, site, (distances.Out[site] + distances.Back[site]) / instance.Capacity));
        return (instance.FixedCost + Holding(instance) + Math.Max(byLoad, instance.Sites.Sum(site => ByVisits(instance, site)))) * (1 - Rounding);
    }

    /// <summary>A unit that a customer holds is one that the supplier does not, so each tank is best kept as low or as full as can be.</summary>
    private static double Holding(StockInstance instance)
    {
        var (rules, atSupplier) = (instance.Rules, instance.Rules.SupplierHoldingCost);
        var days = Enumerable.Range(0, instance.Days);
        double Sum(Func<Tank, int, double> cost) => rules.Tanks.Skip(1).Sum(tank => days.Sum(day => cost(tank, day)));
        var unshipped = atSupplier * days.Sum(day => rules.Production[..(day + 1)].Sum());
        var shipped = Sum((tank, day) =>
            (atSupplier * tank.Idle(day)) + ((tank.HoldingCost - atSupplier) * (tank.HoldingCost < atSupplier ? tank.Limit[day] : tank.Least(day))));
        return Math.Max((unshipped * (1 - Rounding)) + shipped, Sum((tank, day) => tank.HoldingCost * tank.Least(day)));
    }

    /// <summary>Each unit that is needed rides its share of a round trip, or is paid for as lacking.</summary>
    private static double ByLoad(StockInstance instance, int site, double ride)
    {
        var tank = instance.Rules.Tanks[site];
        var idle = tank.Idle(instance.Days - 1);
        double Cost(double quantity, double price) => quantity > tank.Slack ? (quantity - tank.Slack) * Math.Min(ride, price) : 0;
        return Cost(-idle, tank.ShortageCost) + Cost(tank.Closing - Math.Max(0, idle), tank.ClosingCost);
    }

    /// <summary>Each visit takes half a leg in and half a leg out, and brings at most a tankful.</summary>
    private static double ByVisits(StockInstance instance, int site)
    {
        if (instance.LeastTotal(site) <= 0)
        {
            return 0;
        }

        var (network, tank) = (instance.Network, instance.Rules.Tanks[site]);
        var others = Enumerable.Range(0, instance.Size).Where(other => other != site);
        var visits = Math.Ceiling(instance.LeastTotal(site) / Math.Min(instance.Capacity, tank.Room - Math.Min(0, tank.Opening)));
        return visits * (others.Min(other => network.Leg(other, site)) + others.Min(other => network.Leg(site, other))) / 2;
    }
}
