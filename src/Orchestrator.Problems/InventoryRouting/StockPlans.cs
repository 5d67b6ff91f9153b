using Orchestrator.Contracts;
using Orchestrator.Problems.Inventory.Plans;

namespace Orchestrator.Problems.InventoryRouting;

/// <summary>Adds to a plan's routes the stock and the shortages that follow from them.</summary>
internal static class StockPlans
{
    // Less than this share of a day's use and the least level is what an LP leaves, and no shortage.
    private const decimal Noise = 1e-7m;

    public static InventoryRoutingPlan Of(InventoryRoutingProblem problem, CycleDay[] days)
    {
        var (moved, stock, shortages, supplier) = (PlanDays.Moved(days), new List<PlaceStock>(), new List<Shortage>(), problem.Supplier);
        if (!supplier.IsUnlimited())
        {
            var changes = days.Select(day => supplier.ProductionOn(day.Day - 1) - day.Routes.Sum(route => route.Stops.Sum(stop => stop.Quantity)));
            stock.Add(new PlaceStock { Id = supplier.Id, Levels = PlanDays.Levels(changes, supplier.OpeningStock ?? 0) });
        }

        foreach (var customer in problem.Customers)
        {
            var (level, changes) = (customer.OpeningStock, new List<decimal>());
            foreach (var (day, delivered) in moved(customer.Id).Index())
            {
                var lack = Math.Max(0, customer.MinStock - (level + delivered - customer.DemandOn(day)));
                if (customer.ShortageCost is not null && lack > Noise * (customer.DemandOn(day) + customer.MinStock))
                {
                    shortages.Add(new Shortage { Id = customer.Id, Day = day + 1, Quantity = (decimal)(double)lack });
                }

                changes.Add(delivered + lack - customer.DemandOn(day));
                level += changes[^1];
            }

            stock.Add(new PlaceStock { Id = customer.Id, Levels = PlanDays.Levels(changes, customer.OpeningStock) });
        }

        return new InventoryRoutingPlan { Days = days, Stock = stock, Shortages = shortages.Count > 0 ? shortages : null };
    }
}
