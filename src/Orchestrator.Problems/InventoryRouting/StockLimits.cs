using Orchestrator.Contracts;
using Orchestrator.Problems.Inventory.Replenishing;

namespace Orchestrator.Problems.InventoryRouting;

/// <summary>Works out the range that each stock has in some best plan. The sums are decimal, so a level that is just enough stays so.</summary>
internal static class StockLimits
{
    public static decimal DemandOn(this StockCustomer customer, int day) => customer.DailyDemand ?? customer.DemandByDay![day];

    public static decimal ProductionOn(this StockSupplier supplier, int day) => supplier.DailyProduction ?? supplier.ProductionByDay?[day] ?? 0;

    public static bool IsUnlimited(this StockSupplier supplier) => supplier is { OpeningStock: null, DailyProduction: null, ProductionByDay: null };

    /// <summary>By day, all that the supplier has had by then. Null if it is unlimited.</summary>
    public static decimal[]? Supplied(InventoryRoutingProblem problem)
    {
        var sum = problem.Supplier.OpeningStock ?? 0;
        return problem.Supplier.IsUnlimited() ? null : [.. Enumerable.Range(0, problem.Days).Select(day => sum += problem.Supplier.ProductionOn(day))];
    }

    /// <returns>The rules, and what every plan pays beside them.</returns>
    public static (Replenishment Rules, double FixedCost) Of(InventoryRoutingProblem problem)
    {
        var supplied = Supplied(problem);
        var tanks = problem.Customers.Select(customer => TankOf(problem, customer, supplied)).ToList();
        var wanted = tanks.Sum(tank => tank.MostDelivered);
        var shippable = Array.ConvertAll(supplied ?? [.. Enumerable.Repeat(wanted, problem.Days)], sum => Math.Min(sum, wanted));
        var holdingCost = (double)problem.Supplier.HoldingCost;
        var rules = new Replenishment(
            [new Tank([], [], 0), .. tanks.Select(tank => tank.Tank)],
            [.. shippable.Select((sum, day) => (double)(sum - (day == 0 ? 0 : shippable[day - 1])))],
            holdingCost)
        {
            FillsUp = problem.FillUp,
        };
        return (rules, tanks.Sum(tank => tank.FixedCost) + (holdingCost * (double)((supplied?.Sum() ?? shippable.Sum()) - shippable.Sum())));
    }

    private static (Tank Tank, double FixedCost, decimal MostDelivered) TankOf(InventoryRoutingProblem problem, StockCustomer customer, decimal[]? supplied)
    {
        decimal[] demand = [.. Enumerable.Range(0, problem.Days).Select(day => customer.DemandOn(day))];
        var floor = Math.Max(customer.MinStock, customer.OpeningStock - demand.Sum());
        var (opening, room) = (customer.OpeningStock - floor, customer.Capacity - floor);

        // What even a full tank lacks is lacking in every plan. Where nothing may be, the diagnosis has said so.
        var use = Array.ConvertAll(demand, used => Math.Min(used, room ?? used));
        var aim = Math.Max(0, (customer.ClosingStock ?? 0) - floor);
        var closing = Math.Min(aim, (room - use[^1]) ?? aim);
        var closingCost = customer.ClosingShortfallCost ?? customer.ShortageCost;

        var visits = problem.SplitDeliveries ? problem.Vehicles.Count : 1;
        decimal Carried(int day) => Math.Min(supplied![day], ((day + 1m) * visits * problem.Vehicles.Capacity) ?? supplied[day]);
        decimal Limit(int day)
        {
            var (idle, ahead) = (Math.Max(0, opening - use[..(day + 1)].Sum()), use[(day + 1)..].Sum() + closing);

            // More than will be needed is worth delivering only where it costs more to hold at the supplier.
            var useful = customer.HoldingCost < problem.Supplier.HoldingCost ? Math.Max(closing, idle + Carried(day)) : Math.Max(idle, ahead);
            return problem.FillUp ? room!.Value - use[day] : Math.Min(useful, (room - use[day]) ?? useful);
        }

        decimal[] limits = [.. Enumerable.Range(0, problem.Days).Select(Limit)];
        var tank = new Tank(Array.ConvertAll(use, used => (double)used), Array.ConvertAll(limits, limit => (double)limit), (double)customer.HoldingCost)
        {
            Opening = (double)opening,
            ShortageCost = (double?)customer.ShortageCost ?? double.PositiveInfinity,
            Closing = (double)closing,
            ClosingCost = (double?)closingCost ?? double.PositiveInfinity,
        };
        var fixedCost = (problem.Days * tank.HoldingCost * (double)floor)
            + ((double)(customer.ShortageCost ?? 0) * (double)(demand.Sum() - use.Sum()))
            + ((double)(closingCost ?? 0) * (double)(aim - closing));
        return (tank, fixedCost, limits[^1] + use.Sum() - opening);
    }
}
