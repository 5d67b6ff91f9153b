using Orchestrator.Contracts;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Tests.Inventory;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Tests.CyclicInventory;

/// <summary>The optimum of any variant, with the stock rules written as the paper has them.</summary>
internal static class VariantEnumeration
{
    public static double Optimum(CyclicInventoryProblem problem)
    {
        var active = problem.Suppliers.Where(supplier => supplier.DailyQuantity > 0).ToList();
        var fleet = problem.Vehicles;
        return new RouteEnumeration(problem.Travel, [.. active, problem.Plant], fleet.Count, problem.SplitCollection, RouteTerms.Of(fleet))
        {
            Days = problem.Days,
            Capacity = (double)problem.Vehicles.Capacity,
            Rules = (lp, moved) =>
            {
                foreach (var supplier in problem.Suppliers)
                {
                    AddStock(
                        problem,
                        supplier,
                        lp,
                        active.Contains(supplier) ? moved[active.IndexOf(supplier)] : [.. Enumerable.Repeat(new List<int>(), problem.Days)]);
                }
            },
        }.Optimum();
    }

    private static void AddStock(CyclicInventoryProblem problem, Supplier supplier, MipModel lp, List<int>[] moved)
    {
        int[] Stock(decimal holdingCost, decimal? limit, decimal? opening, int gain)
        {
            int[] stock = [.. moved.Select(_ => lp.AddVariable((double)holdingCost, 0, (double?)limit ?? double.PositiveInfinity, integer: false))];
            var before = problem.Cyclic ? stock[^1] : lp.AddVariable(0, (double)(opening ?? 0), (double)(opening ?? 0), integer: false);
            foreach (var (day, held) in stock.Index())
            {
                lp.AddRow(new RowBuilder()
                    .Add(held)
                    .Add(day == 0 ? before : stock[day - 1], -1)
                    .Add(moved[day], gain)
                    .EqualTo(gain * (double)supplier.DailyQuantity));
            }

            return stock;
        }

        var gain = problem.Direction == GoodsDirection.Inbound ? 1 : -1;
        var here = Stock(supplier.HoldingCost, supplier.StorageLimit, supplier.OpeningStock, gain);
        var plant = Stock(supplier.PlantHoldingCost ?? supplier.HoldingCost, supplier.PlantStorageLimit, supplier.PlantOpeningStock, -gain);
        foreach (var day in Enumerable.Range(0, problem.Days).Where(day => moved[day].Count > 0))
        {
            if (supplier.ClosedDays?.Contains(day + 1) == true)
            {
                lp.AddRow(new RowBuilder().Add(here[day]).AtMost(-1));
            }

            if (problem.Clearing)
            {
                lp.AddRow(new RowBuilder().Add(gain == 1 ? here[day] : plant[day]).EqualTo(0));
            }
        }
    }
}
